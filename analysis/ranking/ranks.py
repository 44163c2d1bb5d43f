"""From risks, where higher is worse and NaN is unrated, to ranks and strategy bands."""

import numpy as np
from numpy.typing import NDArray

from analysis.ranking.scale import Floats

Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]
DECIMALS = 9
_BLOCK = 4096


def competition_ranks(risks: Floats) -> Integers:
    """1 for the riskiest; equal risks share a rank (1, 2, 2, 4); 0 for an unrated row."""
    descending = -np.round(risks, DECIMALS)
    return np.where(np.isnan(risks), 0, np.searchsorted(np.sort(descending), descending) + 1)


def bands(risks: Floats, thresholds: Floats) -> Integers:
    """How many of the ascending thresholds each risk reaches; -1 for an unrated row."""
    reached = np.searchsorted(np.round(thresholds, DECIMALS), np.round(risks, DECIMALS), side="right")
    return np.where(np.isnan(risks), -1, reached)


def below_a_milder_row(ratings: Floats, ranks: Integers) -> Flags:
    """The rows that rank below a row rated no worse than they are on any factor."""
    flagged = np.zeros(len(ranks), dtype=bool)
    if not (rated := ranks > 0).any():
        return flagged
    kinds, kind_of_row = np.unique(np.column_stack([ratings, ranks])[rated], axis=0, return_inverse=True)
    columns = [np.unique(column, return_inverse=True) for column in kinds.T]
    found = np.zeros(len(kinds), dtype=bool)
    # The rivals that qualify on a column are a set of bits, so 64 pairs are compared at once.
    for rivals in np.array_split(kinds, -(-len(kinds) // _BLOCK)):
        qualifying = ~np.uint64(0)
        for index, (values, value_of_kind) in enumerate(columns):
            limits = values - 1 if index == len(columns) - 1 else values
            qualifying = qualifying & _at_most(rivals[:, index], limits)[value_of_kind]  # type: ignore[assignment]
        found |= np.any(qualifying, axis=1)
    flagged[rated] = found[kind_of_row]
    return flagged


def _at_most(values: Floats, limits: Floats) -> NDArray[np.uint64]:
    """For each limit, the set of the values that do not exceed it, as bits."""
    order = np.argsort(values)
    sets = np.zeros((len(values) + 1, -(-len(values) // 64)), dtype=np.uint64)
    sets[np.arange(1, len(values) + 1), order // 64] = np.uint64(1) << (order % 64).astype(np.uint64)
    return np.bitwise_or.accumulate(sets)[np.searchsorted(values[order], limits, side="right")]
