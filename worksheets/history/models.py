from django.db import models

from worksheets.access.models import User
from worksheets.fields import OrderedJSONField
from worksheets.projects.models import Project


class ChangeSet(models.Model):
    """What one person changed in one step. Numbers run without gaps within a project, in the order of commit."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="change_sets")
    number = models.PositiveBigIntegerField()
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    note = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="change_set_number_unique")]

    def __str__(self) -> str:
        return f"Change set {self.number}"


class Change(models.Model):
    """One record's part in a change set. An update holds only the values that differ."""

    class Action(models.TextChoices):
        CREATED = "created"
        UPDATED = "updated"
        DELETED = "deleted"
        RESTORED = "restored"

    change_set = models.ForeignKey(ChangeSet, models.CASCADE, related_name="changes")
    action = models.CharField(max_length=10, choices=Action)
    # Plain numbers, not foreign keys: history outlives what it describes.
    kind = models.CharField(max_length=40)
    record_id = models.BigIntegerField()
    worksheet_id = models.BigIntegerField(null=True)
    old = OrderedJSONField(null=True)
    new = OrderedJSONField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=["kind", "record_id"], name="change_by_record"),
            models.Index(fields=["worksheet_id", "change_set"], name="change_by_worksheet"),
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.record_id} {self.action}"
