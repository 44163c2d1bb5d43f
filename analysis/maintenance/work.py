"""How much work a model is, and its division into chunks and blocks. Both depend on the document alone.

Work is counted in events. One event is about 30 ns: a change of a factor, or one state of one spell of one lane.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from analysis.documents import Problem
from analysis.maintenance.ageing import Ageing
from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.paths import LEVELS, Environment

MAX_EVENTS = 100_000_000_000
MAX_STORED_BYTES = 1_000_000_000  # Of all chunks' parts.
MAX_SPELLS = 20_000  # In one history.
MAX_CHANGES = 1_000_000  # In one history, counted once for each state that they bear on.
MAX_EVENTS_IN_HISTORY = 100_000_000
CHUNK_EVENTS = 16_000_000
BLOCK_LANES = 32_768
BLOCK_CHANGES = 600_000
OPERATIONS_IN_EVENT = 40
STEP_EVENTS = 1_000  # NumPy's overhead for one state of one spell, however few lanes there are.


class Share(NamedTuple):
    """A chunk's histories, as the sizes of its blocks."""

    number: int
    blocks: list[int]


class Workload:
    def __init__(self, model: MaintenanceModel) -> None:
        self.model = model
        environment = Environment(model)
        columns, passes = len(model.inspection_intervals) + 1, 1 + len(model.states) / 2
        self.failures = model.mission_time / (model.actions.failure.duration + _shortest_life(model))
        inspections = [model.mission_time / interval for interval in model.inspection_intervals]
        self.inspections = max(inspections)
        self.changes = inference = tables = 0.0
        for system, names in zip(environment.systems, environment.drivers, strict=True):
            cost = system.cost / OPERATIONS_IN_EVENT + 2 * len(names) if names else 0
            self.changes += environment.changes(names)
            inference += environment.changes(names) * cost * (len(names) > 1)
            tables += LEVELS * cost * (len(names) == 1)
        outcomes = len(model.repair.outcomes) / 20 if model.repair else 0
        spells = sum(inspections) + columns * (self.failures + 1)
        self.per_history = self.changes + inference + spells * (passes + outcomes) + columns**2 / 10
        per_block = (self.inspections + 2 * self.failures + 2) * (passes + 2) * STEP_EVENTS
        room = max(CHUNK_EVENTS - per_block, CHUNK_EVENTS / 2)
        self.block = max(
            1, int(min(BLOCK_LANES / columns, BLOCK_CHANGES / (self.changes + 1), room / self.per_history))
        )
        self._block_events = per_block + self.block * self.per_history
        self._blocks_in_chunk = max(1, int(CHUNK_EVENTS / self._block_events))
        self._tables = tables
        self.part_bytes = 22 * columns * (columns + 10) + 11 * columns * (model.time_bins + len(model.states))

    def chunks(self, trials: int, runs: int = 1) -> int:
        """`runs` is how many times each history is simulated."""
        return -(-trials // self._in_chunk(runs))

    def share(self, trials: int, index: int, runs: int = 1) -> Share:
        histories = min(self._in_chunk(runs), trials - index * self._in_chunk(runs))
        return Share(index, [min(self.block, histories - first) for first in range(0, histories, self.block)])

    def events(self, trials: int, runs: int = 1) -> float:
        unused = (-trials % self.block) * self.per_history
        return runs * (
            -(-trials // self.block) * self._block_events - unused + self.chunks(trials, runs) * self._tables
        )

    def problems(self) -> Iterator[Problem]:
        """What makes even one history too long."""
        model = self.model
        if self.inspections > MAX_SPELLS:
            yield Problem(
                ("inspection_intervals", model.inspection_intervals.index(min(model.inspection_intervals))),
                f"This gives over {MAX_SPELLS:,} inspections in one mission. "
                f"Give at least {model.mission_time / MAX_SPELLS:g}, or shorten the mission.",
            )
        if self.failures > MAX_SPELLS:
            rates = [state.failure_rate for state in model.states]
            yield Problem(
                ("states", rates.index(max(rates)), "failure_rate"),
                f"The component could fail over {MAX_SPELLS:,} times in one mission. Check the failure rates and "
                "transition times, or shorten the mission.",
            )
        if self.changes > MAX_CHANGES or (self.changes and self.per_history > MAX_EVENTS_IN_HISTORY):
            environment = Environment(model)
            busiest = max(environment.changing, key=lambda name: environment.changes((name,)))
            yield Problem(
                ("factors", busiest, "mean_time_between_changes"),
                f"The factors change too often: one mission may take {MAX_CHANGES:,} changes over all states, and "
                f"{MAX_EVENTS_IN_HISTORY:,} events. Lengthen this time, or shorten the mission.",
            )

    def _in_chunk(self, runs: int) -> int:
        return self.block * max(1, self._blocks_in_chunk // runs)


def _shortest_life(model: MaintenanceModel) -> float:
    """A low estimate of a new component's mean life: the time that it works before it can reach some state."""
    ageing = Ageing.of(model)
    life = reached = rate = 0.0
    for index, state in enumerate(model.states):
        rate = max(rate, state.failure_rate, 1e-100)
        reached += ageing.shortest_time(index) if index < len(model.states) - 1 else math.inf
        life = max(life, -math.expm1(-rate * reached) / rate)
    return max(life, 1) if model.clock == "operations" else life
