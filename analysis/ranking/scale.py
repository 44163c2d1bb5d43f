"""Rating scales, and the ten-point scale on which the cloud and neutrosophic methods work."""

from typing import Annotated, Literal, Self, TypeGuard

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from analysis.documents import Document, Integer, Name, Number, ShortText, Text, invalid, quoted

Floats = NDArray[np.float64]
Factor = Literal["severity", "occurrence", "detection"]
FACTORS: tuple[Factor, ...] = ("severity", "occurrence", "detection")
MAX_RATING = 100
Bias = Literal["truth", "indeterminacy", "falsity"]


class Step(Document):
    """A named rating of one factor, or with `up_to` a grade of several. `bias` is a label and changes no score."""

    factor: Factor
    rating: Number
    name: Name
    criteria: Text = ""
    up_to: Number | None = None
    bias: Bias | None = None

    @property
    def highest(self) -> float:
        return self.rating if self.up_to is None else self.up_to

    @property
    def span(self) -> str:
        return " to ".join(f"{round(end, 2):g}" for end in dict.fromkeys((self.rating, self.highest)))

    def covers(self, rating: float) -> bool:
        return round(self.rating, 9) <= round(rating, 9) <= round(self.highest, 9)


class Scale(Document):
    """The range of a rating, higher being worse. Ratings between whole numbers are allowed."""

    name: ShortText = ""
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
            if not step.rating <= step.highest <= self.maximum:
                message = f"{quoted(step.up_to)} is not allowed: give a number from {step.rating:g} to {self.maximum}."
                raise invalid(message, "steps", index, "up_to")
            for other in self.steps[:index]:
                if other.factor == step.factor and other.rating <= step.highest and step.rating <= other.highest:
                    message = f"{quoted(other.name)} already stands for {other.span}: give each step its own ratings."
                    raise invalid(message, "steps", index, "rating")
        return self

    @property
    def title(self) -> str:
        span = f"{self.minimum} to {self.maximum}"
        return f"{self.name} ({span})" if self.name else span

    def steps_of(self, factor: Factor) -> list[Step]:
        return sorted((step for step in self.steps if step.factor == factor), key=lambda step: step.rating)

    def step_at(self, factor: Factor, rating: float) -> Step | None:
        return next((step for step in self.steps if step.factor == factor and step.covers(rating)), None)

    def means_the_same(self, other: "Scale") -> bool:
        """Whether the two differ in their name and the order of their steps at most."""
        return (self.minimum, self.maximum, set(self.steps)) == (other.minimum, other.maximum, set(other.steps))

    def holds(self, value: object) -> TypeGuard[float]:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return is_number and self.minimum <= value <= self.maximum  # type: ignore[operator]

    def rating(self, factor: Factor, value: object) -> float:
        """The rating that a number or a step's name stands for. Raises `InvalidInput` for anything else."""
        if self.holds(value):
            return float(value)
        steps = self.steps_of(factor)
        if isinstance(value, str):
            for step in steps:
                if step.name.casefold() == value.strip().casefold():
                    if step.highest > step.rating:
                        raise invalid(f"{quoted(step.name)} covers {step.span}: give the number that you mean.")
                    return step.rating
        raise invalid(self.refusal(value, [step.name for step in steps]))

    def refusal(self, value: object, names: list[str] | None = None) -> str:
        words = f", or one of {', '.join(map(quoted, names))}" if names else ""
        return f"{quoted(value)} is not a rating: give a number from {self.minimum} to {self.maximum}{words}."

    def to_ten_point(self, ratings: Floats) -> Floats:
        return np.maximum(0, 1 + 9 * (ratings - 1) / (self.maximum - 1))

    def from_ten_point(self, ratings: Floats) -> Floats:
        return 1 + (ratings - 1) * (self.maximum - 1) / 9
