"""What is allowed in a network but is probably a slip."""

from collections.abc import Iterator

from analysis.documents import quoted
from analysis.network.graph import Graph
from analysis.network.model import Network

MAX_NAMED = 10


def warnings_of(network: Network, graph: Graph) -> Iterator[str]:
    """A misspelt node or a reversed edge gives a valid network with the wrong answer, and shows only here."""
    if not graph.links:
        yield (
            f"The sink {quoted(network.sink)} cannot be reached from the source {quoted(network.source)}, so the "
            "reliability is 0. Check the names of the nodes and the direction of the edges."
        )
        return
    used = {link.part for link in graph.links}
    if idle := [edge.name for at, edge in enumerate(network.edges) if at not in used]:
        yield f"These edges lie on no path from source to sink, and change nothing: {_some(idle)}."
    ends = {name for edge in network.edges for name in (edge.start, edge.end)}
    if alone := [node.name for node in network.nodes if node.name not in ends]:
        yield f"These nodes have no edge, and change nothing: {_some(alone)}."


def _some(names: list[str]) -> str:
    more = f" and {len(names) - MAX_NAMED:,} more" if len(names) > MAX_NAMED else ""
    return ", ".join(map(quoted, names[:MAX_NAMED])) + more
