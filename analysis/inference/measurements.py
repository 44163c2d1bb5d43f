"""A table of measurements: its check against a model's inputs, and its evaluation."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated

import numpy as np
from pydantic import Discriminator, Tag

from analysis.documents import Document, Name, Problem, ShortText, quoted, union_tag
from analysis.inference.fuzzify import FuzzyInput
from analysis.inference.model import InferenceModel, Input, outside
from analysis.inference.terms import Corners, Floats, Quantity
from analysis.study import Checkpoint, keep_going

MAX_MEASUREMENTS = 100_000
FUZZY_CLAUSE_COST = 1_000_000  # A fuzzy value is met clause by clause, not as an array.

Value = Annotated[
    Annotated[Quantity, Tag(union_tag("number"))] | Annotated[Corners, Tag(union_tag("fuzzy"))],
    Discriminator(lambda value: union_tag("fuzzy" if isinstance(value, list | tuple) else "number")),
]


class Measurement(Document):
    """A value is a number, or the corners of a trapezoid if it is known only roughly."""

    name: ShortText = ""
    values: dict[Name, Value]

    @property
    def is_fuzzy(self) -> bool:
        return tuple in map(type, self.values.values())


def refusal(variable: Input, value: Value) -> str | None:
    """The engine would clamp a value outside the range, and so answer for another case."""
    low, high = variable.measured_range
    if isinstance(value, tuple) and variable.bands:
        return "An input that is rated by bands takes one number."
    if isinstance(value, tuple) and list(value) != sorted(value):
        return "The corners are out of order: each must be at least the one before it."
    for number in value if isinstance(value, tuple) else (value,):
        if not low <= number <= high:
            return outside(number, (low, high))
    return None


def measurement_problems(model: InferenceModel, rows: Sequence[Measurement]) -> Iterator[Problem]:
    """Places start at the row's index."""
    inputs, needed = model.inputs, model.active_inputs
    for index, row in enumerate(rows):
        for name, value in row.values.items():
            if name not in inputs:
                message = f"{quoted(name)} is not a known input. Use one of {', '.join(map(quoted, inputs))}."
                yield Problem((index, "values", name), message)
            elif reason := refusal(inputs[name], value):
                yield Problem((index, "values", name), reason)
        for name in needed:
            if name not in row.values:
                yield Problem((index, "values", name), "This is required.")


def work(model: InferenceModel, rows: Sequence[Measurement]) -> int:
    """In the units of `RuleSystem.cost`, of which a processor does about 10⁹ a second."""
    system, fuzzy = model.system, sum(row.is_fuzzy for row in rows)
    return len(rows) * system.cost + fuzzy * FUZZY_CLAUSE_COST * (len(system.clauses) + len(system.rules) // 10 + 1)


def case_of(model: InferenceModel, values: Mapping[str, Value]) -> dict[str, Floats | FuzzyInput]:
    return {
        name: FuzzyInput(value) if isinstance(value, tuple) else model.inputs[name].rated(np.array([value]))
        for name, value in values.items()
    }


def outputs(
    model: InferenceModel, rows: Sequence[Measurement], checkpoint: Checkpoint = keep_going
) -> list[float | None]:
    """One for each row that has passed `measurement_problems`: None where no rule fires."""
    found: list[float | None] = [None] * len(rows)
    plain = []
    for index, row in enumerate(rows):
        if row.is_fuzzy:
            [found[index]] = model.system.evaluate(case_of(model, row.values), checkpoint).listed()
        else:
            plain.append(index)
    columns = {
        name: model.inputs[name].rated(np.array([rows[index].values[name] for index in plain], dtype=float))
        for name in model.active_inputs
    }
    listed = model.system.evaluate(columns, checkpoint).listed()
    # Rules that name no input give one answer for every row.
    for index, value in zip(plain, listed if columns else listed * len(plain), strict=True):
        found[index] = value
    return found
