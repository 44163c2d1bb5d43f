"""The factors' paths, and each state's progress integrated along them. Progress 1 is the whole of a state.

A block's histories lie end to end on one long calendar, with every factor redrawn where a history starts.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.inference.engine import RuleSystem
from analysis.inference.terms import Floats
from analysis.maintenance.ageing import Ageing
from analysis.maintenance.distributions import Discrete
from analysis.maintenance.model import Factor, MaintenanceModel
from analysis.study import Checkpoint

Indices = NDArray[np.intp]
Seed = tuple[int, ...]
LEVELS = 2**14


def generator(seed: Seed, *stream: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed[0], spawn_key=(*seed[1:], *stream))))


def where(flags: NDArray[np.bool_]) -> Indices:
    """As `np.flatnonzero`, whose wrappers show in a loop that calls it thousands of times."""
    return flags.nonzero()[0]


class Edges:
    """Rising values from 0, with a guide table that finds the stretch holding a value in a few steps."""

    def __init__(self, values: Floats) -> None:
        self.values = values

    @cached_property
    def _guide(self) -> tuple[float, Indices]:
        scale = len(self.values) / self.values[-1]
        cells = np.multiply(self.values[1:-1], scale, out=np.empty(len(self.values) - 2, np.intp), casting="unsafe")
        cells += 1
        guide = np.bincount(cells, minlength=len(self.values) + 2)
        return scale, guide.cumsum(out=guide)

    def find(self, wanted: Floats) -> Indices:
        """For values from 0 up to, but not including, the last."""
        scale, guide = self._guide
        ends = self.values[1:]
        found = guide.take((wanted * scale).astype(np.intp))
        found += ends.take(found) <= wanted
        behind = where(ends.take(found) <= wanted)
        further, wanted = found.take(behind) + 1, wanted.take(behind)
        for _ in range(2):
            further += ends.take(further) <= wanted
        crowded = where(ends.take(further) <= wanted)
        further[crowded] = ends.searchsorted(wanted.take(crowded), side="right")
        found[behind] = further
        return found


class Path(NamedTuple):
    """From each time until the next, the factor has the value at that level."""

    times: Edges
    levels: NDArray[np.integer]


@dataclass(frozen=True)
class Progress:
    times: Edges
    rates: Floats
    totals: Edges

    def at(self, times: Floats) -> Floats:
        stretch = self.times.find(times)
        return self.totals.values.take(stretch) + (times - self.times.values.take(stretch)) * self.rates.take(stretch)

    def when(self, totals: Floats) -> Floats:
        stretch = self.totals.find(totals)
        return self.times.values.take(stretch) + (totals - self.totals.values.take(stretch)) / self.rates.take(stretch)


class Environment:
    """Draws the factors, and infers from them the progress that each state but the last makes in a unit of time."""

    def __init__(self, model: MaintenanceModel, crisp: bool | None = None) -> None:
        self.model = model
        self.held = model.held_factors()
        ageing = Ageing.of(model)
        self.systems = [ageing.system(state, crisp) for state in range(len(model.states) - 1)]
        self.drivers = [tuple(name for name in each.used_inputs if name not in self.held) for each in self.systems]
        self.changing = sorted({name for names in self.drivers for name in names})
        self._tables: dict[int, Floats] = {}

    def changes(self, names: tuple[str, ...]) -> float:
        """How many stretches of constant values a history has, on average."""
        gaps = (self.model.factors[name].mean_time_between_changes or math.inf for name in names)
        return sum(1 + self.model.mission_time / gap for gap in gaps)

    def draw(self, seed: Seed, histories: int, checkpoint: Checkpoint) -> list[Progress | float]:
        """For each state but the last, its progress, or its rate where that never changes."""
        # One history more, so that no look-up runs off the end.
        starts = np.arange(histories + 2, dtype=np.float64) * self.model.mission_time
        paths = {
            name: _path(self.model.factors[name], starts, generator(seed, 1, index, 0), generator(seed, 1, index, 1))
            for index, name in enumerate(self.changing)
        }
        drawn: list[Progress | float] = []
        for state, names in enumerate(self.drivers):
            checkpoint()
            if not names:
                drawn.append(float(self._table(state, checkpoint)[0]))
                continue
            if len(names) == 1 and (histories > 1 or self.changes(names) > LEVELS / 10):
                times, rates = paths[names[0]].times, self._table(state, checkpoint).take(paths[names[0]].levels)
            else:
                times = Edges(np.unique(np.concatenate([paths[name].times.values for name in names])))
                levels = {name: paths[name].levels[paths[name].times.find(times.values[:-1])] for name in names}
                rates = self._rates(self.systems[state], {n: self._values[n][levels[n]] for n in names}, checkpoint)
            totals = np.zeros(len(times.values))
            np.subtract(times.values[1:], times.values[:-1], out=totals[1:])
            totals[1:] *= rates
            totals.cumsum(out=totals)
            drawn.append(Progress(times, rates, Edges(totals)))
        return drawn

    def _rates(self, system: RuleSystem, values: dict[str, Floats], checkpoint: Checkpoint) -> Floats:
        return 1 / system.evaluate({**self.held, **values}, checkpoint).values

    @cached_property
    def _values(self) -> dict[str, Floats]:
        return {name: factor_levels(self.model.factors[name]) for name in self.changing}

    def _table(self, state: int, checkpoint: Checkpoint) -> Floats:
        """The state's rate at each level of its one changing factor."""
        if state not in self._tables:
            values = {name: self._values[name] for name in self.drivers[state]}
            self._tables[state] = self._rates(self.systems[state], values, checkpoint)
        return self._tables[state]


def factor_levels(factor: Factor) -> Floats:
    """A continuous factor takes `LEVELS` equally likely values: its distribution is right to 1 / (2 `LEVELS`)."""
    if isinstance(factor.distribution, Discrete):
        return np.array(factor.distribution.values)
    return factor.distribution.quantile((np.arange(LEVELS) + 0.5) / LEVELS)


def _path(factor: Factor, starts: Floats, for_times: np.random.Generator, for_values: np.random.Generator) -> Path:
    gap = factor.mean_time_between_changes or math.inf
    expected = starts[-1] / gap
    batch = int(expected + 4 * math.sqrt(expected)) + 8
    changes = for_times.standard_exponential(batch)
    changes.cumsum(out=changes)
    changes *= gap
    while changes[-1] < starts[-1]:
        changes = np.append(changes, changes[-1] + gap * for_times.standard_exponential(batch).cumsum())
    changes = changes[: changes.searchsorted(starts[-1])]
    times = np.insert(changes, changes.searchsorted(starts), starts)
    count = len(times) - 1
    if isinstance(factor.distribution, Discrete):
        return Path(Edges(times), factor.distribution.positions(for_values.random(count)))
    # Four levels from each 64 random bits, several times as fast as `integers`.
    bits = for_values.bit_generator.random_raw(count // 4 + 1).astype("<u8", copy=False).view("<u2")
    return Path(Edges(times), bits[:count] & (LEVELS - 1))
