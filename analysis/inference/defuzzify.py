"""From the heights at which output terms fire to one number. Heights are terms × cases.

Each function also returns the cases that it could answer: the others have a combined set of no area or no height.
"""

import numpy as np
from numpy.typing import NDArray

from analysis.inference.terms import Floats, Variable, bends

Flags = NDArray[np.bool_]
Answer = tuple[Floats, Flags]
GRID_CELLS = 1_000
TIE = 1e-12


def ratio(numerator: Floats, denominator: Floats) -> Answer:
    answered = denominator > 0
    return numerator / np.where(answered, denominator, 1), answered


class ClippedTrapezoids:
    """The exact centre of area of the union of trapezoids, each clipped at its height.

    Between two crossings the terms are straight and keep their order, f1 >= f2 >= ... With Hj the greatest of the first
    j heights, the union there is the sum of min(fj, Hj) - min(fj, Hj-1), and each of those has a closed integral.
    """

    def __init__(self, output: Variable) -> None:
        self.edges = output.crossings()
        self.starts, self.ends = output.lines(self.edges)

    def centre_of_area(self, heights: Floats) -> Answer:
        area, moment = np.zeros((2, heights.shape[1]))
        used = heights.any(axis=1)
        for stretch, (left, right) in enumerate(zip(self.edges, self.edges[1:], strict=False)):
            starts, ends = self.starts[:, stretch], self.ends[:, stretch]
            middles = (starts + ends) * used
            covered = None
            for term in np.argsort(-middles, kind="stable")[: np.count_nonzero(middles)]:
                reach = heights[term] if covered is None else np.maximum(covered, heights[term])
                part = _clipped_line(starts[term], ends[term], reach)
                if covered is not None:
                    part -= _clipped_line(starts[term], ends[term], covered)
                area += (right - left) * part[0]
                moment += (right - left) * (left * part[0] + (right - left) * part[1])
                covered = reach
        return ratio(moment, area)


def _clipped_line(start: float, end: float, height: Floats) -> Floats:
    """The area and first moment over 0 to 1 of the line from `start` to `end`, clipped at `height`."""
    low, high = sorted((start, end))
    top = np.minimum(height, high)
    cut = np.maximum(top - low, 0)
    run = cut / (high - low) if high > low else cut
    corner = cut * run / 2  # The triangle that the line cuts from the rectangle, at its low end.
    centre = run / 3 if start < end else 1 - run / 3
    return np.array([top - corner, top / 2 - corner * centre])


def mean_of_plateaus(lefts: Floats, rights: Floats, heights: Floats) -> Answer:
    """The mean of the union of the highest plateaus, or of their different points if none has any width."""
    highest = (heights >= heights.max(axis=0) * (1 - TIE)) & (heights > 0)
    order = np.argsort(lefts, axis=0, kind="stable")
    lefts, rights, highest = (np.take_along_axis(part, order, axis=0) for part in (lefts, rights, highest))
    length, moment, points, total = np.zeros((4, heights.shape[1]))
    reached = np.full(heights.shape[1], -np.inf)
    for left, right, counts in zip(lefts, rights, highest, strict=True):
        new = counts & (right > reached)
        start = np.maximum(left, reached)
        length += new * (right - start)
        moment += new * (right - start) * (right + start) / 2
        points += new
        total += new * right
        reached = np.where(new, right, reached)
    return ratio(np.where(length > 0, moment, total), np.where(length > 0, length, points))


def grid(output: Variable) -> Floats:
    """Edges of cells, none wider than the range over `GRID_CELLS`, with at least 32 between two bends of a term."""
    within_terms = [np.linspace(bends(term)[:-1], bends(term)[1:], 33).ravel() for term in output.terms.values()]
    even = np.linspace(output.range[0], output.range[1], GRID_CELLS + 1)
    return np.unique(output.clamp(np.concatenate([even, output.edges(), *within_terms])))


def sampled_centre_of_area(edges: Floats, at_middles: Floats) -> Answer:
    """The midpoint rule, on a combined set given as cases × cells."""
    areas = at_middles * np.diff(edges)
    return ratio((areas * (edges[:-1] + edges[1:]) / 2).sum(axis=1), areas.sum(axis=1))


def sampled_mean_of_maxima(edges: Floats, at_edges: Floats) -> Answer:
    """From a combined set given as cases × edges."""
    highest = (at_edges >= at_edges.max(axis=1, keepdims=True) * (1 - TIE)) & (at_edges > 0)
    of_plateaus, wide = sampled_centre_of_area(edges, (highest[:, :-1] & highest[:, 1:]).astype(float))
    of_points, answered = ratio((highest * edges).sum(axis=1), highest.sum(axis=1))
    return np.where(wide, of_plateaus, of_points), answered
