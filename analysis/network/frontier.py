"""Builds a decision diagram from the top down, a part at a time, merging the states that have the same future.

A state says only how the frontier is joined up: the nodes that have both decided and undecided edges.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.decision_diagrams.diagram import Diagram
from analysis.network.graph import SOURCE, Graph
from analysis.study import Checkpoint

MAX_STATES = 16_000_000
MAX_LAYER_BYTES = 40_000_000
MAX_WIDTH = 64
TOP = -1  # The key of a diagram's root. Parts count from 0.
OPEN = 2  # Beside the outcomes 0 and 1.
ENTER, LEAVE = 1, 2

States = NDArray[Any]  # A column for each state.
Outcomes = NDArray[np.int8]


class TooLarge(Exception):
    """Its text is the reason, for the reader."""


class Step(NamedTuple):
    """Decides one part. Nodes are known by their slots in a state, which are used again once a node is finished.

    For an edge, `slots` are its start and end, and `ways` say whether undecided edges can still ENTER or LEAVE each.
    For a node, `slots` is that node, which is decided before its edges. `fresh` are perfect nodes met at this step.
    """

    part: int
    slots: tuple[int, ...]
    two_way: bool = False
    ways: tuple[int, ...] = ()
    fresh: tuple[int, ...] = ()


class Schedule(NamedTuple):
    """The source keeps slot 0 and the sink slot 1 throughout."""

    steps: list[Step]
    width: int


def schedule(graph: Graph) -> Schedule:
    entering = Counter(end for link in graph.links for _, end in link.arcs)
    leaving = Counter(start for link in graph.links for start, _ in link.arcs)
    slot_of, width = {SOURCE: 0, graph.sink: 1}, 2
    free: list[int] = []
    steps = [Step(graph.failing[node], (slot,)) for node, slot in slot_of.items() if node in graph.failing]
    for link in graph.links:
        ends, fresh = (link.start, link.end), []
        for node in (node for node in ends if node not in slot_of):
            slot_of[node] = free.pop() if free else width
            width = max(width, slot_of[node] + 1)
            if node in graph.failing:
                steps.append(Step(graph.failing[node], (slot_of[node],)))
            else:
                fresh.append(slot_of[node])
        leaving.subtract(start for start, _ in link.arcs)
        entering.subtract(end for _, end in link.arcs)
        slots = tuple(slot_of[node] for node in ends)
        ways = tuple(ENTER * bool(entering[node]) | LEAVE * bool(leaving[node]) for node in ends)
        steps.append(Step(link.part, slots, link.two_way, ways, tuple(fresh)))
        free += [slot for slot, way in zip(slots, ways, strict=True) if not way and slot > 1]
    if width > MAX_WIDTH:
        raise TooLarge(f"the network is too densely meshed: more than {MAX_WIDTH} nodes must be followed at once")
    return Schedule(steps, width)


def grow(
    steps: Sequence[Step],
    states: States,
    decide: Callable[[Step, States], tuple[States, Outcomes]],
    max_states: int,
    checkpoint: Checkpoint,
) -> Diagram:
    """`decide` gives every state's low successor, then every state's high one, with their outcomes."""
    layers: list[NDArray[np.int32]] = []
    total = 0
    for step in steps:
        checkpoint()
        total += states.shape[1]
        if total > max_states or states.nbytes > MAX_LAYER_BYTES:
            raise TooLarge(f"the network is too densely meshed: the calculation was stopped at {total:,} states")
        states, outcomes = decide(step, states)
        children, going_on = outcomes.astype(np.int32), np.flatnonzero(outcomes == OPEN)
        states, numbers = _distinct(states.take(going_on, axis=1))
        children[going_on] += numbers
        layers.append(children.reshape(2, -1))
    assert not states.size
    return _deepest_first(steps, layers, total)


def _distinct(states: States) -> tuple[States, NDArray[np.int32]]:
    """Sorts by a hash for speed, but compares whole states, so a collision costs a spare node and no error."""
    keys = np.zeros(states.shape[1], dtype=np.uint64)
    for row in states:
        keys += row
        keys *= np.uint64(0x9E3779B97F4A7C15)
    order = np.argsort(keys)
    states = states.take(order, axis=1)
    is_new = np.ones(len(order), dtype=bool)
    is_new[1:] = (states[:, 1:] != states[:, :-1]).any(axis=0)
    numbers = np.empty(len(order), dtype=np.int32)
    numbers[order] = np.cumsum(is_new, dtype=np.int32) - 1
    return states.compress(is_new, axis=1), numbers


def _deepest_first(steps: Sequence[Step], layers: list[NDArray[np.int32]], total: int) -> Diagram:
    branches: Any = np.empty((2, 2 + total), dtype=np.int32)
    branches[:, :2] = 0, 1
    places, start, below = {}, 2, 2
    for step, layer in zip(reversed(steps), _emptied(layers), strict=True):
        if size := layer.shape[1]:
            places[step.part] = slice(start, start + size)
            branches[:, places[step.part]] = np.where(layer < OPEN, layer, layer + (below - OPEN))
            below, start = start, start + size
    return Diagram(high=branches[1], low=branches[0], layers=places, roots={TOP: below})


def _emptied(layers: list[NDArray[np.int32]]) -> Iterator[NDArray[np.int32]]:
    while layers:
        yield layers.pop()
