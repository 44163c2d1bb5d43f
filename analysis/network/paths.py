"""All minimal paths as a zero-suppressed diagram: Knuth's Simpath, extended to one-way edges and failing nodes.

The chosen edges form stretches of a path. A state has two rows for each slot: the node at the other end of the stretch
that ends here, and the ways in which the path may go on from here. An imagined edge from the sink to the source makes
a whole path a cycle.
"""

import numpy as np

from analysis.decision_diagrams.diagram import Diagram
from analysis.network.frontier import ENTER, LEAVE, OPEN, TOP, Outcomes, States, Step, grow, schedule
from analysis.network.graph import Graph
from analysis.study import Checkpoint

MAX_STATES = 4_000_000
NO_PATH, PATH = 0, 1
BOTH = ENTER | LEAVE
OWED = 4  # Among the ways: the path must still pass here. A finished node has no ways, and is its own mate.


def path_diagram(graph: Graph, checkpoint: Checkpoint) -> Diagram:
    """Raises `TooLarge`."""
    if not graph.links:
        return Diagram(np.arange(2), np.arange(2), {}, {TOP: NO_PATH})
    steps, width = schedule(graph)
    mates, ways = [1, 0, *range(2, width)], [LEAVE | OWED, ENTER | OWED] + [0] * (width - 2)
    return _without_dead_ends(
        grow(steps, np.array(mates + ways, dtype=np.uint8)[:, None], _decide, MAX_STATES, checkpoint)
    )


def _without_dead_ends(diagram: Diagram) -> Diagram:
    """Zero suppression: a node whose high branch holds no path gives way to its low branch."""
    becomes = np.arange(len(diagram.high))
    high, low, layers, size = [becomes[:2]], [becomes[:2]], {}, 2
    for part, at in diagram.layers.items():
        with_it, without = becomes[diagram.high[at]], becomes[diagram.low[at]]
        kept = with_it != NO_PATH
        becomes[at] = np.where(kept, size - 1 + np.cumsum(kept), without)
        high.append(with_it[kept])
        low.append(without[kept])
        layers[part] = slice(size, size := size + len(high[-1]))
    return Diagram(np.concatenate(high), np.concatenate(low), layers, {TOP: int(becomes[diagram.roots[TOP]])})


def _decide(step: Step, states: States) -> tuple[States, Outcomes]:
    width, size = len(states) // 2, states.shape[1]
    for slot in step.fresh:
        states[width + slot] = BOTH
    both = np.concatenate((states, states), axis=1)
    mates, ways = both[:width], both[width:]
    outcomes = np.full(2 * size, OPEN, dtype=np.int8)
    if len(step.slots) == 1:
        if (slot := step.slots[0]) < 2:
            outcomes[:size] = NO_PATH
        else:
            ways[slot, size:] = BOTH | OWED
        return both, outcomes

    outcomes[size:] = _join(step, mates[:, size:], ways[:, size:])
    for slot, left in zip(step.slots, step.ways, strict=True):
        possible = ways[slot] & left
        stuck = np.where(mates[slot] == slot, possible != BOTH, possible == 0)
        outcomes[stuck & (ways[slot] >= OWED) & (outcomes == OPEN)] = NO_PATH
        ways[slot, stuck] = 0
    return both, outcomes


def _join(step: Step, mates: States, ways: States) -> Outcomes:
    """Adds the edge to every state that can take it."""
    start, end = step.slots
    forwards = (ways[start] & LEAVE != 0) & (ways[end] & ENTER != 0)
    backwards = (ways[end] & LEAVE != 0) & (ways[start] & ENTER != 0) & step.two_way
    fits, closes = forwards | backwards, mates[start] == end
    outcomes = np.where(fits & ~closes, OPEN, NO_PATH).astype(np.int8)
    closing = np.flatnonzero(fits & closes)
    outcomes[closing[(ways[:, closing] >= OWED).sum(axis=0) == 2]] = PATH

    at = np.flatnonzero(outcomes == OPEN)
    first, last, forwards, backwards = mates[start, at], mates[end, at], forwards[at], backwards[at]
    for slot in step.slots:
        mates[slot], ways[slot] = slot, 0
    mates[first, at], ways[first, at] = last, OWED | ENTER * forwards | LEAVE * backwards
    mates[last, at], ways[last, at] = first, OWED | LEAVE * forwards | ENTER * backwards
    return outcomes
