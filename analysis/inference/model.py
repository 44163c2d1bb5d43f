"""A rule system as the designer writes it: named inputs, one output, and rules between them."""

from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from analysis.documents import Document, InvalidInput, Name, ShortText, Text, invalid, parse, quoted
from analysis.inference.engine import InferenceSettings, RuleSystem
from analysis.inference.rules import MAX_RULES, Rule, rule_problems, size
from analysis.inference.terms import MAX_TERMS, Floats, Quantity, Range, Term, Variable

MAX_INPUTS = 30
MAX_SIZE = 10_000  # Rules, clauses and joins together.
Trend = Literal["rising", "falling"]


class Bands(Document):
    """Turns a measurement within `range` into a rating. One that equals a limit takes the band above it."""

    range: Range
    limits: Annotated[tuple[Quantity, ...], Field(min_length=1, max_length=MAX_TERMS)]
    ratings: Annotated[tuple[Quantity, ...], Field(max_length=MAX_TERMS + 1)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(right <= left for left, right in pairwise((self.range[0], *self.limits))):
            raise invalid("Each limit must be above the one before it, and above the lowest measurement.", "limits")
        if self.limits[-1] > self.range[1]:
            raise invalid("No limit may be above the highest measurement.", "limits")
        if len(self.ratings) != len(self.limits) + 1:
            raise invalid(f"Give {len(self.limits) + 1} ratings: one more than there are limits.", "ratings")
        return self


class Input(Variable):
    """With `bands`, the range and terms are those of the rating. `trend` is how the output should answer a rise."""

    bands: Bands | None = None
    trend: Trend | None = None

    @model_validator(mode="after")
    def _check_ratings(self) -> Self:
        for index, rating in enumerate(self.bands.ratings if self.bands else ()):
            if not self.range[0] <= rating <= self.range[1]:
                raise invalid(outside(rating, self.range), "bands", "ratings", index)
        return self

    @property
    def measured_range(self) -> tuple[float, ...]:
        return self.bands.range if self.bands else self.range

    def rated(self, measured: Floats) -> Floats:
        """What the terms are given for these measurements."""
        if not self.bands:
            return measured
        return np.array(self.bands.ratings, dtype=float)[np.searchsorted(self.bands.limits, measured, side="right")]


class Output(Document):
    """Only rules that conclude with a term need `range` and `terms`."""

    name: Name = "output"
    unit: ShortText = ""
    range: Range | None = None
    terms: Annotated[dict[Name, Term], Field(max_length=MAX_TERMS)] = {}

    @model_validator(mode="after")
    def _check_terms(self) -> Self:
        self.variable()
        return self

    def variable(self) -> Variable | None:
        return parse(Variable, {"range": self.range, "terms": self.terms}) if self.terms else None


class NotedRule(Rule):
    note: Text = ""


class InferenceModel(Document):
    inputs: Annotated[dict[Name, Input], Field(min_length=1, max_length=MAX_INPUTS)]
    output: Output = Output()
    rules: Annotated[list[NotedRule], Field(min_length=1, max_length=MAX_RULES)]
    settings: InferenceSettings = InferenceSettings()

    @model_validator(mode="after")
    def _check_rules(self) -> Self:
        if size(self.rules) > MAX_SIZE:
            raise invalid(f"The rules are too long: at most {MAX_SIZE:,} clauses in all are allowed.", "rules")
        if problems := list(rule_problems(self.rules, self.inputs, self.output.variable())):
            raise InvalidInput(problems).within("rules")
        return self

    @cached_property
    def system(self) -> RuleSystem:
        return RuleSystem(self.inputs, self.rules, self.output.variable(), self.settings)

    @cached_property
    def active_inputs(self) -> list[str]:
        """Those that a condition or a linear consequent names, in the model's order."""
        named = {name for rule in self.rules for name in getattr(rule.then, "coefficients", ())}
        return [name for name in self.inputs if name in named or name in self.system.used_inputs]


def outside(value: float, ends: tuple[float, ...]) -> str:
    return f"{quoted(value)} is outside the range: give a number from {quoted(ends[0])} to {quoted(ends[1])}."
