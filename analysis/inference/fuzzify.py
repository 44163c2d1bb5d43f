"""How far an input, a number or a fuzzy set, meets the clauses of the rules."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analysis.inference.rules import Clause
from analysis.inference.terms import Floats, Variable, degree

TIE = 1e-12


@dataclass(frozen=True)
class FuzzyInput:
    """An input known only as a trapezoid. Linear consequents take the middle of its top."""

    corners: tuple[float, ...]

    def centre(self, variable: Variable) -> Floats:
        return variable.clamp(np.array([(self.corners[1] + self.corners[2]) / 2]))

    def meets(self, variable: Variable, term: str, negated: bool) -> Floats:
        """The greatest minimum of the two: the highest cut of the input in which the term reaches that level."""
        a, b, c, d = self.corners
        peak = variable.peak(term)

        def reaches(level: float) -> bool:
            cut = variable.clamp(np.array([b - (1 - level) * (b - a), c + (1 - level) * (d - c)]))
            degrees = degree(variable.terms[term], cut if negated else np.clip([peak], cut[0], cut[1]))
            return bool((1 - degrees.min() if negated else degrees[0]) >= level)

        low, high = float(reaches(1)), 1.0
        while high - low > 1e-15:
            middle = (low + high) / 2
            low, high = (middle, high) if reaches(middle) else (low, middle)
        return np.array([low])


def clause_degrees(
    variable: Variable, clauses: Iterable[Clause], case: Floats | FuzzyInput, crisp: bool
) -> dict[Clause, Floats]:
    def meets(term: str, negated: bool = False) -> Floats:
        if isinstance(case, FuzzyInput):
            return case.meets(variable, term, negated)
        degrees = degree(variable.terms[term], case)
        return 1 - degrees if negated else degrees

    if not crisp:
        return {clause: meets(clause.term, clause.negated) for clause in clauses}
    names = _in_order_of_ties(variable)
    degrees = np.array([meets(name) for name in names])
    top = degrees.max(axis=0)
    strongest = np.where(top > 0, (degrees >= top * (1 - TIE)).argmax(axis=0), -1)
    return {clause: ((strongest == names.index(clause.term)) != clause.negated).astype(float) for clause in clauses}


def _in_order_of_ties(variable: Variable) -> list[str]:
    """A tie goes to the term nearer the middle of the range, then to the lower one."""
    low, high = variable.range
    places = {name: (variable.peak(name) - low) / (high - low) for name in variable.terms}
    return sorted(places, key=lambda name: (round(abs(places[name] - 0.5), 9), places[name], name))
