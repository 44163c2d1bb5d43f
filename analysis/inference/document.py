"""The `inference` study document: a rule system and the measurements to put through it."""

from collections.abc import Iterable
from itertools import islice
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator
from typing_extensions import TypedDict

from analysis.documents import MAX_PROBLEMS, InvalidInput, ShortText, Text, invalid
from analysis.inference.checks import Checks, check
from analysis.inference.measurements import MAX_MEASUREMENTS, Measurement, measurement_problems, outputs, work
from analysis.inference.model import InferenceModel
from analysis.inference.surface import Surface, surface
from analysis.study import Checkpoint, StudyDocument, keep_going

MAX_WORK = 100_000_000_000


class Evaluated(TypedDict):
    """`output` is null where no rule fires."""

    name: str
    output: float | None


class Evaluation(TypedDict):
    warnings: list[str]
    measurements: list[Evaluated]


class InferenceResult(Evaluation):
    kind: Literal["inference"]
    checks: Checks
    surface: Surface


class InferenceDocument(InferenceModel, StudyDocument):
    kind: Literal["inference"] = "inference"
    name: ShortText = ""
    description: Text = ""
    measurements: Annotated[list[Measurement], Field(max_length=MAX_MEASUREMENTS)] = []

    @model_validator(mode="after")
    def _check_measurements(self) -> Self:
        if problems := list(islice(measurement_problems(self, self.measurements), MAX_PROBLEMS)):
            raise InvalidInput(problems).within("measurements")
        if work(self, self.measurements) > MAX_WORK:
            raise invalid("These rules would take too long on so many measurements. Split the table.", "measurements")
        return self

    def evaluate(self, checkpoint: Checkpoint = keep_going) -> Evaluation:
        found = outputs(self, self.measurements, checkpoint)
        warnings = []
        if silent := [number for number, value in enumerate(found, 1) if value is None]:
            rows = ", ".join(map(str, silent[:10])) + (" and more" if silent[10:] else "")
            warnings.append(
                f"No rule fires, so there is no output, for {len(silent):,} of the {len(found):,} measurements: "
                f"{'rows' if silent[1:] else 'row'} {rows}."
            )
        pairs = zip(self.measurements, found, strict=True)
        return {"warnings": warnings, "measurements": [{"name": row.name, "output": value} for row, value in pairs]}

    def merge(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> InferenceResult:
        evaluation, checks = self.evaluate(checkpoint), check(self, checkpoint)
        faults = {
            "leave gaps in which none fires": checks["gaps"],
            "contradict each other": checks["contradictions"],
            "give an output that is not monotone": checks["non_monotone"],
        }
        warnings = [f"The rules {fault}. See the checks." for fault, found in faults.items() if found]
        return {
            "kind": "inference",
            "warnings": [*evaluation["warnings"], *warnings, *checks["notes"]],
            "measurements": evaluation["measurements"],
            "checks": checks,
            "surface": surface(self, (self.active_inputs or list(self.inputs))[:2], {}, checkpoint),
        }
