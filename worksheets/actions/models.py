from datetime import date

from django.db import models
from pydantic import Field

from analysis.documents import MAX_NAME_LENGTH, Document, ShortText, Text
from analysis.ranking.document import Rating
from analysis.ranking.scale import FACTORS, MAX_RATING
from worksheets.records import Day, ExternalId, Id, Record, between, unique_external_id
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet

MAX_ACTIONS_PER_ROW = 100


class Status(models.TextChoices):
    OPEN = "open"
    IN_PROGRESS = "in_progress", "In progress"
    DONE = "done"
    DROPPED = "dropped"


UNFINISHED = (Status.OPEN, Status.IN_PROGRESS)


class ActionValues(Document):
    failure_mode: Id
    external_id: ExternalId = ""
    description: Text = ""
    owner: ShortText = Field("", description="Who is responsible: an account's name, or anybody else's.")
    due: Day | None = None
    status: Status = Status.OPEN
    action_taken: Text = ""
    completed: Day | None = None
    severity: Rating | None = Field(None, description="After the action. Null leaves the row's rating as it is.")
    occurrence: Rating | None = None
    detection: Rating | None = None


class Action(Record):
    """Something to be done about a failure mode, with the ratings that hold once it is done."""

    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="actions")
    # The row's own worksheet, repeated here so that the database can keep external ids unique within it.
    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="actions")
    external_id = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    description = models.TextField(blank=True)
    owner = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    due = models.DateField(null=True, blank=True)
    status = models.CharField(max_length=12, choices=Status, default=Status.OPEN)
    action_taken = models.TextField(blank=True)
    completed = models.DateField(null=True, blank=True)
    severity = models.FloatField(null=True, blank=True)
    occurrence = models.FloatField(null=True, blank=True)
    detection = models.FloatField(null=True, blank=True)

    form = ActionValues
    owner_field = "failure_mode"

    class Meta:
        ordering = ["id"]
        constraints = [
            unique_external_id("worksheet"),
            models.CheckConstraint(condition=models.Q(status__in=Status.values), name="action_status_known"),
            *(between(factor, 0, MAX_RATING) for factor in FACTORS),
        ]

    def __str__(self) -> str:
        return self.description or self.action_taken or "Unnamed action"

    @property
    def is_unfinished(self) -> bool:
        return self.status in UNFINISHED

    @staticmethod
    def overdue_on(day: date) -> models.Q:
        return models.Q(status__in=UNFINISHED, due__lt=day)

    def is_overdue_on(self, day: date) -> bool:
        return self.is_unfinished and self.due is not None and self.due < day
