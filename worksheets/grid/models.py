from typing import Annotated, Literal

from django.db import models
from pydantic import Field

from analysis.documents import Document, Integer
from worksheets.access.models import User
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet

MOST_COLUMNS = 1000
ColumnKey = Annotated[str, Field(max_length=250, pattern=r"^[^\x00]*$")]


class RowKey(models.Model):
    """The name that a browser gave a row before it had an id. A creation that is sent twice finds it taken."""

    # It outlives its row, so that the browser can ask for a deleted row back by this name.
    row = models.OneToOneField(
        FailureMode, models.DO_NOTHING, primary_key=True, related_name="grid_key", db_constraint=False
    )
    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="+")
    key = models.CharField(max_length=40)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["worksheet", "key"], name="row_key_unique")]

    def __str__(self) -> str:
        return self.key


class Preferences(Document):
    order: Annotated[list[ColumnKey], Field(max_length=MOST_COLUMNS)] = []
    widths: Annotated[dict[ColumnKey, Annotated[Integer, Field(ge=20, le=2000)]], Field(max_length=MOST_COLUMNS)] = {}
    shown: Annotated[dict[ColumnKey, bool], Field(max_length=MOST_COLUMNS)] = {}
    frozen: ColumnKey | None = Field(None, description="The last column that stays at the left edge.")
    pinned_scores: bool = True
    lines: Literal[2, 4, 8] = 2
    grouped: bool = False


class GridPreference(models.Model):
    """How one person likes to see one worksheet. It is no part of the worksheet or its history."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="+")
    values = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "worksheet"], name="grid_preference_unique")]

    def __str__(self) -> str:
        return f"Grid of worksheet {self.worksheet_id}"
