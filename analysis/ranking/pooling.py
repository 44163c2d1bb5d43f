"""From agreed and per-expert ratings to one rating and one (T, I, F) triple per row and factor."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from analysis.ranking.neutrosophic import DEFAULT, triples
from analysis.ranking.scale import FACTORS, Factor, Floats, Scale
from analysis.ranking.settings import NeutrosophicSettings, Pooling

WIDEST_DISPUTE = 4.5  # The deviation of a panel split evenly between 1 and 10.


class Opinion(NamedTuple):
    """One expert's rating of one factor of the row at index `row`."""

    row: int
    factor: Factor
    rating: float
    weight: float = 1
    confidence: float = 1
    triple: Sequence[float] | None = None


@dataclass(frozen=True)
class Ratings:
    """Agreed ratings as rows × (S, O, D), NaN where there is none, and the experts' opinions as parallel arrays."""

    agreed: Floats
    cell: NDArray[np.intp]  # An opinion's index into the flattened `agreed`.
    rating: Floats
    weight: Floats
    confidence: Floats
    own_triple: Floats

    @classmethod
    def of(cls, agreed: Sequence[Sequence[float | None]] | Floats, opinions: Iterable[Opinion] = ()) -> Self:
        no_triple = (np.nan,) * 3
        table = np.array(
            [
                (3 * row + FACTORS.index(factor), rating, weight, confidence, *(triple or no_triple))
                for row, factor, rating, weight, confidence, triple in opinions
            ],
            dtype=float,
        ).reshape(-1, 7)
        cell, rating, weight, confidence = table[:, :4].T
        given = np.array(agreed, dtype=float).reshape(-1, 3)
        return cls(given, cell.astype(np.intp), rating, weight, confidence, table[:, 4:])


@dataclass(frozen=True)
class Pooled:
    """Rows × (S, O, D), NaN where nobody rated. `triples` has a further axis for (T, I, F)."""

    ratings: Floats
    triples: Floats


def pool(ratings: Ratings, scale: Scale, pooling: Pooling, neutrosophic: NeutrosophicSettings = DEFAULT) -> Pooled:
    """An agreed rating stands alone. Elsewhere the experts pool, and their doubt moves truth to indeterminacy."""
    values = ratings.agreed.flatten()
    found = triples(scale.to_ten_point(values), neutrosophic)
    counted = np.isnan(values[ratings.cell])
    if counted.any():
        cells, panel = _Panels.of(ratings, counted)
        values[cells] = panel.rating(pooling)
        found[cells] = panel.triple(values[cells], scale, neutrosophic)
    return Pooled(values.reshape(-1, 3), found.reshape(-1, 3, 3))


def disputes(ratings: Ratings, scale: Scale) -> Floats:
    """Rows × (S, O, D): the weighted deviation of the experts' ten-point ratings, NaN where none rated."""
    found = np.full(ratings.agreed.size, np.nan)
    if ratings.cell.size:
        cells, panel = _Panels.of(ratings, np.ones(ratings.cell.size, dtype=bool))
        found[cells] = panel.deviation(scale.to_ten_point(panel.ratings))
    return found.reshape(-1, 3)


@dataclass(frozen=True)
class _Panels:
    """Opinions sorted by panel (one row's factor), then by rating."""

    starts: NDArray[np.intp]
    panel: NDArray[np.intp]
    ratings: Floats
    shares: Floats
    confidences: Floats
    own_triples: Floats

    @classmethod
    def of(cls, given: Ratings, counted: NDArray[np.bool_]) -> tuple[NDArray[np.intp], Self]:
        order = np.flatnonzero(counted)[np.lexsort((given.rating[counted], given.cell[counted]))]
        cells, starts, panel = np.unique(given.cell[order], return_index=True, return_inverse=True)
        shares = given.weight[order] / np.add.reduceat(given.weight[order], starts)[panel]
        return cells, cls(starts, panel, given.rating[order], shares, given.confidence[order], given.own_triple[order])

    def mean(self, values: Floats) -> Floats:
        return np.add.reduceat((values.T * self.shares).T, self.starts)

    def deviation(self, values: Floats) -> Floats:
        return np.sqrt(self.mean((values - self.mean(values)[self.panel]) ** 2))

    def rating(self, pooling: Pooling) -> Floats:
        if pooling == "maximum":
            return np.maximum.reduceat(self.ratings, self.starts)
        # Rounding keeps the mean of equal ratings equal to them, and so on the scale.
        return np.round(self.mean(self.ratings), 12) if pooling == "mean" else self._median()

    def _median(self) -> Floats:
        """Where the weight splits evenly between two ratings, the point midway between them."""
        # Whole numbers add up exactly, so no panel's result depends on the panels before it.
        units = np.round(self.shares * 2**40).astype(np.int64)
        running = units.cumsum()
        reached = (running - (running - units)[self.starts][self.panel]) / 2**40
        lower = np.minimum.reduceat(np.where(reached >= 0.5 - 1e-9, self.ratings, np.inf), self.starts)
        upper = np.minimum.reduceat(np.where(reached > 0.5 + 1e-9, self.ratings, np.inf), self.starts)
        return (lower + upper) / 2

    def triple(self, pooled: Floats, scale: Scale, neutrosophic: NeutrosophicSettings) -> Floats:
        ten_point = scale.to_ten_point(self.ratings)
        shift = self.mean(np.nan_to_num(self.own_triples - triples(ten_point, neutrosophic)))
        truth, indeterminacy, falsity = np.clip(triples(scale.to_ten_point(pooled), neutrosophic) + shift, 0, 1).T
        certainty = self.mean(self.confidences) * np.maximum(0, 1 - self.deviation(ten_point) / WIDEST_DISPUTE)
        return np.column_stack([certainty * truth, indeterminacy + (1 - certainty) * truth, falsity])
