"""Finding the inputs for which no rule fires.

Whether a rule fires depends only on which of its clauses are 0, 1 or in between. That stays the same between two
corners, so each input falls into a few spans. Inputs are fixed one at a time, and bounds on the firings drop every
combination that some rule is sure to cover. This is exact, except under the bounded product, where firing depends on
the degrees themselves and each stretch between two corners is tried in `BOUNDED_STEPS` parts.
"""

from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.documents import invalid, quoted
from analysis.inference.engine import RuleSystem
from analysis.inference.fuzzify import clause_degrees
from analysis.inference.operators import TNorm, fire
from analysis.inference.rules import Clause, size
from analysis.inference.terms import Floats

MAX_GAPS = 20
MAX_SEARCH = 30_000_000  # Open combinations times the size of the rules.
MAX_BOXES = 2_000
BOUNDED_STEPS = 16
Box = tuple[tuple[int, int], ...]  # For each input, its first and last span.


class Span(NamedTuple):
    low: float
    high: float
    includes_low: bool
    includes_high: bool

    def __str__(self) -> str:
        if self.low == self.high:
            return f"{self.low:.10g}"
        start = "at least" if self.includes_low else "above"
        return f"{start} {self.low:.10g} and {'at most' if self.includes_high else 'below'} {self.high:.10g}"


Gap = dict[str, Span]  # An input that is left out may have any value.


class _Axis(NamedTuple):
    spans: list[Span]
    clauses: list[Clause]
    bounds: Floats  # Clauses × (least, greatest) × spans, with a last column for "not fixed yet".


def describe(gap: Gap) -> str:
    where = ", and ".join(f"{quoted(name)} is {span}" for name, span in gap.items())
    return f"No rule fires when {where}." if gap else "No rule ever fires."


def find_gaps(system: RuleSystem) -> list[Gap]:
    """Up to `MAX_GAPS` regions in which no rule fires. Raises `InvalidInput` if the search would take too long."""
    axes = [_axis(system, name) for name in system.used_inputs]
    boxes: list[Box] = []
    open_ = np.full((1, len(axes)), -1)
    for fixed in range(len(axes) + 1):
        least, greatest = _strongest_firing(system, axes, open_)
        for row in open_[greatest == 0][:MAX_BOXES].tolist():
            boxes.append(tuple((0, len(a.spans) - 1) if i < 0 else (i, i) for a, i in zip(axes, row, strict=True)))
        open_ = open_[(least == 0) & (greatest > 0)]
        if not len(open_):
            break
        count = len(axes[fixed].spans)
        if len(open_) * count * (size(system.rules) + len(axes) + 2 * len(system.clauses)) > MAX_SEARCH:
            raise invalid("These rules combine too many inputs to be checked for gaps. Name fewer inputs or terms.")
        open_ = np.repeat(open_, count, axis=0)
        open_[:, fixed] = np.arange(len(open_)) % count
    for position in reversed(range(len(axes))):
        boxes = _joined(boxes, position)
    return [_gap(box, system.used_inputs, axes) for box in sorted(boxes)[:MAX_GAPS]]


def _axis(system: RuleSystem, name: str) -> _Axis:
    variable, settings = system.inputs[name], system.settings
    edges = variable.crossings() if settings.crisp else variable.edges()
    if bounded := settings.t_norm == "bounded_product":
        edges = np.unique(np.linspace(edges[:-1], edges[1:], BOUNDED_STEPS + 1))
    ends = np.repeat(edges, 2)  # Cells alternate: an edge, then the open stretch up to the next.
    clauses = [clause for clause in system.clauses if clause.input == name]
    degrees = np.array(list(clause_degrees(variable, clauses, (ends[:-1] + ends[1:]) / 2, settings.crisp).values()))
    if not bounded:
        degrees = np.where((degrees > 0) & (degrees < 1), 0.5, degrees)
    firsts = [0, *(np.flatnonzero(np.diff(degrees).any(axis=0)) + 1).tolist()]
    spans = [
        Span(float(ends[first]), float(ends[after]), first % 2 == 0, after % 2 == 1)
        for first, after in zip(firsts, [*firsts[1:], len(ends) - 1], strict=True)
    ]
    bounds = [np.column_stack([degrees[:, firsts], extreme]) for extreme in (degrees.min(axis=1), degrees.max(axis=1))]
    return _Axis(spans, clauses, np.stack(bounds, axis=1))


def _strongest_firing(system: RuleSystem, axes: list[_Axis], combinations: NDArray[np.intp]) -> Floats:
    """The least and the greatest that it can be, for each combination of spans."""
    bounds = {
        clause: own[:, spans]
        for axis, spans in zip(axes, combinations.T, strict=True)
        for clause, own in zip(axis.clauses, axis.bounds, strict=True)
    }
    t_norm: TNorm = "bounded_product" if system.settings.t_norm == "bounded_product" else "min"
    strongest, always = np.zeros((2, len(combinations))), np.ones((2, 1))
    for rule in system.rules:
        if rule.weight > 0:
            firing = fire(rule.condition, bounds, t_norm, always, negate=lambda pair: 1 - pair[::-1])
            np.maximum(strongest, firing, out=strongest)
    return strongest


def _joined(boxes: list[Box], position: int) -> list[Box]:
    """Joins boxes that touch along one input and agree on the others."""

    def others(box: Box) -> Box:
        return box[:position] + box[position + 1 :]

    joined = []
    for rest, group in groupby(sorted(boxes, key=lambda box: (others(box), box[position])), others):
        runs: list[tuple[int, int]] = []
        for first, last in (box[position] for box in group):
            runs.append((runs.pop()[0] if runs and runs[-1][1] + 1 == first else first, last))
        joined += [(*rest[:position], run, *rest[position:]) for run in runs]
    return joined


def _gap(box: Box, names: list[str], axes: list[_Axis]) -> Gap:
    gap = {}
    for name, (first, last), axis in zip(names, box, axes, strict=True):
        if last - first + 1 < len(axis.spans):
            start, end = axis.spans[first], axis.spans[last]
            gap[name] = Span(start.low, end.high, start.includes_low, end.includes_high)
    return gap
