from django.db import models

from worksheets.projects.models import Project
from worksheets.records import Owned


class Logo(Owned):
    """The picture at the head of a project's reports, always a PNG of our own making."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="logo")
    content = models.BinaryField()

    owner_field = "project"

    def __str__(self) -> str:
        return f"Logo of project {self.project_id}"
