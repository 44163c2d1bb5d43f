"""The part of a network that can bear on its reliability, in numbers instead of names."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from analysis.network.model import Network

SOURCE = 0
Neighbours = Mapping[int, Sequence[int]]


class Link(NamedTuple):
    part: int
    start: int
    end: int
    two_way: bool

    @property
    def arcs(self) -> list[tuple[int, int]]:
        return [(self.start, self.end), (self.end, self.start)][: 1 + self.two_way]


class Graph(NamedTuple):
    """`links` is empty if the sink cannot be reached. `failing` gives the part of each node that can fail."""

    sink: int
    links: list[Link]
    failing: dict[int, int]


def graph_of(network: Network) -> Graph:
    number = {name: index for index, name in enumerate(network.node_names)}
    sink = number[network.sink]
    links = [Link(at, number[edge.start], number[edge.end], edge.two_way) for at, edge in enumerate(network.edges)]
    failing = {number[part.name]: at for at, part in enumerate(network.parts) if at >= len(links)}
    return Graph(sink, _without_side_branches(_passable(links, sink), sink), failing)


def neighbours(arcs: Iterable[tuple[int, int]]) -> Neighbours:
    found: dict[int, dict[int, None]] = defaultdict(dict)
    for start, end in arcs:
        found[start][end] = None
    return defaultdict(list, {node: list(ends) for node, ends in found.items()})


def either_way(links: Iterable[Link]) -> Neighbours:
    return neighbours(arc for link in links for arc in ((link.start, link.end), (link.end, link.start)))


def distances(onward: Neighbours, start: int) -> dict[int, int]:
    """The nodes that can be reached, in breadth-first order."""
    found, queue = {start: 0}, [start]
    for node in queue:
        for other in onward[node]:
            if other not in found:
                found[other] = found[node] + 1
                queue.append(other)
    return found


def _passable(links: list[Link], sink: int) -> list[Link]:
    """No path enters the source, leaves the sink, or uses an arc that lies on no walk between them."""
    arcs = [arc for link in links for arc in link.arcs if arc[0] not in (arc[1], sink) and arc[1] != SOURCE]
    ahead = distances(neighbours(arcs), SOURCE)
    behind = distances(neighbours((end, start) for start, end in arcs), sink)
    useful = {(start, end) for start, end in arcs if start in ahead and end in behind}
    ways = ((link.part, [arc for arc in link.arcs if arc in useful]) for link in links)
    return [Link(part, *own[0], len(own) == 2) for part, own in ways if own]


def _without_side_branches(links: list[Link], sink: int) -> list[Link]:
    """Drops what hangs from a single node, found by low points: a path that went in could not come out."""
    around = either_way(links)
    # The search starts as if along an edge from the source to the sink.
    entered, low = {SOURCE: 0, sink: 1}, {SOURCE: 0, sink: 0}
    parent: dict[int, int] = {}
    stack = [(sink, iter(around[sink]))]
    while stack:
        node, others = stack[-1]
        if (other := next(others, None)) is None:
            stack.pop()
            if stack:
                low[parent[node]] = min(low[parent[node]], low[node])
        elif other in entered:
            low[node] = min(low[node], entered[other])
        else:
            entered[other] = low[other] = len(entered)
            parent[other] = node
            stack.append((other, iter(around[other])))
    kept = {SOURCE, sink}
    for node, above in parent.items():
        if above in kept and low[node] < entered[above]:
            kept.add(node)
    return [link for link in links if link.start in kept and link.end in kept]
