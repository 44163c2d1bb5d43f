"""The part of a model that says what a repair achieves."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

import numpy as np
from pydantic import Field

from analysis.documents import Name, Place, Problem, quoted
from analysis.inference.defuzzify import Flags
from analysis.inference.engine import InferenceSettings, Inputs, RuleSystem
from analysis.inference.rules import rule_problems
from analysis.inference.terms import Floats, Term, Variable
from analysis.maintenance.ageing import Part
from analysis.maintenance.model import (
    MAX_STATES,
    REPAIRS_DONE,
    STATE_FOUND,
    UNCHANGED,
    MaintenanceModel,
    OnInspection,
    Repair,
    Variants,
)

MAX_REPAIRS_DONE = 1_000
FEWEST_CASES = 1_000  # Fewer take as long, for NumPy's overhead.
MAX_OPERATIONS = 500_000_000  # To infer every likelihood: about half a second.


class _State(Part):
    name: Name
    on_inspection: OnInspection = "none"


class Repairing(Part):
    """Tables here are states found × repairs done × outcomes, for the states in `repaired`."""

    states: Annotated[list[_State], Field(min_length=1, max_length=MAX_STATES)]
    repair: Repair | None = None
    variants: Variants = Variants()

    @classmethod
    def of(cls, model: MaintenanceModel) -> "Repairing":
        return cls.model_construct(**{name: getattr(model, name) for name in cls.model_fields})

    @property
    def names(self) -> list[str]:
        return [state.name for state in self.states]

    @property
    def repaired(self) -> list[int]:
        return [index for index, state in enumerate(self.states) if state.on_inspection == "repair"]

    @property
    def given(self) -> Repair:
        assert self.repair is not None
        return self.repair

    def targets(self) -> list[int]:
        """The state at whose start each outcome leaves the component, or -1 for unchanged."""
        return [-1 if each.leaves == UNCHANGED else self.names.index(each.leaves) for each in self.given.outcomes]

    def effective(self) -> Flags:
        """States found × 1 × outcomes: those that lead to the start of the state found or of a better one."""
        targets = np.array(self.targets())
        return (targets >= 0) & (targets <= np.array(self.repaired)[:, None, None])

    def chances(self) -> tuple[Floats, Flags]:
        """The normalised likelihoods, and where they are known. The last count stands for all greater ones."""
        likelihoods, fired = self._likelihoods
        if self.variants.repairs == "always_effective":
            likelihoods = likelihoods * self.effective()
        total = likelihoods.sum(axis=2, keepdims=True)
        return likelihoods / np.where(total > 0, total, 1), ~self._missing(fired).any(axis=2) & (total[:, :, 0] > 0)

    def problems(self) -> list[Problem]:
        return list(self.unknown_names()) or self.gaps()

    def unknown_names(self) -> Iterator[Problem]:
        for index, name in enumerate(self.names):
            if name == UNCHANGED or name in self.names[:index]:
                yield Problem(("states", index, "name"), f"The name {quoted(name)} is taken. Choose another.")
        if self.repair is None:
            if self.repaired:
                yield Problem(
                    ("repair",), f"This is required, since {quoted(self.names[self.repaired[0]])} is repaired."
                )
            return
        misfits = [Problem(("repair", *place), message) for place, message in self._misfits(self.repair)]
        yield from misfits
        cases = len(self.repaired) * self.repair.repairs_done.range[1]
        if not misfits and max(cases, FEWEST_CASES) * sum(system.cost for system in self._systems) > MAX_OPERATIONS:
            message = "These rules take too long to infer. Use fewer rules or outcomes, or fewer repairs done."
            yield Problem(("repair", "outcomes"), message)

    def gaps(self) -> list[Problem]:
        if not self.repaired:
            return []
        missing = self._missing(self._likelihoods[1])
        problems = []
        for outcome, row in zip(*np.nonzero(missing.any(axis=1).T), strict=True):
            message = f"No rule fires {self._when(row, missing[row, :, outcome])}. Add a rule or widen a term."
            problems.append(Problem(("repair", "outcomes", int(outcome), "rules"), message))
        if problems:
            return problems
        known = self.chances()[1]
        kind = "effective outcome" if self.variants.repairs == "always_effective" else "outcome"
        return [
            Problem(("repair", "outcomes"), f"No {kind} is possible {self._when(row, ~counts)}. Add one.")
            for row, counts in enumerate(known)
            if not counts.all()
        ]

    def _misfits(self, repair: Repair) -> Iterator[tuple[Place, str]]:
        if repair.repairs_done.range[0] < 0 or repair.repairs_done.range[1] > MAX_REPAIRS_DONE:
            yield (REPAIRS_DONE, "range"), f"The range must lie between 0 and {MAX_REPAIRS_DONE:,} repairs."
        if repair.likelihood.range[0] < 0:
            yield ("likelihood", "range"), "A likelihood cannot be negative: start the range at 0 or above."
        for name, condition in repair.conditions.items():
            low, high = condition.range
            if name in (REPAIRS_DONE, STATE_FOUND):
                yield ("conditions", name), f"The name {quoted(name)} is taken. Choose another."
            if not low <= condition.value <= high:
                yield ("conditions", name, "value"), f"The value must lie in the range, {low:g} to {high:g}."
        known = [UNCHANGED, *self.names]
        for index, outcome in enumerate(repair.outcomes):
            if outcome.leaves not in known:
                message = f"{quoted(outcome.leaves)} is not a known state. Use one of {', '.join(map(quoted, known))}."
                yield ("outcomes", index, "leaves"), message
            elif outcome.leaves in (earlier.leaves for earlier in repair.outcomes[:index]):
                yield ("outcomes", index, "leaves"), "An earlier outcome leaves the same. Join their rules."
            for problem in rule_problems(outcome.rules, self._inputs, repair.likelihood):
                yield ("outcomes", index, "rules", *problem.place), problem.message

    def _when(self, row: int, counts: Flags) -> str:
        numbers = np.flatnonzero(counts).tolist()
        listed = ", ".join(map(str, numbers[:8])) + (", ..." if numbers[8:] else "")
        return f"for the state {quoted(self.names[self.repaired[row]])} when the repairs done are {listed}"

    @staticmethod
    def _missing(fired: Flags) -> Flags:
        """An outcome whose rules speak only of other states found is impossible in this one, which is no gap."""
        applies = fired.any(axis=1, keepdims=True)
        return ~fired & (applies | ~applies.any(axis=0))

    @cached_property
    def _inputs(self) -> dict[str, Variable]:
        terms: dict[str, Term] = {name: (index,) * 4 for index, name in enumerate(self.names)}
        found = Variable.model_construct(range=(0, len(self.states)), terms=terms)
        return {**self.given.conditions, REPAIRS_DONE: self.given.repairs_done, STATE_FOUND: found}

    @cached_property
    def _systems(self) -> list[RuleSystem]:
        settings = InferenceSettings(crisp=self.variants.rules == "crisp")
        return [RuleSystem(self._inputs, each.rules, self.given.likelihood, settings) for each in self.given.outcomes]

    @cached_property
    def _likelihoods(self) -> tuple[Floats, Flags]:
        repair = self.given
        counts = np.arange(math.ceil(repair.repairs_done.range[1]) + 1)
        states, done = np.meshgrid(self.repaired, counts, indexing="ij")
        conditions = {name: condition.value for name, condition in repair.conditions.items()}
        cases: Inputs = {**conditions, STATE_FOUND: states.ravel(), REPAIRS_DONE: done.ravel()}
        values, fired = zip(*(system.evaluate(cases) for system in self._systems), strict=True)
        shape = (*states.shape, len(repair.outcomes))
        return np.stack(values, axis=-1).reshape(shape), np.stack(fired, axis=-1).reshape(shape)
