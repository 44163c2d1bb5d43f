"""The lambda-tau method on minimal cut sets, crisp and by the interval arithmetic of Verma and Kumar (2012)."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.fault_tree.result import INDICES, Index

Floats = NDArray[np.float64]


def index_value(index: Index, rate: Any, repair_time: Any, time: Any) -> Any:
    """One index of a system with this λ and τ, at mission time `time`. Arrays are broadcast."""
    match index:
        case "failure_rate":
            return rate
        case "repair_time":
            return repair_time
        case "mttf":
            return 1 / rate
        case "mtbf":
            return 1 / rate + repair_time
        case "reliability":
            return np.exp(-rate * time)
    repair_rate = 1 / repair_time
    both = rate + repair_rate
    if index == "availability":
        return (repair_rate + rate * np.exp(-both * time)) / both
    return rate * time * (repair_rate / both) - (rate / both) ** 2 * np.expm1(-both * time)


def extremes(rates: Floats, repair_times: Floats, times: Sequence[float]) -> Floats:
    """The least and greatest of each index over these (λ, τ) points, by [time, index, end]."""
    found = np.empty((len(times), len(INDICES), 2))
    for column, index in enumerate(INDICES):
        values = index_value(index, rates, repair_times, np.array(times)[:, None])
        found[:, column, 0], found[:, column, 1] = values.min(axis=-1), values.max(axis=-1)
    return found


class CutSets:
    """Sets of event numbers, none empty. A point holds the events' rates in row 0 and repair times in row 1."""

    def __init__(self, sets: Sequence[Sequence[int]]) -> None:
        self.members = np.fromiter(chain.from_iterable(sets), dtype=np.intp)
        self.sizes = np.array([len(members) for members in sets])
        self.starts = np.cumsum(self.sizes) - self.sizes

    def products(self, values: Floats) -> Floats:
        return np.multiply.reduceat(values[..., self.members], self.starts, axis=-1)

    def sums(self, values: Floats) -> Floats:
        return np.add.reduceat(values[..., self.members], self.starts, axis=-1)

    def crisp(self, point: Floats) -> tuple[float, float]:
        """The system's λ and τ."""
        rate, repair_time = self._ends(point, point)
        return float(rate[0]), float(repair_time[0])

    def interval_bounds(self, low: Floats, high: Floats, times: Sequence[float]) -> Floats:
        """Each index over the four corners of the intervals of λ and τ, by [time, index, end]."""
        rate, repair_time = self._ends(low, high)
        return extremes(np.repeat(rate, 2), np.tile(repair_time, 2), times)

    def _ends(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """[least, greatest] of λ and of τ. A quotient divides each end by the other end, hence `[::-1]`.

        Σᵢ Π_{j≠i} τⱼ is taken as Π τ · Σ 1/τ at the same end: the same number, without overflow in long sets.
        """
        rates, repair_times = np.stack((low, high), axis=1)
        repair_rates = self.sums(1 / repair_times)
        set_rates = self.products(rates * repair_times) * repair_rates
        set_times = self.products(repair_times / repair_times[::-1]) / repair_rates[::-1]
        rate = set_rates.sum(axis=1)
        if len(self.sizes) == 1:  # No OR.
            return rate, set_times[:, 0]
        return rate, (set_rates * set_times).sum(axis=1) / rate[::-1]
