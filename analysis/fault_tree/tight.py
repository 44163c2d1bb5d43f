"""The true extremes of the indices over a box of inputs.

Every index depends on the inputs through Λ = Σ λ and U = Σ λτ over the cut sets, which both rise in a straight line
with each input. So λ, MTTF, reliability and availability are extreme with all inputs low or all high, and τ and MTBF
on other corners. Expected failures can peak between corners, so their best corner is then improved on.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import product

import numpy as np

from analysis.fault_tree.lambda_tau import CutSets, Floats, extremes, index_value
from analysis.fault_tree.result import Index
from analysis.study import Checkpoint

MAX_ENUMERATED_EVENTS = 8  # 65,536 corners
MAX_RESTARTED_MEMBERS = 5000
MAX_MOVES = 60
NEGLIGIBLE = 1e-13
_ENDS = np.array([-1.0, 1.0])[:, None, None]
_STEPS = np.concatenate([_ENDS / 3**power for power in range(8)])


class _Point:
    def __init__(self, sets: CutSets, inputs: Floats) -> None:
        self.sets, self.inputs = sets, inputs
        self._odds = sets.products(inputs[0] * inputs[1])
        self._rates = self._odds * sets.sums(1 / inputs[1])
        self.rate, self.odds = self._rates.sum(), self._odds.sum()

    def value(self, index: Index, time: float) -> float:
        return index_value(index, self.rate, self.odds / self.rate, time)

    @cached_property
    def shares(self) -> tuple[Floats, Floats]:
        """The parts of Λ and of U that are proportional to each input."""
        sets, events = self.sets, self.inputs.shape[1]
        rates, odds = (np.bincount(sets.members, own.repeat(sets.sizes), events) for own in (self._rates, self._odds))
        return np.array([rates, np.maximum(rates - odds / self.inputs[1], 0)]), odds.astype(float)


def tight_bounds(sets: CutSets, low: Floats, high: Floats, times: Sequence[float], checkpoint: Checkpoint) -> Floats:
    """By [time, index, end]. Every bound is reached at some point of the box."""
    plain = [_Point(sets, np.array([rates[0], repairs[1]])) for rates, repairs in product((low, high), repeat=2)]
    points = list(plain)
    enumerated = low.shape[1] <= MAX_ENUMERATED_EVENTS
    corners = _Corners(sets, low, high) if enumerated else None
    goals: list[tuple[Index, float]] = [("repair_time", 0), ("mtbf", 0), *(("expected_failures", t) for t in times)]
    for index, time in goals:
        for sign in (-1, 1):
            checkpoint()
            if corners:
                starts = [corners.best(index, time, sign)]
            elif len(sets.members) <= MAX_RESTARTED_MEMBERS:
                starts = plain
            else:
                starts = [plain[int(np.argmax([sign * point.value(index, time) for point in plain]))]]
            points += [_climb(start, low, high, index, time, sign) for start in starts]
    rates, odds = np.array([(point.rate, point.odds) for point in points]).T
    return extremes(rates, odds / rates, times)


class _Corners:
    def __init__(self, sets: CutSets, low: Floats, high: Floats) -> None:
        self.sets = sets
        events = low.shape[1]
        is_high = (np.arange(2**events)[:, None] >> np.arange(events)) & 1
        self.rates, self.repair_times = (np.where(is_high, high[row], low[row]) for row in (0, 1))
        # Scaled, so that neither product alone can overflow.
        of_rates, of_times = sets.products(self.rates * low[1]), sets.products(self.repair_times / low[1])
        self.rate = np.einsum("ac,bc->ab", of_rates, of_times * sets.sums(1 / self.repair_times))
        self.repair_time = np.einsum("ac,bc->ab", of_rates, of_times) / self.rate

    def best(self, index: Index, time: float, sign: int) -> _Point:
        values = index_value(index, self.rate, self.repair_time, time)
        rates, repair_times = divmod(int(values.argmax() if sign > 0 else values.argmin()), len(values))
        return _Point(self.sets, np.array([self.rates[rates], self.repair_times[repair_times]]))


def _climb(point: _Point, low: Floats, high: Floats, index: Index, time: float, sign: int) -> _Point:
    """Moves every input that alone would gain, or the better half of them until together they do."""
    steps = (_STEPS if index == "expected_failures" else _ENDS) * (high - low)
    for _ in range(MAX_MOVES):
        now = sign * point.value(index, time)
        tried = np.clip(point.inputs + steps, low, high)
        change = tried / point.inputs - 1
        rate, odds = point.rate + change * point.shares[0], point.odds + change * point.shares[1]
        gains = sign * index_value(index, rate, odds / rate, time) - now
        targets = np.take_along_axis(tried, gains.argmax(axis=0)[None], axis=0).ravel()
        gain = gains.max(axis=0).ravel()
        movers = np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > NEGLIGIBLE * abs(now))]
        while len(movers):
            inputs = point.inputs.copy()
            inputs.flat[movers] = targets[movers]
            if sign * (moved := _Point(point.sets, inputs)).value(index, time) > now:
                point = moved
                break
            movers = movers[: len(movers) // 2]
        else:
            break
    return point
