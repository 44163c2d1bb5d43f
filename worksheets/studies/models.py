from typing import Annotated, Any

from django.db import models
from django.db.models import Q
from pydantic import Field

from analysis.documents import MAX_NAME_LENGTH, Document, Flag, Name, ShortText
from worksheets.assets.models import Component
from worksheets.fields import OrderedJSONField
from worksheets.projects.models import Project
from worksheets.records import Id, Record, Recoverable, not_blank
from worksheets.rows.models import FailureMode
from worksheets.studies.kinds import kind_named
from worksheets.studies.kinds.kind import StudyKind


class StudyValues(Document):
    project: Id
    name: Name
    document: Annotated[dict[str, Any], Field(description="A study document. A change replaces it whole.")]
    draft: Annotated[Flag, Field(description="Store the document even if it cannot run yet. False once it can.")] = (
        False
    )


class Study(Recoverable):
    project = models.ForeignKey(Project, models.CASCADE, related_name="studies")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    kind_name = models.CharField(max_length=40)
    document = OrderedJSONField()
    draft = models.BooleanField(default=False)

    form = StudyValues
    owner_field = "project"
    whole_values = ("document",)

    class Meta:
        verbose_name_plural = "studies"
        constraints = [not_blank("name")]

    def __str__(self) -> str:
        return self.name

    @property
    def study_kind(self) -> StudyKind[Any]:
        return kind_named(self.kind_name)


class StudyLinkValues(Document):
    study: Id
    part: Annotated[ShortText, Field(description="The name of an event or edge. Empty for the whole study.")] = ""
    failure_mode: Id | None = None
    component: Id | None = None


class StudyLink(Record):
    """Ties a study, or a part of one, to the failure mode or component that it is about."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="links")
    part = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, null=True, blank=True, related_name="study_links")
    component = models.ForeignKey(Component, models.CASCADE, null=True, blank=True, related_name="study_links")

    form = StudyLinkValues
    owner_field = "study"

    class Meta:
        constraints = [
            models.CheckConstraint(condition=Q(failure_mode=None) ^ Q(component=None), name="studylink_has_one_target"),
            models.UniqueConstraint(fields=["study", "part", "failure_mode"], name="studylink_once_per_failure_mode"),
            models.UniqueConstraint(fields=["study", "part", "component"], name="studylink_once_per_component"),
        ]

    def __str__(self) -> str:
        return self.part or "of the whole study"
