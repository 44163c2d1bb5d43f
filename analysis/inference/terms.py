"""Variables and the membership functions of their terms. Every term rises to one peak or plateau, then falls."""

import math
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from analysis.documents import Document, InvalidInput, Name, Number, Problem, ShortText, invalid, union_tag

Floats = NDArray[np.float64]
MAX_TERMS = 50
MAX_MAGNITUDE = 1e12
NARROWEST_RANGE = 1e-12

Quantity = Annotated[Number, Field(ge=-MAX_MAGNITUDE, le=MAX_MAGNITUDE)]


def _in_order(corners: tuple[float, ...]) -> tuple[float, ...]:
    if any(right < left for left, right in pairwise(corners)):
        raise ValueError("The corners are out of order: each must be at least the one before it.")
    return corners


def _rising(ends: tuple[float, ...]) -> tuple[float, ...]:
    if ends[1] - ends[0] < NARROWEST_RANGE:
        raise ValueError("The range is empty: its second number must be above its first.")
    return ends


Corners = Annotated[tuple[Quantity, ...], Field(min_length=4, max_length=4), AfterValidator(_in_order)]
Range = Annotated[tuple[Quantity, ...], Field(min_length=2, max_length=2), AfterValidator(_rising)]


def triple(truth: Floats) -> tuple[Floats, Floats, Floats]:
    """Truth with the indeterminacy and falsity that follow from it."""
    falsity = 1 - truth
    return truth, np.minimum(truth, falsity), falsity


class NeutrosophicTerm(Document):
    """One part of a T/I/F family. Truth is 1 at `true_at`, and 0 at `false_at` or 1/e one `decay` above `true_at`."""

    part: Literal["truth", "indeterminacy", "falsity"]
    shape: Literal["quadratic", "linear", "exponential"] = "quadratic"
    true_at: Quantity
    false_at: Quantity | None = None
    decay: Annotated[Quantity, Field(ge=NARROWEST_RANGE)] | None = None

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        needed, unused = ("decay", "false_at") if self.shape == "exponential" else ("false_at", "decay")
        if getattr(self, needed) is None:
            raise invalid(f"The {self.shape} shape needs this.", needed)
        if getattr(self, unused) is not None:
            raise invalid(f"The {self.shape} shape does not use this. Leave it out.", unused)
        if abs(self._reach) < NARROWEST_RANGE:
            raise invalid("This must differ from true_at.", "false_at")
        return self

    @property
    def _reach(self) -> float:
        return (self.decay or 0) if self.false_at is None else self.false_at - self.true_at

    def degree(self, values: Floats) -> Floats:
        way = np.maximum((values - self.true_at) / self._reach, 0)
        if self.shape == "exponential":
            truth = np.exp(-np.minimum(way, 700))  # Truth never reaches 0, so it may not underflow.
        else:
            truth = np.maximum(1 - way, 0) ** (2 if self.shape == "quadratic" else 1)
        return truth if self.part == "truth" else triple(truth)[2 if self.part == "falsity" else 1]

    def landmarks(self) -> dict[str, float]:
        """Where each part is greatest. Falsity only nears 1 under the exponential shape."""
        half = {"quadratic": 1 - math.sqrt(0.5), "linear": 0.5, "exponential": math.log(2)}[self.shape]
        end = 700 if self.shape == "exponential" else 1
        ways = {"truth": 0, "indeterminacy": half, "falsity": end}
        return {part: self.true_at + way * self._reach for part, way in ways.items()}


Term = Annotated[
    Annotated[Corners, Tag(union_tag("trapezoid"))] | Annotated[NeutrosophicTerm, Tag(union_tag("neutrosophic"))],
    Discriminator(
        lambda value: union_tag("neutrosophic" if isinstance(value, dict | NeutrosophicTerm) else "trapezoid")
    ),
]


def degree(term: Term, values: Floats) -> Floats:
    """How far each value belongs to the term. The top of a vertical side belongs to it fully."""
    if isinstance(term, NeutrosophicTerm):
        return term.degree(values)
    a, b, c, d = term
    with np.errstate(over="ignore"):
        rising = (values - a) / (b - a) if b > a else (values >= a).astype(float)
        falling = (d - values) / (d - c) if d > c else (values <= d).astype(float)
    return np.clip(np.minimum(rising, falling), 0, 1)


def bends(term: Term) -> tuple[float, ...]:
    """The places between which the term is smooth and monotone."""
    return tuple(term.landmarks().values()) if isinstance(term, NeutrosophicTerm) else term


class Variable(Document):
    unit: ShortText = ""
    range: Range
    terms: Annotated[dict[Name, Term], Field(min_length=1, max_length=MAX_TERMS)]

    @model_validator(mode="after")
    def _check_terms_meet_range(self) -> Self:
        message = "This term lies outside the range. Move it, or widen the range."
        outside = [name for name in self.terms if not degree(self.terms[name], np.array(self.peak(name))) > 0]
        if outside:
            raise InvalidInput(Problem(("terms", name), message) for name in outside)
        return self

    def clamp(self, values: Floats) -> Floats:
        return np.clip(values, self.range[0], self.range[1])

    def peak(self, name: str) -> float:
        """The middle of the values in the range that belong most to the term."""
        term = self.terms[name]
        if isinstance(term, NeutrosophicTerm):
            marks = term.landmarks()
            beyond = math.copysign(math.inf, marks[term.part] - marks["indeterminacy"])
            top = (marks[term.part], marks[term.part] if term.part == "indeterminacy" else beyond)
        else:
            top = (term[1], term[2])
        return sum(min(max(end, self.range[0]), self.range[1]) for end in top) / 2

    def edges(self) -> Floats:
        """The ends of the range and every bend of a term within it, rising."""
        return np.unique(self.clamp(np.array([*self.range, *(x for term in self.terms.values() for x in bends(term))])))

    def crossings(self) -> Floats:
        """`edges`, and every place where two terms cross. No term overtakes another between two of these."""
        edges = self.edges()
        if any(isinstance(term, NeutrosophicTerm) for term in self.terms.values()):
            return np.union1d(edges, self._curved_crossings(edges))
        starts, ends = self.lines(edges)
        before, after = starts[:, None] - starts, ends[:, None] - ends
        crossed = (before > 0) & (after < 0)
        stretch = np.nonzero(crossed)[2]
        share = before[crossed] / (before[crossed] - after[crossed])
        return np.union1d(edges, edges[stretch] + share * np.diff(edges)[stretch])

    def lines(self, edges: Floats) -> tuple[Floats, Floats]:
        """Terms × stretches: each trapezoid's degree just after one edge and just before the next."""
        left, right = edges[:-1], edges[1:]
        inside = np.array([(left >= bends(term)[0]) & (right <= bends(term)[-1]) for term in self.terms.values()])
        degrees = self.degrees(edges)
        return degrees[:, :-1] * inside, degrees[:, 1:] * inside

    def degrees(self, values: Floats) -> Floats:
        """Terms × values."""
        return np.array([degree(term, values) for term in self.terms.values()])

    def _curved_crossings(self, edges: Floats) -> Floats:
        """Where the strongest term changes, by halving each of 64 steps between two edges."""
        grid = np.unique(np.linspace(edges[:-1], edges[1:], 65))
        strongest = self.degrees(grid).argmax(axis=0)
        changes = np.flatnonzero(np.diff(strongest))
        left, right = grid[changes], grid[changes + 1]
        for _ in range(50):
            middle = (left + right) / 2
            same = self.degrees(middle).argmax(axis=0) == strongest[changes]
            left, right = np.where(same, middle, left), np.where(same, right, middle)
        return right
