"""A large import as the work of a job: one part reads the file, and the merge stores it."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction

from analysis.documents import invalid, parse
from analysis.study import Checkpoint, Plan
from worksheets.errors import Forbidden, NotFound, Stale
from worksheets.importing.orders import Order
from worksheets.importing.reading.capped import Attempt, read_capped
from worksheets.importing.uploads import carry_out
from worksheets.jobs.claims import ClaimLost, end_job
from worksheets.jobs.files import StoredFile
from worksheets.jobs.models import Job
from worksheets.jobs.work import Outcome
from worksheets.projects.models import Project


class ImportWork:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._order = parse(Order, job.input["order"])
        # Too large to pass through the database. Should another worker get the merge, it reads the file again.
        self._attempt: Attempt | None = None

    def prepare(self, checkpoint: Checkpoint) -> Plan:
        return Plan(chunks=1)

    def run_chunk(self, shared: Any, index: int, checkpoint: Checkpoint) -> None:
        self._attempt = read_capped(bytes(self._file().content), self._order.choices, checkpoint)

    def finish(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> Outcome:
        file, attempt, self._attempt = self._file(), self._attempt, None
        attempt = attempt or read_capped(bytes(file.content), self._order.choices, checkpoint)
        checkpoint()
        try:
            return self._outcome(file, attempt) if self._order.dry_run else self._store(file, attempt)
        except (Forbidden, NotFound, Stale) as error:
            raise invalid(str(error)) from None

    def _outcome(self, file: StoredFile, attempt: Attempt) -> Outcome:
        return Outcome(carry_out(file, self._order, attempt).model_dump(mode="json"), {})

    @transaction.atomic
    def _store(self, file: StoredFile, attempt: Attempt) -> Outcome:
        """The rows and the job's end are one commit: wherever a worker dies, the file is imported exactly once."""
        active = Job.objects.filter(pk=self._job.pk, status__in=Job.ACTIVE)
        if not Project.objects.select_for_update(no_key=True).filter(pk=file.project_id) or not active.exists():
            raise ClaimLost
        outcome = self._outcome(file, attempt)
        if not active.select_for_update().values_list("id"):
            raise ClaimLost
        end_job(self._job.pk, Job.Status.SUCCEEDED, **outcome._asdict())
        return outcome

    def _file(self) -> StoredFile:
        if not (file := StoredFile.objects.filter(pk=self._job.input["file"]).first()):
            raise invalid("This upload has been imported already, or discarded.")
        return file
