"""Rating scales, and the ten-point scale on which the cloud and neutrosophic methods work."""

from typing import Annotated, Literal, Self, TypeGuard

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from analysis.documents import Document, Integer, Name, Number, Text, invalid, quoted

Floats = NDArray[np.float64]
Factor = Literal["severity", "occurrence", "detection"]
FACTORS: tuple[Factor, ...] = ("severity", "occurrence", "detection")
MAX_RATING = 100


class Step(Document):
    """A named rating of one factor."""

    factor: Factor
    rating: Number
    name: Name
    criteria: Text = ""


class Scale(Document):
    """The range of a rating, higher being worse. Ratings between whole numbers are allowed."""

    minimum: Annotated[Integer, Field(ge=0, le=1)] = 1
    maximum: Annotated[Integer, Field(ge=2, le=MAX_RATING)] = 10
    steps: Annotated[tuple[Step, ...], Field(max_length=3 * (MAX_RATING + 1))] = ()

    @model_validator(mode="after")
    def _check_steps(self) -> Self:
        named = set()
        for index, step in enumerate(self.steps):
            if not self.holds(step.rating):
                raise invalid(self.refusal(step.rating), "steps", index, "rating")
            if (step.factor, step.name.casefold()) in named:
                raise invalid(f"Two {step.factor} steps are named {quoted(step.name)}.", "steps", index, "name")
            named.add((step.factor, step.name.casefold()))
        return self

    def holds(self, value: object) -> TypeGuard[float]:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return is_number and self.minimum <= value <= self.maximum  # type: ignore[operator]

    def rating(self, factor: Factor, value: object) -> float:
        """The rating that a number or a step's name stands for. Raises `InvalidInput` for anything else."""
        if self.holds(value):
            return float(value)
        steps = [step for step in self.steps if step.factor == factor]
        if isinstance(value, str):
            for step in steps:
                if step.name.casefold() == value.strip().casefold():
                    return step.rating
        raise invalid(self.refusal(value, [step.name for step in steps]))

    def refusal(self, value: object, names: list[str] | None = None) -> str:
        words = f", or one of {', '.join(map(quoted, names))}" if names else ""
        return f"{quoted(value)} is not a rating: give a number from {self.minimum} to {self.maximum}{words}."

    def to_ten_point(self, ratings: Floats) -> Floats:
        return np.maximum(0, 1 + 9 * (ratings - 1) / (self.maximum - 1))

    def from_ten_point(self, ratings: Floats) -> Floats:
        return 1 + (ratings - 1) * (self.maximum - 1) / 9
