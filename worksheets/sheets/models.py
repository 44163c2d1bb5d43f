from typing import Annotated

from django.db import models
from pydantic import Field, field_validator

from analysis.documents import MAX_NAME_LENGTH, Document, Name, Text, parse, quoted
from analysis.ranking.settings import RankingSettings
from worksheets.projects.models import Project
from worksheets.records import Id, Recoverable, not_blank
from worksheets.scales.models import RatingScale

MAX_CUSTOM_COLUMNS = 200
MAX_HEADER_FIELDS = 100


class HeaderField(Document):
    """A line of the title block."""

    name: Name
    value: Text = ""


class WorksheetValues(Document):
    project: Id
    name: Name
    description: Text = ""
    # A list, because PostgreSQL does not keep the order of an object's keys.
    header_fields: Annotated[list[HeaderField], Field(max_length=MAX_HEADER_FIELDS)] = []
    custom_columns: Annotated[list[Name], Field(max_length=MAX_CUSTOM_COLUMNS)] = []
    settings: RankingSettings = RankingSettings()
    rating_scale: Id | None = Field(None, description="The project's scale of which `settings.scale` is a copy.")

    @field_validator("custom_columns")
    @classmethod
    def _check_columns(cls, names: list[str]) -> list[str]:
        _refuse_repeats(names)
        return names

    @field_validator("header_fields")
    @classmethod
    def _check_fields(cls, fields: list[HeaderField]) -> list[HeaderField]:
        _refuse_repeats([field.name for field in fields])
        return fields


def _refuse_repeats(names: list[str]) -> None:
    for index, name in enumerate(names):
        if name in names[:index]:
            raise ValueError(f"{quoted(name)} stands twice: give each its own name.")


class Worksheet(Recoverable):
    project = models.ForeignKey(Project, models.CASCADE, related_name="worksheets")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    description = models.TextField(blank=True)
    header_fields = models.JSONField(default=list)
    custom_columns = models.JSONField(default=list)
    # Stored with every default spelt out, so that a new default never changes an old worksheet's scores.
    settings = models.JSONField()
    rating_scale = models.ForeignKey(RatingScale, models.RESTRICT, null=True, blank=True, related_name="worksheets")

    form = WorksheetValues
    owner_field = "project"

    class Meta:
        constraints = [not_blank("name")]

    def __str__(self) -> str:
        return self.name

    def ranking_settings(self) -> RankingSettings:
        return parse(RankingSettings, self.settings)

    def worksheet_key(self) -> int:
        return self.pk
