from django.db import models

from analysis.documents import MAX_NAME_LENGTH, Document, Name, Text
from worksheets.access.models import User
from worksheets.errors import Forbidden
from worksheets.prepared import prepared
from worksheets.records import Id, Record, Recoverable, not_blank


class Role(models.TextChoices):
    VIEWER = "viewer"
    EDITOR = "editor"
    OWNER = "owner"

    def includes(self, other: "Role") -> bool:
        return Role.values.index(self) >= Role.values.index(other)

    def require_of(self, role: "Role | None") -> None:
        if not (role and role.includes(self)):
            raise Forbidden(f"Only an {self} of the project may do this, and you are its {role}. Ask an owner.")


class ProjectValues(Document):
    name: Name
    description: Text = ""


class Project(Recoverable):
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    description = models.TextField(blank=True)
    last_change = models.PositiveBigIntegerField(default=0, help_text="The number of the latest change set.")

    form = ProjectValues

    class Meta:
        constraints = [not_blank("name")]

    def __str__(self) -> str:
        return self.name

    def role_of(self, user: User) -> Role | None:
        if not user.is_active or (user.only_projects is not None and self.pk not in user.only_projects):
            return None
        if not (found := _roles(self.pk, user.pk)):
            return None
        return Role.VIEWER if user.token and user.token.read_only else Role(found[0][0])


class MembershipValues(Document):
    project: Id
    user: Id
    role: Role


class Membership(Record):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    form = MembershipValues
    owner_field = "project"

    class Meta:
        verbose_name = "member"
        constraints = [
            models.UniqueConstraint(fields=["project", "user"], name="one_role_per_person_and_project"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="membership_role_known"),
        ]

    def __str__(self) -> str:
        return self.user.username


@prepared
def _roles(project_id: int, user_id: int) -> models.QuerySet[Membership, tuple[str]]:
    return Membership.objects.filter(project=project_id, user=user_id).values_list("role")
