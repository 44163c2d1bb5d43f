"""The part of a model that says how fast it ages: factors, transition times and each state's rules."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import ConfigDict, Field

from analysis.documents import Document, InvalidInput, Name, Problem
from analysis.inference.engine import InferenceSettings, RuleSystem
from analysis.inference.gaps import describe, find_gaps
from analysis.inference.rules import Rule, rule_problems
from analysis.inference.terms import Variable
from analysis.maintenance.model import MAX_FACTORS, MAX_STATES, MaintenanceModel, Rules, Variants


class Part(Document):
    """Some keys of a draft. The others are passed over, however unfinished they are."""

    model_config = ConfigDict(extra="ignore")


class _Factor(Variable):
    model_config = ConfigDict(extra="ignore")


class _State(Part):
    rules: Rules = []


class Ageing(Part):
    factors: Annotated[dict[Name, _Factor], Field(max_length=MAX_FACTORS)] = {}
    transition_time: Variable | None = None
    states: Annotated[list[_State], Field(max_length=MAX_STATES)]
    variants: Variants = Variants()

    @classmethod
    def of(cls, model: MaintenanceModel) -> "Ageing":
        return cls.model_construct(**{name: getattr(model, name) for name in cls.model_fields})

    def system(self, state: int, crisp: bool | None = None) -> RuleSystem:
        """The rules that infer the state's transition time: fuzzy or crisp as the variants say, unless told."""
        settings = InferenceSettings(crisp=self.variants.rules == "crisp" if crisp is None else crisp)
        return RuleSystem(self.factors, self.states[state].rules, self.transition_time, settings)

    def problems(self) -> Iterator[Problem]:
        if len(self.states) > 1 and self.transition_time is None:
            yield Problem(("transition_time",), "This is required when there is more than one state.")
            return
        if self.transition_time and self.transition_time.range[0] < 0:
            yield Problem(("transition_time", "range"), "A time cannot be negative: start the range at 0 or above.")
        for state in range(len(self.states) - 1):
            yield from list(self.unknown_names(state)) or self.gaps(state)

    def unknown_names(self, state: int) -> Iterator[Problem]:
        for problem in rule_problems(self.states[state].rules, self.factors, self.transition_time):
            yield Problem(("states", state, "rules", *problem.place), problem.message)

    def gaps(self, state: int, crisp: bool | None = None) -> list[Problem]:
        place = ("states", state, "rules")
        if not self.states[state].rules:
            return [Problem(place, "Every state but the last needs a rule that says how long it lasts.")]
        try:
            gaps = find_gaps(self.system(state, crisp))
        except InvalidInput as error:
            return error.within(*place).problems
        return [Problem(place, f"{describe(gap)} Add a rule or widen a term.") for gap in gaps]

    def shortest_time(self, state: int) -> float:
        """A low estimate of the state's transition time."""
        return min(map(self._earliest, {rule.then for rule in self.states[state].rules}))

    def _earliest(self, name: str) -> float:
        output = self.transition_time
        assert output is not None
        (low, high), term = output.range, output.terms[name]
        if isinstance(term, tuple):  # A clipped trapezoid's centre lies at least a third of the way along its base.
            return (2 * max(term[0], low) + min(term[3], high)) / 3
        return float(RuleSystem({}, [Rule(then=name)], output).evaluate({}).values[0]) / 2
