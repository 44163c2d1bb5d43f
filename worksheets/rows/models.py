from typing import Annotated

from django.db import models
from pydantic import Field

from analysis.documents import MAX_NAME_LENGTH, Document, Number, ShortText, Text
from analysis.ranking.document import Rating
from analysis.ranking.scale import FACTORS, MAX_RATING
from worksheets.assets.models import Component
from worksheets.records import Id, Record, between
from worksheets.sheets.models import MAX_CUSTOM_COLUMNS, Worksheet

TEXT_FIELDS = (
    "function",
    "failure_mode",
    "effects",
    "cause",
    "prevention_controls",
    "detection_controls",
    "recommended_action",
)


class FailureModeValues(Document):
    worksheet: Id
    component: Id | None = None
    position: Annotated[Number, Field(ge=-1e9, le=1e9)] | None = Field(None, description="Null puts a new row last.")
    reference: ShortText = ""
    function: Text = ""
    failure_mode: Text
    effects: Text = ""
    cause: Text = ""
    prevention_controls: Text = ""
    detection_controls: Text = ""
    recommended_action: Text = ""
    severity: Rating | None = None
    occurrence: Rating | None = None
    detection: Rating | None = None
    custom: Annotated[dict[ShortText, Text], Field(max_length=MAX_CUSTOM_COLUMNS)] = {}


class FailureMode(Record):
    """One failure mode with one cause, as a line of a spreadsheet is. Its ratings are the agreed ones."""

    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="failure_modes")
    component = models.ForeignKey(Component, models.RESTRICT, null=True, blank=True, related_name="failure_modes")
    # A fraction, so that a row fits between two others without renumbering the rest.
    position = models.FloatField()
    reference = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    function = models.TextField(blank=True)
    failure_mode = models.TextField(blank=True)
    effects = models.TextField(blank=True)
    cause = models.TextField(blank=True)
    prevention_controls = models.TextField(blank=True)
    detection_controls = models.TextField(blank=True)
    recommended_action = models.TextField(blank=True)
    severity = models.FloatField(null=True, blank=True)
    occurrence = models.FloatField(null=True, blank=True)
    detection = models.FloatField(null=True, blank=True)
    custom = models.JSONField(default=dict)

    form = FailureModeValues
    owner_field = "worksheet"

    class Meta:
        ordering = ["position", "id"]
        indexes = [models.Index(fields=["worksheet", "position", "id"], name="failure_mode_in_order")]
        constraints = [between(factor, 0, MAX_RATING) for factor in FACTORS]

    def __str__(self) -> str:
        return self.failure_mode or self.reference or "Unnamed failure mode"
