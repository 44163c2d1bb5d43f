from datetime import datetime

from django.db import models
from django.utils import timezone

from analysis.documents import MAX_NAME_LENGTH, Document, ShortText, Text
from worksheets.records import Id, Record
from worksheets.sheets.models import Worksheet


class RevisionValues(Document):
    worksheet: Id
    number: Id
    name: ShortText
    note: Text
    approved_by: ShortText
    approval_note: Text


class Revision(Record):
    """A worksheet as it stood. Only its approval is written later, and once.

    People are kept by name, as on a signed page, so that a later change to an account alters nothing here.
    """

    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    note = models.TextField(blank=True)
    frozen_by = models.CharField(max_length=MAX_NAME_LENGTH)
    product_version = models.CharField(max_length=40)
    last_change = models.PositiveBigIntegerField(help_text="The number of the latest change set that it holds.")
    row_count = models.PositiveIntegerField()
    approved_by = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    approval_note = models.TextField(blank=True)

    form = RevisionValues
    owner_field = "worksheet"

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["worksheet", "number"], name="revision_number_unique"),
            models.CheckConstraint(
                condition=models.Q(approved_by="", approved_at=None)
                | (~models.Q(approved_by="") & models.Q(approved_at__isnull=False)),
                name="revision_approval_whole_or_absent",
            ),
        ]

    def __str__(self) -> str:
        return f"Revision {self.number}" + (f": {self.name}" if self.name else "")

    @property
    def freezing(self) -> str:
        return f"Frozen by {self.frozen_by} on {_moment(self.created_at)}"

    @property
    def approval(self) -> str:
        return f"Approved by {self.approved_by} on {_moment(self.approved_at)}" if self.approved_at else "Not approved"


class RevisionContent(models.Model):
    """Apart from the revision, so that listing or approving one neither reads nor rewrites it."""

    revision = models.OneToOneField(Revision, models.CASCADE, primary_key=True, related_name="content")
    packed = models.BinaryField()

    def __str__(self) -> str:
        return f"Content of revision {self.pk}"


def _moment(moment: datetime) -> str:
    moment = timezone.localtime(moment)
    return f"{moment.day} {moment:%B %Y, %H:%M %Z}"
