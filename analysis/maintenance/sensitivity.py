"""One-at-a-time sensitivity: each elicited number is moved down and up, and rerun on the same random numbers."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

from analysis.documents import InvalidInput, Place, Problem, parse
from analysis.inference.terms import NeutrosophicTerm, Variable
from analysis.maintenance.checks import model_problems
from analysis.maintenance.conclusions import best_column
from analysis.maintenance.distributions import Discrete
from analysis.maintenance.model import Factor, MaintenanceModel, Repair, Rules, Sensitivity
from analysis.maintenance.moments import Moments
from analysis.maintenance.result import SensitivityResult, SensitivityRow, Shift
from analysis.maintenance.simulation import Simulator
from analysis.maintenance.sweep import Summary, merged, tallies
from analysis.maintenance.tally import CAUSES
from analysis.maintenance.work import Share
from analysis.study import Checkpoint

RUNS = 3  # The model as it is, and with the number low and high.
SIDES = ("low", "high")


class Elicited(NamedTuple):
    """A number, and the values that it is moved to. Corners that coincide are one number at several places."""

    places: list[Place]
    label: str
    value: float
    low: float
    high: float


def elicited_numbers(model: MaintenanceModel, step: float) -> list[Elicited]:
    numbers = _Finder(model, step).numbers()
    return sorted(numbers, key=lambda number: str(number.places))


class _Finder:
    """An amount moves by `step` of itself. A place on a scale has no natural zero, and moves by `step` of a width."""

    def __init__(self, model: MaintenanceModel, step: float) -> None:
        self.model, self.step = model, step

    def numbers(self) -> Iterator[Elicited]:
        model = self.model
        for index, state in enumerate(model.states):
            yield self._amount(("states", index, "failure_rate"), f"Failure rate: {state.name}", state.failure_rate)
        # A nominal duration is left out: it scales the age and its speed alike, and changes no result.
        for index, state in enumerate(model.states[:-1]):
            yield from self._weights(("states", index), state.name, state.rules)
        for cause in CAUSES:
            action, name = getattr(model.actions, cause), cause.capitalize()
            yield self._amount(("actions", cause, "cost"), f"{name} cost", action.cost)
            duration = self._amount(("actions", cause, "duration"), f"{name} duration", action.duration)
            if model.clock == "operations":
                move = max(1, round(self.step * action.duration))
                duration = duration._replace(low=action.duration - move, high=action.duration + move)
            yield duration
        for name, factor in model.factors.items():
            yield from self._factor(name, factor)
        if model.transition_time:
            yield from self._terms(("transition_time",), "Transition time", model.transition_time)
        if model.repair:
            yield from self._repair(model.repair)

    def _amount(self, place: Place, label: str, value: float) -> Elicited:
        return Elicited([place], label, value, value * (1 - self.step), value * (1 + self.step))

    def _fraction(self, place: Place, label: str, value: float) -> Elicited:
        number = self._amount(place, label, value)
        return number._replace(high=min(number.high, 1))

    def _position(self, place: Place, label: str, value: float, variable: Variable) -> Elicited:
        low, high = variable.range
        move = self.step * (high - low)
        return Elicited([place], label, value, max(value - move, min(low, value)), min(value + move, max(high, value)))

    def _weights(self, place: Place, owner: str, rules: Rules) -> Iterator[Elicited]:
        for index, rule in enumerate(rules):
            if rule.weight < 1:
                label = f"Weight of rule {index + 1}: {owner}"
                yield self._fraction((*place, "rules", index, "weight"), label, rule.weight)

    def _factor(self, name: str, factor: Factor) -> Iterator[Elicited]:
        yield from self._terms(("factors", name), name, factor)
        if (held := self.model.variants.fixed_factors.get(name)) is not None:
            yield self._position(("variants", "fixed_factors", name), f"{name}: held value", held, factor)
            return
        if (gap := factor.mean_time_between_changes) is not None:
            yield self._amount(("factors", name, "mean_time_between_changes"), f"{name}: time between changes", gap)
        place, distribution = ("factors", name, "distribution"), factor.distribution
        if isinstance(distribution, Discrete):
            for index, (value, chance) in enumerate(zip(distribution.values, distribution.probabilities, strict=True)):
                yield self._position((*place, "values", index), f"{name}: value {index + 1}", value, factor)
                yield self._fraction((*place, "probabilities", index), f"{name}: chance of {value:g}", chance)
            return
        for key, value in distribution.model_dump(exclude={"type"}).items():
            if key == "standard_deviation":
                yield self._amount((*place, key), f"{name}: standard deviation", value)
            else:
                yield self._position((*place, key), f"{name}: {key} of its distribution", value, factor)

    def _repair(self, repair: Repair) -> Iterator[Elicited]:
        yield from self._terms(("repair", "repairs_done"), "Repairs done", repair.repairs_done)
        yield from self._terms(("repair", "likelihood"), "Likelihood", repair.likelihood)
        for name, condition in repair.conditions.items():
            yield from self._terms(("repair", "conditions", name), name, condition)
            yield self._position(("repair", "conditions", name, "value"), f"{name}: value", condition.value, condition)
        for index, outcome in enumerate(repair.outcomes):
            yield from self._weights(("repair", "outcomes", index), f"repair to {outcome.leaves}", outcome.rules)

    def _terms(self, place: Place, owner: str, variable: Variable) -> Iterator[Elicited]:
        for name, term in variable.terms.items():
            at, label = (*place, "terms", name), f"{owner}, {name}"
            if isinstance(term, NeutrosophicTerm):
                for key, value in term.model_dump(exclude={"part", "shape"}, exclude_none=True).items():
                    yield self._position((*at, key), f"{label}: {key.replace('_', ' ')}", value, variable)
                continue
            fences = (min(variable.range[0], term[0]), *term, max(variable.range[1], term[3]))
            move = self.step * (term[3] - term[0] or abs(term[0]))
            for value, group in groupby(range(4), term.__getitem__):
                corners = list(group)
                low, high = max(value - move, fences[corners[0]]), min(value + move, fences[corners[-1] + 2])
                yield Elicited([(*at, corner) for corner in corners], f"{label}: corner at {value:g}", value, low, high)


def _moved(model: MaintenanceModel, number: Elicited, value: float) -> MaintenanceModel | None:
    """The model with the number at another value, unless that changes nothing or would be refused."""
    if value == number.value:
        return None
    data = model.model_dump(mode="json")
    for *steps, last in number.places:
        holder: Any = data
        for step in steps:
            holder = holder[step]
        if steps[-2:] == ["distribution", "probabilities"]:  # The other chances share what is left.
            if not (others := sum(holder) - number.value):
                return None
            holder[:] = [min(chance * (1 - value) / others, 1) for chance in holder]
        holder[last] = value
    try:
        moved = parse(MaintenanceModel, data)
    except InvalidInput:
        return None
    return None if model_problems(moved) else moved


def shifts(model: MaintenanceModel, number: Elicited, share: Share, checkpoint: Checkpoint) -> Summary:
    """For each side that can be run: the paired change in each objective under each interval."""
    models = {side: moved for side in SIDES if (moved := _moved(model, number, getattr(number, side)))}
    if not models:
        return {}
    before = [tally.objectives() for tally in tallies(Simulator(model), share, checkpoint)]
    summary: Summary = {}
    for side, moved in models.items():
        pairs = zip(tallies(Simulator(moved), share, checkpoint), before, strict=True)
        summary |= merged({side: Moments.of(tally.objectives() - base)} for tally, base in pairs)
    return summary


def sensitivity_result(
    model: MaintenanceModel, asked: Sensitivity, sweep: Summary, summaries: Iterable[Summary], column: int
) -> SensitivityResult:
    """`summaries` has one entry for each elicited number, and `column` is the recommended interval."""
    intervals = model.inspection_intervals

    def shift(value: float, change: Moments | None) -> Shift | None:
        if change is None:
            return None
        best = [best_column(intervals, means) for means in sweep["objectives"].mean + change.mean]
        return {
            "value": value,
            "unavailability": change.estimate(0, column),
            "cost": change.estimate(1, column),
            "best": {"unavailability": intervals[best[0]], "cost": intervals[best[1]]},
        }

    def effect(row: SensitivityRow) -> float:
        return max((abs(side[model.objective]["mean"]) for side in (row["low"], row["high"]) if side), default=-1)

    rows: list[SensitivityRow] = [
        {
            "path": Problem(number.places[0], "").path,
            "label": number.label,
            "value": number.value,
            "low": shift(number.low, summary.get("low")),
            "high": shift(number.high, summary.get("high")),
        }
        for number, summary in zip(elicited_numbers(model, asked.step), summaries, strict=True)
    ]
    interval = intervals[column] if column < len(intervals) else None
    rows.sort(key=effect, reverse=True)
    return {"interval": interval, "step": asked.step, "trials": asked.trials, "rows": rows}
