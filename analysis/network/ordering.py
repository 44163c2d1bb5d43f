"""Chooses the order in which edges are decided. The work grows exponentially with the frontier that it leaves."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from analysis.network.graph import SOURCE, Graph, Link, Neighbours, distances, either_way, neighbours

MAX_ELIMINATED_DEGREE = 16


def ordered(graph: Graph) -> Graph:
    """The graph with its links in the most promising of some dozens of orders."""
    if not graph.links:
        return graph
    _, starts, ends, two_way = np.array(graph.links).T
    arcs = np.array([(at, *arc) for at, link in enumerate(graph.links) for arc in link.arcs]).T
    inner = ~np.isin(starts, (SOURCE, graph.sink)) & ~np.isin(ends, (SOURCE, graph.sink))
    one_way_share = float(1 - two_way[inner].mean()) if inner.any() else 0

    def link_orders() -> Iterator[np.ndarray]:
        for nodes in _node_orders(graph):
            place = np.zeros(graph.sink + 1, dtype=int)
            place[nodes] = range(len(nodes))
            early, late = np.sort([place[starts], place[ends]], axis=0)
            for order in (np.lexsort((early, late)), np.lexsort((late, early))):
                yield from (order, order[::-1])

    best = min(link_orders(), key=lambda order: _cost(order, arcs, graph.sink, one_way_share))
    return graph._replace(links=[graph.links[at] for at in best])


def _cost(order: np.ndarray, arcs: np.ndarray, sink: int, one_way_share: float) -> float:
    """The logarithm of a rough count of states: a bit for each way into or out of what has been decided."""
    steps, (links, tails, heads) = len(order), arcs
    when = np.argsort(order)[links]
    first = np.full(sink + 1, steps)
    for nodes in (tails, heads):
        np.minimum.at(first, nodes, when)

    def waiting(nodes: np.ndarray) -> np.ndarray:
        last = np.zeros(sink + 1, dtype=int)
        np.maximum.at(last, nodes, when)
        held = first < last
        return np.cumsum(np.bincount(first[held], minlength=steps) - np.bincount(last[held], minlength=steps))

    exits, entries = waiting(tails), waiting(heads)
    # One-way edges can join entries to exits in many more patterns than two-way edges can.
    return float(np.logaddexp2.reduce(exits + entries + one_way_share * np.minimum(exits, entries)))


def _node_orders(graph: Graph) -> Iterator[list[int]]:
    around = either_way(graph.links)
    thin_first = {node: sorted(others, key=lambda other: len(around[other])) for node, others in around.items()}
    starts = [SOURCE, graph.sink]
    for at in range(4):  # The node farthest from another lies on the rim, where a sweep is best begun.
        starts.append(list(distances(thin_first, starts[at]))[-1])
    for start in dict.fromkeys(starts):
        yield list(distances(thin_first, start))
        yield _greedy(thin_first, start, newest_first=False)
        yield _greedy(thin_first, start, newest_first=True)
    yield from _downstream(graph.links)
    yield from _inside_out(around, graph.sink)


def _inside_out(around: Neighbours, sink: int) -> Iterator[list[int]]:
    """Finishes each nested block before the next, as series and parallel structures need.

    Nodes are eliminated by least degree. Each then comes straight after those that hang from it, the largest lot first.
    """
    joined = {node: set(others) for node, others in around.items()}
    queue = sorted((len(others), node) for node, others in joined.items())
    bags: dict[int, set[int]] = {}
    while queue:
        degree, node = heapq.heappop(queue)
        if node in bags or node in (SOURCE, sink) or degree != len(joined[node]):
            continue
        if degree > MAX_ELIMINATED_DEGREE:
            return
        bags[node] = joined[node]
        for other in bags[node]:
            joined[other] |= bags[node]
            joined[other] -= {node, other}
            heapq.heappush(queue, (len(joined[other]), other))
    rank = {node: at for at, node in enumerate([*bags, sink, SOURCE])}
    lots: dict[int, list[list[int]]] = {node: [] for node in rank}
    for node, bag in (bags | {sink: {SOURCE}}).items():
        lot = [each for earlier in sorted(lots.pop(node), key=len, reverse=True) for each in earlier]
        lots[min(bag, key=rank.__getitem__)].append([*lot, node])
    yield [*(node for lot in lots[SOURCE] for node in lot), SOURCE]


def _greedy(around: Neighbours, start: int, *, newest_first: bool) -> list[int]:
    """Takes next the node that widens the frontier least."""
    unplaced = {node: set(others) for node, others in around.items()}
    closes: Counter[int] = Counter()  # How many placed nodes wait for this one alone.
    placed: dict[int, None] = {}
    met: dict[int, int] = {}
    ticket = count(0, -1 if newest_first else 1)
    queue = [(0, 0, 0, start)]
    while queue:
        if (node := heapq.heappop(queue)[-1]) in placed:
            continue
        placed[node] = None
        changed = [other for other in around[node] if other not in placed]
        for other in around[node]:
            unplaced[other].discard(node)
        for other in (node, *around[node]):
            if other in placed and len(unplaced[other]) == 1:
                closes.update(unplaced[other])
                changed += unplaced[other]
        for other in changed:
            ties = len(unplaced[other]) - len(around[other])
            growth = bool(unplaced[other]) - closes[other]
            heapq.heappush(queue, (growth, ties, met.setdefault(other, next(ticket)), other))
    return list(placed)


def _downstream(links: Sequence[Link]) -> Iterator[list[int]]:
    """Without cycles, two orders in which every edge runs forwards, so that a state is only the nodes reached."""
    onward = neighbours(arc for link in links for arc in link.arcs)
    for take in (0, -1):
        awaited = Counter(end for ends in onward.values() for end in ends)
        order, ready = [], [SOURCE]
        while ready:
            order.append(ready.pop(take))
            awaited.subtract(onward[order[-1]])
            ready += [end for end in onward[order[-1]] if not awaited[end]]
        if not awaited.total():
            yield order
