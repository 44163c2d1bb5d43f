from django.db import models

from analysis.documents import MAX_NAME_LENGTH, Document, Name, Text
from worksheets.projects.models import Project
from worksheets.records import ExternalId, Id, Record, not_blank


class ComponentValues(Document):
    project: Id
    name: Name
    parent: Id | None = None
    external_id: ExternalId = ""
    description: Text = ""


class Component(Record):
    project = models.ForeignKey(Project, models.CASCADE, related_name="components")
    parent = models.ForeignKey("self", models.RESTRICT, null=True, blank=True, related_name="children")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    external_id = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    description = models.TextField(blank=True)

    form = ComponentValues
    owner_field = "project"

    class Meta:
        constraints = [
            not_blank("name"),
            models.CheckConstraint(condition=~models.Q(parent=models.F("id")), name="component_not_its_own_parent"),
            models.UniqueConstraint(
                fields=["project", "external_id"],
                condition=~models.Q(external_id=""),
                name="component_external_id_unique",
            ),
        ]

    def __str__(self) -> str:
        return self.name
