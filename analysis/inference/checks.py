"""What may be wrong with a rule system that runs: gaps, contradictions and regions that are not monotone."""

import math
from collections import defaultdict
from collections.abc import Hashable
from itertools import product

import numpy as np
from typing_extensions import TypedDict

from analysis.documents import InvalidInput, quoted
from analysis.inference.gaps import MAX_GAPS, describe, find_gaps
from analysis.inference.model import InferenceModel, Input, Trend
from analysis.inference.rules import Condition, Linear, clause
from analysis.inference.terms import Floats
from analysis.study import Checkpoint, keep_going

POINTS = 41
MAX_LINES = 500
MAX_WORK = 300_000_000
_NOISE = 1e-9  # Of the output's size.
_GRID_NOISE = 1e-5  # Where the combined set is summed on a grid.


class Contradiction(TypedDict):
    rules: list[int]
    text: str


class NonMonotone(TypedDict):
    """Within `regions` of the input the output moves against `trend`, in `reversals` of the `steps` tried."""

    input: str
    trend: Trend
    steps: int
    reversals: int
    regions: list[list[float]]
    text: str


class Checks(TypedDict):
    gaps: list[str]
    contradictions: list[Contradiction]
    non_monotone: list[NonMonotone]
    notes: list[str]
    gaps_checked: bool


def check(model: InferenceModel, checkpoint: Checkpoint = keep_going) -> Checks:
    notes = [f"No rule uses the input {quoted(name)}." for name in model.inputs if name not in model.active_inputs]
    try:
        gaps, checked = list(map(describe, find_gaps(model.system))), True
    except InvalidInput as error:
        gaps, checked = [], False
        notes.append(str(error))
    if len(gaps) == MAX_GAPS:
        notes.append(f"Only the first {MAX_GAPS} gaps are listed.")
    found = (_non_monotone(model, name, checkpoint) for name in model.active_inputs)
    return {
        "gaps": gaps,
        "contradictions": contradictions(model),
        "non_monotone": [each for each in found if each],
        "notes": notes,
        "gaps_checked": checked,
    }


def contradictions(model: InferenceModel) -> list[Contradiction]:
    """Rules, counted from 1, that have one condition, however it is ordered or bracketed, and different conclusions."""
    groups = defaultdict(list)
    for number, rule in enumerate(model.rules, 1):
        if rule.weight > 0:
            groups[_canonical(rule.condition)].append(number)
    found: list[Contradiction] = []
    for numbers in groups.values():
        if len({_conclusion(model.rules[number - 1].then) for number in numbers}) > 1:
            listed = f"{', '.join(map(str, numbers[:-1]))} and {numbers[-1]}"
            found.append(
                {"rules": numbers, "text": f"Rules {listed} have the same condition but conclude differently."}
            )
    return found


def _conclusion(then: str | float | Linear) -> Hashable:
    if not isinstance(then, Linear):
        return then
    slopes = frozenset(entry for entry in then.coefficients.items() if entry[1])
    return (then.constant, slopes) if slopes else then.constant


def _canonical(condition: Condition) -> Hashable:
    return _joined(
        "and",
        [
            _joined(name, list(map(_canonical, entry))) if isinstance(entry, list) else clause(name, entry)
            for name, entry in condition.items()
        ],
    )


def _joined(join: str, parts: list[Hashable]) -> Hashable:
    flat: set[Hashable] = set()
    for part in parts:
        nested = join in ("and", "or") and type(part) is tuple and part[0] == join
        flat |= part[1] if nested and isinstance(part, tuple) else {part}
    return flat.pop() if len(flat) == 1 and join != "not_anor" else (join, frozenset(flat))


def _points(variable: Input, count: int) -> Floats:
    """The values to try: all that bands can give, or else even steps and the terms' corners."""
    if variable.bands:
        return np.array(variable.bands.ratings, dtype=float)
    low, high = variable.range
    corners = variable.edges()
    even = np.linspace(low, high, count)
    return np.union1d(corners, even[np.abs(even[:, None] - corners).min(axis=1) > (high - low) * 1e-6])


def _lines(model: InferenceModel, others: list[str], most: int) -> Floats:
    """Lines × other inputs: every combination of their points, or a seeded sample if those are too many."""
    axes = [_points(model.inputs[name], POINTS if len(others) == 1 else 9) for name in others]
    if math.prod(map(len, axes)) <= most:
        return np.array(list(product(*axes)))
    generator = np.random.default_rng(0)
    return np.column_stack([generator.choice(axis, most) for axis in axes])


def _non_monotone(model: InferenceModel, name: str, checkpoint: Checkpoint) -> NonMonotone | None:
    """With no stated trend, the way in which the output mostly moves is taken as meant."""
    variable, system = model.inputs[name], model.system
    along, others = _points(variable, POINTS), sorted(set(model.active_inputs) - {name})
    affordable = MAX_WORK // (system.cost * len(along) * len(model.active_inputs))
    lines = _lines(model, others, max(1, min(MAX_LINES, affordable)))
    cases = {other: np.repeat(column, len(along)) for other, column in zip(others, lines.T, strict=True)}
    values, fired = system.evaluate(cases | {name: np.tile(along, len(lines))}, checkpoint)
    if not fired.any():
        return None
    found = np.where(fired, values, np.nan).reshape(len(lines), -1)
    # Each value is compared with the last before it that a rule gave, so that a gap hides no reversal.
    last = np.maximum.accumulate(np.where(np.isnan(found), 0, np.arange(len(along))), axis=1)[:, :-1]
    changes = found[:, 1:] - np.take_along_axis(found, last, axis=1)
    trend: Trend = variable.trend or ("rising" if np.nansum(changes) >= 0 else "falling")
    against = np.nan_to_num(-changes if trend == "rising" else changes)
    noise = _NOISE * np.nanmax(np.abs(found)) + (_GRID_NOISE * np.ptp(values[fired]) if system.is_sampled else 0)
    if not (reversed_ := against > noise).any():
        return None
    measured = np.array([variable.bands.range[0], *variable.bands.limits]) if variable.bands else along
    regions = measured[np.flatnonzero(np.diff(reversed_.any(axis=0), prepend=False, append=False))].reshape(-1, 2)
    line, step = np.unravel_index(against.argmax(), against.shape)
    start, end = last[line, step], step + 1
    held = "".join(
        f", {quoted(other)} {'rated' if model.inputs[other].bands else 'at'} {value:.6g}"
        for other, value in zip(others, lines[line], strict=True)
    )
    meant, moves = ("rise", "falls") if trend == "rising" else ("fall", "rises")
    text = (
        f"As {quoted(name)} rises, the output {f'should {meant}' if variable.trend else f'mostly {meant}s'}, but it "
        f"{moves} in places {' and '.join(f'from {low:.6g} to {high:.6g}' for low, high in regions)}. "
        f"The greatest such step is from {found[line, start]:.6g} at {measured[start]:.6g} "
        f"to {found[line, end]:.6g} at {measured[end]:.6g}{held.replace(',', ', with', 1)}."
    )
    return {
        "input": name,
        "trend": trend,
        "steps": int(np.count_nonzero(~np.isnan(changes))),
        "reversals": int(reversed_.sum()),
        "regions": regions.tolist(),
        "text": text,
    }
