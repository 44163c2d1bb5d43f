from django.db import models

from worksheets.access.models import User

MAX_KEY_LENGTH = 255


class IdempotencyKey(models.Model):
    """A post that succeeded, with its reply. It is committed together with what the post wrote."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    key = models.CharField(max_length=MAX_KEY_LENGTH)
    fingerprint = models.CharField(max_length=64, help_text="A digest of the address and the body.")
    made_at = models.DateTimeField(auto_now_add=True, db_index=True)
    projects = models.JSONField(default=list, help_text="What the caller could see, and must still see for a replay.")
    status = models.PositiveSmallIntegerField(default=0)
    headers = models.JSONField(default=dict)
    reply = models.BinaryField(default=b"", help_text="JSON, compressed by zlib.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="idempotency_key_unique")]

    def __str__(self) -> str:
        return self.key
