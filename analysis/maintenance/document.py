"""The `cbm` study document: a maintenance model, checked whole and run in chunks."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, Self

from pydantic import ModelWrapValidatorHandler, ValidationError, model_validator

from analysis.documents import InvalidInput, Problem, invalid, parse
from analysis.maintenance import sensitivity, sweep
from analysis.maintenance.checks import model_problems
from analysis.maintenance.conclusions import maintenance_result
from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.previews import ageing_gaps, repair_gaps
from analysis.maintenance.result import MaintenanceResult
from analysis.maintenance.simulation import Simulator
from analysis.maintenance.work import MAX_EVENTS, MAX_STORED_BYTES, Workload
from analysis.study import MAX_CHUNKS, Checkpoint, Plan, StudyDocument


class MaintenanceDocument(MaintenanceModel, StudyDocument):
    """The sweep's chunks come first, then those of each elicited number in turn, if sensitivity is asked for."""

    @model_validator(mode="wrap")
    @classmethod
    def _check_whole(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        try:
            document = validate(data)
        except ValidationError:
            raise InvalidInput(_problems_of_draft(data)) from None
        if problems := model_problems(document):
            raise InvalidInput(problems)
        document._check_work()
        return document

    def prepare(self, checkpoint: Checkpoint) -> Plan:
        return Plan(chunks=self._extent(Workload(self))[1])

    def run_chunk(self, shared: Any, index: int, checkpoint: Checkpoint) -> Any:
        work = Workload(self)
        if self.sensitivity is None or index < work.chunks(self.trials):
            return sweep.stored(sweep.sweep(Simulator(self), work.share(self.trials, index), checkpoint))
        trials = self.sensitivity.trials
        which, part = divmod(index - work.chunks(self.trials), work.chunks(trials, sensitivity.RUNS))
        number = sensitivity.elicited_numbers(self, self.sensitivity.step)[which]
        return sweep.stored(sensitivity.shifts(self, number, work.share(trials, part, sensitivity.RUNS), checkpoint))

    def merge(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> MaintenanceResult:
        def read() -> Iterator[sweep.Summary]:
            for part in parts:
                checkpoint()
                yield sweep.from_stored(part)

        work, summaries = Workload(self), read()
        summary = sweep.merged(islice(summaries, work.chunks(self.trials)))
        result = maintenance_result(self, summary, checkpoint)
        if asked := self.sensitivity:
            more = work.chunks(asked.trials, sensitivity.RUNS) - 1
            by_number = (sweep.merged([first, *islice(summaries, more)]) for first in summaries)
            column = [*self.inspection_intervals, None].index(result["recommendation"]["interval"])
            result["sensitivity"] = sensitivity.sensitivity_result(self, asked, summary, by_number, column)
        return result

    def _extent(self, work: Workload) -> tuple[float, int]:
        """The events and the chunks of the whole run."""
        events, chunks = work.events(self.trials), work.chunks(self.trials)
        if asked := self.sensitivity:
            numbers = len(sensitivity.elicited_numbers(self, asked.step))
            events += numbers * work.events(asked.trials, sensitivity.RUNS)
            chunks += numbers * work.chunks(asked.trials, sensitivity.RUNS)
        return events, chunks

    def _check_work(self) -> None:
        work = Workload(self)
        events, chunks = self._extent(work)
        stored = work.chunks(self.trials) * work.part_bytes / MAX_STORED_BYTES
        excess = max(events / MAX_EVENTS, chunks / MAX_CHUNKS, stored)
        if excess <= 1:
            return
        alone = max(work.events(self.trials) / MAX_EVENTS, work.chunks(self.trials) / MAX_CHUNKS, stored) <= 1
        raise invalid(
            f"This run is {excess:,.2f} times the most work allowed: {MAX_EVENTS:,} events (factor changes, "
            f"inspections and failures) in {MAX_CHUNKS:,} chunks that store {MAX_STORED_BYTES / 1e9:g} GB. "
            "Run fewer histories, or fewer or longer intervals.",
            *(("sensitivity", "trials") if alone else ("trials",)),
        )


def _problems_of_draft(data: Any) -> list[Problem]:
    """The fields that are wrong, and whatever is wrong with the rules in the parts that can still be read."""
    problems: list[Problem] = []
    try:
        parse(MaintenanceModel, data)
    except InvalidInput as error:
        problems += error.problems
    for check in (ageing_gaps, repair_gaps):
        with suppress(InvalidInput):  # Its reasons are among those above.
            problems += check(data)
    return problems
