import socket
from datetime import timedelta
from typing import Any, Self

import psutil
from django.db import connection, models
from django.db.models import F, OuterRef, Q, Subquery
from django.db.models.functions import Now

from worksheets.access.models import User
from worksheets.fields import OrderedJSONField
from worksheets.projects.models import Project
from worksheets.records import Owned
from worksheets.studies.models import Study

# How long a worker may say nothing before it is taken for dead. Times come from the database's one clock.
SILENCE = timedelta(seconds=8)
PACE_SAMPLE = 20  # How many of its latest parts give a job's pace.
LONGEST_WRITE = timedelta(minutes=10)


class Job(Owned):
    """The record of a piece of background work. Messages only point at it, so losing one loses nothing."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        SUCCEEDED = "succeeded"
        FAILED = "failed"
        CANCELLED = "cancelled"

    ACTIVE = (Status.QUEUED, Status.RUNNING)
    LARGE_FIELDS = ("input", "shared", "result", "findings")

    project = models.ForeignKey(Project, models.CASCADE, related_name="jobs")
    study = models.ForeignKey(Study, models.CASCADE, null=True, blank=True, related_name="jobs")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    work = models.CharField(max_length=20)
    seed = OrderedJSONField(null=True, blank=True)  # It may be too large for an integer column.
    product_version = models.CharField(max_length=40)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    error = models.TextField(blank=True)
    chunk_count = models.PositiveIntegerField(default=0)
    chunks_done = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(db_default=Now())
    served_at = models.DateTimeField(db_default=Now(), help_text="When it last had a turn.")
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)
    # Last, because SQLite reads through a row's large values to reach the ones after them.
    findings = OrderedJSONField(default=dict)
    input = OrderedJSONField()
    shared = OrderedJSONField(null=True, blank=True)
    result = OrderedJSONField(null=True, blank=True)

    owner_field = "project"

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(status__in=["queued", "running"], finished_at=None)
                | Q(status__in=["succeeded", "failed", "cancelled"], finished_at__isnull=False),
                name="job_finished_when_it_has_ended",
            )
        ]

    def __str__(self) -> str:
        return f"Job {self.pk}"

    @classmethod
    def live(cls) -> models.QuerySet[Self]:
        return super().live().filter(study__deleted_at=None)

    @classmethod
    def with_staleness(cls, jobs: "models.QuerySet[Job] | None" = None) -> models.QuerySet[Any]:
        """Adds `out_of_date`: whether the study's document now differs from the one that was run.

        Also adds the `pace` that `seconds_left` needs.
        """
        same = Q(study=None) | Q(input=F("study__document"))
        stale = models.Case(models.When(same, then=False), default=True)
        parts = Chunk.objects.filter(job=OuterRef("pk"), status=Chunk.Status.DONE, index__gte=0)
        latest = parts.filter(index__gte=OuterRef("chunks_done") - PACE_SAMPLE).values("job")
        pace = Subquery(latest.annotate(mean=models.Avg(F("heartbeat") - F("sent_at"))).values("mean"))
        return (cls.objects.all() if jobs is None else jobs).annotate(out_of_date=stale, pace=pace)

    @property
    def is_active(self) -> bool:
        return self.status in self.ACTIVE

    @property
    def progress(self) -> float:
        """From 0 to 1. The merge counts as one more chunk."""
        return 1.0 if self.status == self.Status.SUCCEEDED else self.chunks_done / (self.chunk_count + 1)

    @property
    def seconds_left(self) -> float | None:
        pace: timedelta | None = getattr(self, "pace", None)
        if self.status != self.Status.RUNNING or pace is None:
            return None
        return round(pace.total_seconds() * (self.chunk_count + 1 - self.chunks_done), 1)


class Chunk(models.Model):
    """One step of a job: the preparation, a part of the work, or (at the index after the last part) the merge."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"

    PREPARATION = -1

    job = models.ForeignKey(Job, models.CASCADE, related_name="chunks")
    index = models.IntegerField()
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    attempt = models.PositiveIntegerField(default=0)
    losses = models.PositiveIntegerField(default=0, help_text="How many workers fell silent over it.")
    # Once a part is done, these two span the time that it added to its job.
    sent_at = models.DateTimeField(null=True, blank=True)
    heartbeat = models.DateTimeField(null=True, blank=True)
    output = OrderedJSONField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["job", "index"], name="chunk_index_unique")]
        indexes = [models.Index(fields=["status", "job", "index"], name="chunk_by_status")]

    def __str__(self) -> str:
        return f"Chunk {self.index} of job {self.job_id}"


class Worker(models.Model):
    name = models.CharField(max_length=300, primary_key=True)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def any_alive(cls, *, on_this_host: bool = False) -> bool:
        here = cls.objects.filter(name__startswith=f"{socket.gethostname()}:")
        if (here if on_this_host else cls.objects).filter(seen_at__gte=Now() - SILENCE).exists():
            return True
        # SQLite admits one writer, so no worker can give a sign of life while a large import is stored.
        lately = here.filter(seen_at__gte=Now() - LONGEST_WRITE)
        return connection.vendor == "sqlite" and any(worker._still_runs() for worker in lately)

    def _still_runs(self) -> bool:
        try:
            process = psutil.Process(int(self.name.rpartition(":")[2]))
            took_over_the_id = process.create_time() > self.seen_at.timestamp() + 1
            return not took_over_the_id and process.status() not in (psutil.STATUS_ZOMBIE, psutil.STATUS_STOPPED)
        except psutil.Error:
            return False
