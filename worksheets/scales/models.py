from typing import Any

from django.db import models

from analysis.documents import MAX_NAME_LENGTH, Name, parse
from analysis.ranking.scale import Scale
from worksheets.projects.models import Project
from worksheets.records import Id, Record, not_blank


class RatingScaleValues(Scale):
    project: Id
    name: Name


class RatingScale(Record):
    """A scale that a project's worksheets can share. Each holds a copy, which only `apply_plan` replaces once rated."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="scales")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    minimum = models.PositiveSmallIntegerField(default=1)
    maximum = models.PositiveSmallIntegerField(default=10)
    steps = models.JSONField(default=list)

    form = RatingScaleValues
    owner_field = "project"

    class Meta:
        constraints = [not_blank("name"), models.UniqueConstraint(fields=["project", "name"], name="scale_name_unique")]

    def __str__(self) -> str:
        return self.name

    def scale(self) -> Scale:
        return scale_in(self.values())


def scale_in(values: dict[str, Any]) -> Scale:
    return parse(Scale, {name: values[name] for name in Scale.model_fields})
