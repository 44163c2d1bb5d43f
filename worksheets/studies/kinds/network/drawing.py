"""A network as a diagram. It takes the document as JSON data, and draws what it can of an unfinished one."""

from collections.abc import Mapping, Sequence
from typing import Any

from analysis.network.model import MAX_COORDINATE, MAX_EDGES, MAX_NODES
from worksheets.charts.diagram import Diagram, Edge, Highlight, Node
from worksheets.charts.text import shorten
from worksheets.studies.kinds.network.layout import places, routes

Fields = Mapping[str, Any]
CAPTION = (
    "A dashed edge or a diamond node, marked “?”, is indeterminate. An edge with no arrow works both ways. "
    "A figure is a reliability, or after λ a failure rate."
)
MARK_LENGTH = 4


def diagram(document: Fields, highlights: Sequence[Highlight] = ()) -> Diagram:
    """A node's id is its name. A part's tag is its name too, and a perfect node has none."""
    edges = [edge for edge in _entries(document, "edges", MAX_EDGES) if _name(edge, "from") and _name(edge, "to")]
    listed = {_name(node, "name"): node for node in _entries(document, "nodes", MAX_NODES) if _name(node, "name")}
    names = list(dict.fromkeys([*(_name(edge, key) for edge in edges for key in ("from", "to")), *listed]))
    if not names:
        return Diagram(title="The network", caption=CAPTION, nodes=[], edges=[])
    number = {name: at for at, name in enumerate(names)}
    ends = [(number[_name(edge, "from")], number[_name(edge, "to")]) for edge in edges]
    given = {number[name]: (node["x"], node["y"]) for name, node in listed.items() if _is_placed(node)}
    source, sink = _name(document, "source"), _name(document, "sink")
    points = places(len(names), ends, number.get(source, 0), number.get(sink, len(names) - 1), given)
    roles = {source: "source", sink: "sink"}
    nodes = [_node(name, listed.get(name, {}), roles.get(name, ""), *points[number[name]]) for name in names]
    return Diagram(
        title="The network",
        caption=CAPTION,
        nodes=sorted(nodes, key=lambda node: node.id != source),
        edges=list(map(_edge, edges, routes(points, ends))),
        highlights=highlights,
    )


def _node(name: str, node: Fields, role: str, x: float, y: float) -> Node:
    is_short, figure = len(name) <= MARK_LENGTH, _figure(node)
    return Node(
        id=name,
        x=x,
        y=y,
        shape="diamond" if node.get("indeterminate") is True else "circle",
        mark=name if is_short else "",
        title="" if is_short else name,
        note=" · ".join(filter(None, [role, figure])),
        tag=name if figure else "",
    )


def _edge(edge: Fields, points: Sequence[tuple[float, float]]) -> Edge:
    return Edge(
        points=points,
        arrow=edge.get("two_way") is not True,
        label=" · ".join(filter(None, [shorten(_name(edge, "name"), 14), _figure(edge)])),
        tag=_name(edge, "name"),
        dashed=edge.get("indeterminate") is True,
    )


def _figure(part: Fields) -> str:
    if part.get("indeterminate") is True:
        return "?"
    if _is_number(part.get("failure_rate")):
        return f"λ {part['failure_rate']:g}"
    return f"{part['reliability']:.15g}" if _is_number(part.get("reliability")) else ""


def _entries(document: Fields, key: str, most: int) -> list[Fields]:
    entries = document.get(key)
    return [entry for entry in entries[:most] if isinstance(entry, Mapping)] if isinstance(entries, list) else []


def _name(fields: Fields, key: str) -> str:
    value = fields.get(key)
    return value.strip() if isinstance(value, str) else ""


def _is_number(value: Any, most: float = 1e300) -> bool:
    return isinstance(value, int | float) and abs(value) <= most


def _is_placed(node: Fields) -> bool:
    return all(_is_number(node.get(axis), MAX_COORDINATE) for axis in "xy")
