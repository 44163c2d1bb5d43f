from typing import Annotated, Literal

from django.db import models
from pydantic import Field

from analysis.documents import MAX_NAME_LENGTH, Document, Fraction, Number, ShortText, Text
from analysis.ranking.criticality import CATEGORIES, Category
from analysis.ranking.document import Rating
from analysis.ranking.scale import FACTORS, MAX_RATING
from worksheets.assets.models import Component
from worksheets.records import ExternalId, Id, Record, between, unique_external_id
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
# What the forms of MIL-STD-1629A add. Their end effects are `effects`.
MIL_TEXT_FIELDS = (
    "mission_phase",
    "local_effect",
    "next_higher_effect",
    "compensating_provisions",
    "rate_source",
    "remarks",
)
MIL_NUMBER_FIELDS = ("failure_rate", "mode_ratio", "effect_probability", "operating_time")
MIL_FIELDS = (*MIL_TEXT_FIELDS, "severity_category", *MIL_NUMBER_FIELDS)
MAX_RATE = 1e6
MAX_HOURS = 1e9


class FailureModeValues(Document):
    worksheet: Id
    component: Id | None = None
    position: Annotated[Number, Field(ge=-1e9, le=1e9)] | None = Field(None, description="Null puts a new row last.")
    external_id: ExternalId = ""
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
    mission_phase: Text = ""
    local_effect: Text = ""
    next_higher_effect: Text = ""
    compensating_provisions: Text = ""
    severity_category: Literal["", Category] = ""
    failure_rate: Annotated[Number, Field(ge=0, le=MAX_RATE)] | None = Field(None, description="λp, per hour.")
    rate_source: Text = ""
    mode_ratio: Fraction | None = Field(None, description="α, this row's share of the component's failures.")
    effect_probability: Fraction | None = Field(None, description="β, the chance that the effect follows.")
    operating_time: Annotated[Number, Field(ge=0, le=MAX_HOURS)] | None = Field(None, description="t, in hours.")
    remarks: Text = ""
    custom: Annotated[dict[ShortText, Text], Field(max_length=MAX_CUSTOM_COLUMNS)] = {}


class FailureMode(Record):
    """One failure mode with one cause, as a line of a spreadsheet is. Its ratings are the agreed ones."""

    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="failure_modes")
    component = models.ForeignKey(Component, models.RESTRICT, null=True, blank=True, related_name="failure_modes")
    # A fraction, so that a row fits between two others without renumbering the rest.
    position = models.FloatField()
    external_id = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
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
    mission_phase = models.TextField(blank=True)
    local_effect = models.TextField(blank=True)
    next_higher_effect = models.TextField(blank=True)
    compensating_provisions = models.TextField(blank=True)
    severity_category = models.CharField(max_length=3, blank=True)
    failure_rate = models.FloatField(null=True, blank=True)
    rate_source = models.TextField(blank=True)
    mode_ratio = models.FloatField(null=True, blank=True)
    effect_probability = models.FloatField(null=True, blank=True)
    operating_time = models.FloatField(null=True, blank=True)
    remarks = models.TextField(blank=True)
    custom = models.JSONField(default=dict)

    form = FailureModeValues
    owner_field = "worksheet"

    class Meta:
        ordering = ["position", "id"]
        indexes = [models.Index(fields=["worksheet", "position", "id"], name="failure_mode_in_order")]
        constraints = [
            unique_external_id("worksheet"),
            *(between(factor, 0, MAX_RATING) for factor in FACTORS),
            between("failure_rate", 0, MAX_RATE),
            between("mode_ratio", 0, 1),
            between("effect_probability", 0, 1),
            between("operating_time", 0, MAX_HOURS),
            models.CheckConstraint(
                condition=models.Q(severity_category__in=["", *CATEGORIES]), name="failuremode_category_known"
            ),
        ]

    def __str__(self) -> str:
        return self.failure_mode or self.reference or "Unnamed failure mode"
