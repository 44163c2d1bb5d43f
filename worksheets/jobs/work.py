"""The kinds of work that a job can be."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, Protocol

from django.utils.module_loading import import_string

from analysis.study import Checkpoint, Plan
from worksheets.jobs.models import Job

_WORK = {
    "import": "worksheets.importing.work.ImportWork",
    "study": "worksheets.studies.work.StudyWork",
    "report": "worksheets.reports.work.ReportWork",
}


class Outcome(NamedTuple):
    result: Mapping[str, Any]
    findings: Mapping[str, str]


class Work(Protocol):
    """Any step may be run again after a crash. `InvalidInput` fails the job with its message."""

    @property
    def prepare(self) -> Callable[[Checkpoint], Plan]: ...

    @property
    def run_chunk(self) -> Callable[[Any, int, Checkpoint], Any]: ...

    def finish(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> Outcome: ...


def work_of(job: Job) -> Work:
    work: Work = import_string(_WORK[job.work])(job)
    return work
