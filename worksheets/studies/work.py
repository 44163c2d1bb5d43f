"""A study as the work of a job."""

from collections.abc import Iterable
from typing import Any

from analysis.study import Checkpoint
from worksheets.jobs.models import Job
from worksheets.jobs.work import Outcome
from worksheets.studies.kinds import kind_of, parse_study


class StudyWork:
    def __init__(self, job: Job) -> None:
        self.links = kind_of(job.input).links
        self.document = parse_study(job.input)
        self.prepare = self.document.prepare
        self.run_chunk = self.document.run_chunk

    def finish(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> Outcome:
        result = self.document.merge(shared, parts, checkpoint)
        return Outcome(result, self.links.findings(self.document, result) if self.links else {})
