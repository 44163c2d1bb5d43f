from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models.functions import Lower

from analysis.documents import MAX_NAME_LENGTH


class User(AbstractUser):
    """`is_staff` marks an administrator, who may add accounts. It gives no access to any project."""

    class Meta:
        constraints = [models.UniqueConstraint(Lower("username"), name="user_name_unique_in_any_case")]


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
