from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone

from analysis.documents import MAX_NAME_LENGTH
from worksheets.errors import Forbidden


class User(AbstractUser):
    """`is_staff` marks an administrator, who manages accounts. It gives no access to any project."""

    # The one link that sets this account's password.
    link_digest = models.CharField(max_length=64, blank=True, db_index=True)
    link_expires_at = models.DateTimeField(null=True, blank=True)

    # The token with which this request acts for the account. It can only narrow the account's rights.
    token: "ApiToken | None" = None

    class Meta:
        constraints = [models.UniqueConstraint(Lower("username"), name="user_name_unique_in_any_case")]

    @property
    def only_projects(self) -> list[int] | None:
        return self.token.projects if self.token else None

    @property
    def has_link(self) -> bool:
        return bool(self.link_expires_at and self.link_expires_at > timezone.now())

    def require_writing(self) -> None:
        if self.token and self.token.read_only:
            raise Forbidden("This token may only read. Make one that may also write on your account page.")

    def set_password(self, raw_password: str | None) -> None:
        super().set_password(raw_password)
        self.link_digest, self.link_expires_at = "", None


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(default=False)
    # Plain numbers, so that purging a project cannot leave a token without its limit.
    projects = models.JSONField(null=True, blank=True, help_text="Ids, or null for all of the account's projects.")
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True, blank=True)
    last_used_at = models.DateTimeField(null=True, blank=True)
    counted_minute = models.PositiveIntegerField(default=0, help_text="In minutes since 1970.")
    counted_requests = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return bool(self.expires_at and self.expires_at <= timezone.now())
