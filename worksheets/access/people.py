"""What an administrator does to accounts. None is ever deleted, since the history names it."""

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from analysis.documents import invalid, quoted
from worksheets.access.accounts import create_account, find_account
from worksheets.access.models import User
from worksheets.errors import Forbidden
from worksheets.history.editing import administering
from worksheets.projects.models import Membership, Project, Role
from worksheets.projects.services import set_member


def require_administrator(user: User) -> None:
    if not (user.is_staff and user.is_active):
        raise Forbidden("Only an administrator may manage accounts.")


@transaction.atomic
def invite(administrator: User, *, name: str, email: str, is_staff: bool) -> User:
    """The account can be given roles at once. It has no password until its link is used."""
    user = create_account(name=name, password=None)
    change_account(administrator, user, email=email, is_staff=is_staff)
    return user


@transaction.atomic
def change_account(administrator: User, user: User, *, email: str, is_staff: bool) -> None:
    _take_turn(administrator, user)
    if user.pk == administrator.pk and not is_staff:
        raise invalid("You cannot give up being an administrator. Ask another one.", "is_staff")
    if email != user.email:  # A link may have gone to the wrong address.
        user.link_digest, user.link_expires_at = "", None
    user.email, user.is_staff = email, is_staff
    user.save(update_fields=["email", "is_staff", "link_digest", "link_expires_at"])


def owned_alone(user: User) -> QuerySet[Project]:
    """Deleted ones too, which only an owner can restore."""
    others = Membership.objects.filter(project=OuterRef("pk"), role=Role.OWNER, user__is_active=True).exclude(user=user)
    return Project.objects.filter(~Exists(others), memberships__user=user, memberships__role=Role.OWNER).order_by("id")


@transaction.atomic
def deactivate(administrator: User, user: User, *, successor: str = "") -> None:
    """Ends the sessions, tokens and link for good. `successor` takes over the projects that would have no owner."""
    _take_turn(administrator, user, successor)
    if user.pk == administrator.pk:
        raise invalid("You cannot deactivate your own account. Ask another administrator.")
    # Locked, so that no other owner leaves between the check and the commit.
    joined = Project.objects.filter(pk__in=user.memberships.values("project")).order_by("id")
    list(joined.select_for_update(no_key=True).values_list("id"))
    for project in owned_alone(user):
        if not successor:
            raise invalid(f"A project must keep an owner. Name who takes over from {user.username}.", "successor")
        if find_account(successor) in (None, user):
            raise invalid(f"{quoted(successor)} is not allowed: name another active account.", "successor")
        with administering(administrator, project.pk, f"Handed over when {user.username} was deactivated") as edit:
            set_member(edit, name=successor, role=Role.OWNER)
    user.is_active = False
    user.set_password(None)  # Sessions are bound to the password, so none comes back with the account.
    user.save(update_fields=["is_active", "password", "link_digest", "link_expires_at"])
    user.tokens.all().delete()


@transaction.atomic
def reactivate(administrator: User, user: User) -> None:
    _take_turn(administrator, user)
    user.is_active = True
    user.save(update_fields=["is_active"])


def _take_turn(administrator: User, user: User, successor: str = "") -> None:
    """Two administrators who remove each other at the same moment must not both succeed."""
    involved = User.objects.filter(Q(pk__in=[administrator.pk, user.pk]) | Q(username__iexact=successor))
    locked = {each.pk: each for each in involved.order_by("id").select_for_update(no_key=True)}
    require_administrator(locked[administrator.pk])
