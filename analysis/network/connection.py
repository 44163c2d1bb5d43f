"""The diagram of whether the sink is cut off from the source, and the reliability read from it. No path is listed.

A state has a row for each slot: the bits of the frontier nodes that can be reached from that node by working parts.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from analysis.decision_diagrams.diagram import Chances, Diagram
from analysis.network.frontier import ENTER, LEAVE, MAX_STATES, OPEN, TOP, Outcomes, States, Step, grow, schedule
from analysis.network.graph import Graph
from analysis.network.model import Network, State
from analysis.study import Checkpoint

CONNECTED, CUT_OFF = 0, 1
SINK_BIT = 2
_CERTAIN = {"working": (0.0, 1.0), "failed": (1.0, 0.0), "indeterminate": None}


def failure_diagram(graph: Graph, checkpoint: Checkpoint, max_states: int = MAX_STATES) -> Diagram:
    """True when the network has failed, with a high branch for a failed part. Raises `TooLarge`."""
    if not graph.links:
        return Diagram(np.arange(2), np.arange(2), {}, {TOP: CUT_OFF})
    steps, width = schedule(graph)
    start = np.zeros((width, 1), dtype=np.min_scalar_type(2**width - 1))
    start[:2, 0] = 1, SINK_BIT
    return grow(steps, start, _decide, max_states, checkpoint)


def _decide(step: Step, states: States) -> tuple[States, Outcomes]:
    size, bit = states.shape[1], states.dtype.type
    for slot in step.fresh:
        states[slot] = 1 << slot
    both = np.concatenate((states, states), axis=1)
    working, failed = both[:, :size], both[:, size:]
    if len(step.slots) == 1:
        [slot] = step.slots
        working[slot], failed[slot] = 1 << slot, 0
    else:
        for start, end in (step.slots, step.slots[::-1])[: 1 + step.two_way]:
            working |= (working >> start & 1) * working[end]
        for slot, ways in zip(step.slots, step.ways, strict=True):
            if not ways & ENTER and slot != 0:
                both[slot] = 0
            if not ways & LEAVE and slot != 1:
                both &= ~bit(1 << slot)
        # Forgetting what can no longer matter is what lets states merge.
        others = working[1:]
        others &= ~working[0]
        np.copyto(others, bit(SINK_BIT), where=others & SINK_BIT != 0)
    outcomes = np.full(2 * size, OPEN, dtype=np.int8)
    outcomes[(both[0] == 0) | (np.bitwise_or.reduce(both, axis=0) & SINK_BIT == 0)] = CUT_OFF
    outcomes[both[0] & SINK_BIT != 0] = CONNECTED
    return both, outcomes


class Bound(NamedTuple):
    """Each part's chances of having failed and of working, with the indeterminate ones all set one way."""

    failed: list[float]
    working: list[float]

    def on(self, diagram: Diagram) -> Chances:
        return Chances(diagram, self.failed, self.working)


def bounds(network: Network, time: float | None, states: Mapping[str, State]) -> tuple[Bound, Bound]:
    """The lower and the upper, with the parts in `states` set as it says."""
    chances = [_CERTAIN[states[part.name]] if part.name in states else part.chances(time) for part in network.parts]

    def bound(unknown: tuple[float, float]) -> Bound:
        return Bound([(each or unknown)[0] for each in chances], [(each or unknown)[1] for each in chances])

    return bound((1, 0)), bound((0, 1))


def top_chances(diagram: Diagram, lower: Bound, upper: Bound) -> list[tuple[float, float]]:
    """The network's chances of having failed and of working, for each bound."""
    first = lower.on(diagram).of(TOP)
    return [first, first if upper == lower else upper.on(diagram).of(TOP)]
