"""A diagram of nodes and edges, already laid out, whoever draws it. Lengths are CSS pixels, and y runs down."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

# Drawn about their centre, from static/js/studies/diagram/shapes.json.
Shape = Literal["and", "or", "xor", "not", "circle", "house", "diamond", "triangle", "bar"]
RADIUS = 18
BOX_WIDTH, BOX_HEIGHT, BOX_GAP = 124, 56, 6


@dataclass(frozen=True, kw_only=True)
class Node:
    """`mark` is a few letters inside the shape. `title` and the quieter `note` stand where `words` says.

    `tag` is the name by which a highlight lights it. Several nodes and edges may share one.
    """

    id: str
    x: float
    y: float
    shape: Shape = "circle"
    mark: str = ""
    title: str = ""
    note: str = ""
    words: Literal["box", "below", "right"] = "below"
    tag: str = ""


@dataclass(frozen=True, kw_only=True)
class Edge:
    """A line through `points`, with any `arrow` at the last and its `label` halfway."""

    points: Sequence[tuple[float, float]]
    arrow: bool = False
    dashed: bool = False
    label: str = ""
    tag: str = ""


class Highlight(NamedTuple):
    label: str
    tags: Sequence[str]


@dataclass(frozen=True, kw_only=True)
class Diagram:
    """A report block. `caption` is also its text alternative. A page offers the `highlights` to choose from."""

    title: str
    caption: str
    nodes: Sequence[Node]
    edges: Sequence[Edge]
    highlights: Sequence[Highlight] = ()
