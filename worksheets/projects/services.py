from collections.abc import Sequence

from django.db import transaction

from analysis.documents import invalid, parse, quoted
from worksheets.access.accounts import find_account
from worksheets.access.models import User
from worksheets.batches import parse_each
from worksheets.errors import Forbidden
from worksheets.history.editing import Edit, editing
from worksheets.jobs.services import cancel_jobs
from worksheets.projects.models import Membership, MembershipValues, Project, ProjectValues, Role
from worksheets.records import Values


@transaction.atomic
def create_projects(user: User, items: Sequence[object]) -> list[Project]:
    """Any account may, and becomes the owner."""
    user.require_writing()
    if user.only_projects is not None:
        raise Forbidden("This token is limited to some projects, so it cannot create another.")
    projects = []
    for values in parse_each(ProjectValues, items):
        project = Project.objects.create(**values.model_dump())
        membership = Membership.objects.create(project=project, user=user, role=Role.OWNER)
        with editing(user, project.pk) as edit:
            edit.note_created([project, membership])
        projects.append(project)
    return projects


def update_project(edit: Edit, project: Project, values: Values) -> None:
    edit.require(Role.OWNER)
    edit.update(project, parse(ProjectValues, values).model_dump())


def delete_project(edit: Edit, project: Project) -> None:
    edit.require(Role.OWNER)
    cancel_jobs(edit, project.jobs.all())
    edit.hide(project)


def restore_project(user: User, project_id: int) -> None:
    with editing(user, project_id, deleted=True) as edit:
        edit.require(Role.OWNER)
        edit.restore(edit.project)


def add_member(edit: Edit, *, name: str, role: str) -> None:
    edit.require(Role.OWNER)
    if (user := find_account(name)) and edit.project.memberships.filter(user=user).exists():
        raise invalid(f"{quoted(user.username)} is a member already. Change their role in the list.", "name")
    set_member(edit, name=name, role=role)


def set_member(edit: Edit, *, name: str, role: str) -> None:
    """Adds the account to the project, or changes its role."""
    edit.require(Role.OWNER)
    if not (user := find_account(name)):
        raise invalid(f"There is no account named {quoted(name)}. An administrator invites people.", "name")
    values = parse(MembershipValues, {"project": edit.project.pk, "user": user.pk, "role": role})
    if not (membership := edit.project.memberships.filter(user=user).first()):
        edit.create([Membership.of(values.model_dump(mode="json"))])
        return
    if values.role != Role.OWNER:
        _keep_an_owner(membership)
    edit.update(membership, values.model_dump(mode="json"))


def remove_member(edit: Edit, membership: Membership) -> None:
    edit.require(Role.OWNER)
    _keep_an_owner(membership)
    edit.delete([membership])


def _keep_an_owner(leaving: Membership) -> None:
    owners = Membership.objects.filter(project=leaving.project_id, role=Role.OWNER, user__is_active=True)
    if not owners.exclude(pk=leaving.pk).exists():
        raise invalid("A project must keep an owner. Make someone else an owner first.")
