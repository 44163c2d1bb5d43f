"""Files on their way in or out. They are kept in the database, the one store that web and workers share."""

from datetime import timedelta

from django.db import models
from django.db.models.functions import Now

from analysis.documents import MAX_NAME_LENGTH
from worksheets.access.models import User
from worksheets.jobs.models import Job
from worksheets.projects.models import Project
from worksheets.records import Owned

KEPT_FOR = timedelta(days=7)


class StoredFile(Owned):
    project = models.ForeignKey(Project, models.CASCADE, related_name="files")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    # The job that reads or made it.
    job = models.ForeignKey(Job, models.CASCADE, null=True, blank=True, related_name="files")
    name = models.CharField(max_length=2 * MAX_NAME_LENGTH)
    content_type = models.CharField(max_length=100, blank=True)
    created_at = models.DateTimeField(db_default=Now())
    content = models.BinaryField()

    owner_field = "project"

    class Meta:
        verbose_name = "file"

    def __str__(self) -> str:
        return self.name


def clear_old_files() -> None:
    StoredFile.objects.filter(created_at__lt=Now() - KEPT_FOR).exclude(job__status__in=Job.ACTIVE).delete()
