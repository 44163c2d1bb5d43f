"""Running one chunk in a worker."""

import logging
import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from threading import Event
from typing import Any

from django.db import Error as DatabaseFault

from analysis import __version__
from analysis.documents import InvalidInput, invalid
from analysis.study import MAX_CHUNKS
from worksheets.jobs.claims import Claim, ClaimLost
from worksheets.jobs.models import Chunk, Job
from worksheets.jobs.work import Work, work_of

MAX_CHUNK_MINUTES = 60
logger = logging.getLogger(__name__)


class Run:
    """A claim being worked on. Another thread sets `lost` when the claim no longer holds."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.lost = Event()
        self._deadline = time.monotonic() + 60 * MAX_CHUNK_MINUTES

    def checkpoint(self) -> None:
        if self.lost.is_set():
            raise ClaimLost
        if time.monotonic() > self._deadline:
            raise invalid(f"One part of this job took more than {MAX_CHUNK_MINUTES} minutes. Make the study smaller.")

    def execute(self) -> None:
        with suppress(ClaimLost):
            try:
                self._step()
            except (ClaimLost, DatabaseFault):
                raise  # Not the job's fault: the chunk is run again.
            except InvalidInput as error:
                self.claim.fail(str(error))
            except MemoryError:
                self.claim.fail("The worker ran out of memory. Make the study smaller, or give the worker more.")
            except Exception as error:
                logger.exception("Job %s failed", self.claim.job_id)
                self.claim.fail(f"The product met an error of its own ({type(error).__name__}): see the server's log.")

    def _step(self) -> None:
        claim = self.claim
        job = Job.objects.defer(*Job.LARGE_FIELDS).get(pk=claim.job_id)
        if job.product_version != __version__:
            raise invalid(
                f"This job was queued by version {job.product_version}, and the worker is {__version__}. Run it again."
            )
        if claim.index == Chunk.PREPARATION:
            plan = work_of(job).prepare(self.checkpoint)
            if plan.chunks > MAX_CHUNKS:
                raise invalid(f"This job needs {plan.chunks:,} parts, and {MAX_CHUNKS:,} are allowed. Make it smaller.")
            claim.store_plan(plan)
            return
        work, shared = _prepared(job.pk, job.created_at)
        if claim.index < job.chunk_count:
            claim.store_part(work.run_chunk(shared, claim.index, self.checkpoint))
        else:
            claim.store_outcome(work.finish(shared, self._parts(job), self.checkpoint))

    def _parts(self, job: Job) -> Iterator[Any]:
        """Read one at a time, since together they may not fit in memory."""
        for index in range(job.chunk_count):
            self.checkpoint()
            if not (found := job.chunks.filter(index=index).values_list("output")):
                raise ClaimLost
            yield found[0][0]


@lru_cache(maxsize=2)
def _prepared(job_id: int, created_at: datetime) -> tuple[Work, Any]:
    """Read once for all the chunks that this worker takes. The time tells apart ids reused after a restore."""
    job = Job.objects.get(pk=job_id)
    if not job.is_active:
        raise ClaimLost
    return work_of(job), job.shared
