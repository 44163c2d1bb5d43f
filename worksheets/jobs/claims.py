"""How a chunk moves between workers. Each write is conditional, so a worker taken for dead can harm nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Self

from django.db import transaction
from django.db.models import Exists, F, Max, OuterRef, QuerySet
from django.db.models.functions import Coalesce, Greatest, Now

from analysis.study import Plan
from worksheets.jobs.models import PACE_SAMPLE, SILENCE, Chunk, Job, Worker
from worksheets.jobs.work import Outcome

MAX_LOSSES = 5
# A wait this long for other jobs' turns counts towards a job's pace. The rest of a longer one was an outage.
LONGEST_TURN = timedelta(seconds=5)


class ClaimLost(Exception):
    """The job was cancelled, or the chunk was given to another worker."""


@dataclass(frozen=True)
class Claim:
    chunk_id: int
    job_id: int
    index: int
    attempt: int

    @classmethod
    def take(cls, chunk_id: int) -> Self | None:
        queued = Chunk.objects.filter(pk=chunk_id, status=Chunk.Status.QUEUED)
        if not (found := queued.values_list("job", "index", "attempt").first()):
            return None
        job_id, index, attempt = found
        if not queued.filter(attempt=attempt).update(status=Chunk.Status.RUNNING, attempt=attempt + 1, heartbeat=Now()):
            return None
        waiting = Job.objects.filter(pk=job_id, status=Job.Status.QUEUED)
        waiting.update(status=Job.Status.RUNNING, started_at=Coalesce("started_at", Now()))
        return cls(chunk_id, job_id, index, attempt + 1)

    def is_held(self) -> bool:
        return self._chunk().exists()

    def beat(self) -> None:
        self._chunk().update(heartbeat=Now())

    def release(self) -> None:
        self._chunk().update(status=Chunk.Status.QUEUED, sent_at=None)

    def store_plan(self, plan: Plan) -> None:
        with self._finishing() as job:
            job.update(shared=plan.shared, chunk_count=plan.chunks)
            # With no parts, index 0 is the merge.
            Chunk.objects.bulk_create(Chunk(job_id=self.job_id, index=index) for index in range(max(plan.chunks, 1)))

    def store_part(self, output: Any) -> None:
        with self._finishing(output) as job:
            self._note_time_taken()
            job.update(chunks_done=F("chunks_done") + 1)
            done, count = job.values_list("chunks_done", "chunk_count").get()
            if done == count:
                Chunk.objects.create(job_id=self.job_id, index=count)

    def store_outcome(self, outcome: Outcome) -> None:
        with self._finishing():
            end_job(self.job_id, Job.Status.SUCCEEDED, **outcome._asdict())

    def fail(self, cause: str) -> None:
        with self._finishing():
            end_job(self.job_id, Job.Status.FAILED, error=cause)

    def _note_time_taken(self) -> None:
        """From the end of the part before, so that time which workers share is counted once."""
        done = Chunk.objects.filter(job=self.job_id, status=Chunk.Status.DONE, index__gte=self.index - PACE_SAMPLE)
        before = done.exclude(pk=self.chunk_id).aggregate(end=Max("heartbeat"))["end"]
        sent = Coalesce("sent_at", "heartbeat")
        done.filter(pk=self.chunk_id).update(sent_at=Greatest(sent - LONGEST_TURN, before) if before else sent)

    def _chunk(self) -> QuerySet[Chunk]:
        return Chunk.objects.filter(pk=self.chunk_id, attempt=self.attempt, status=Chunk.Status.RUNNING)

    @contextmanager
    def _finishing(self, output: Any = None) -> Iterator[QuerySet[Job]]:
        job = Job.objects.filter(pk=self.job_id, status__in=Job.ACTIVE)
        with transaction.atomic():
            # The job is locked before its chunk, in the same order as by `end_job`.
            if not job.select_for_update().values_list("id") or not self._chunk().update(
                status=Chunk.Status.DONE, output=output, heartbeat=Now()
            ):
                raise ClaimLost
            yield job


@transaction.atomic
def end_job(job_id: int, status: Job.Status, **values: Any) -> None:
    """Deleting the chunks is also what tells their workers to stop."""
    active = Job.objects.filter(pk=job_id, status__in=Job.ACTIVE)
    if active.update(status=status, finished_at=Now(), shared=None, **values):
        Chunk.objects.filter(job=job_id).delete()


def requeue_silent() -> None:
    """Gives the chunks of dead workers to others. A chunk that keeps killing its worker fails its job."""
    silent = Chunk.objects.filter(status=Chunk.Status.RUNNING, heartbeat__lt=Now() - SILENCE)
    for chunk_id, job_id, losses in silent.values_list("id", "job", "losses"):
        requeued = silent.filter(pk=chunk_id).update(status=Chunk.Status.QUEUED, sent_at=None, losses=losses + 1)
        if requeued and losses + 1 >= MAX_LOSSES:
            cause = (
                f"A worker stopped {MAX_LOSSES} times in the same part of this job. "
                "It may be running out of memory: see the server's log, then run the job again."
            )
            end_job(job_id, Job.Status.FAILED, error=cause)


def park_abandoned() -> None:
    """With no worker left to sweep, a reader does it, so that no job claims to be running for ever."""
    if Worker.any_alive():
        return
    requeue_silent()
    in_hand = Chunk.objects.filter(job=OuterRef("pk"), status=Chunk.Status.RUNNING)
    abandoned = Job.objects.filter(~Exists(in_hand), status=Job.Status.RUNNING)
    if abandoned.exists():
        abandoned.update(status=Job.Status.QUEUED)
