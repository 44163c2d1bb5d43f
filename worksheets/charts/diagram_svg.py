"""A diagram as SVG, for print. static/js/studies/diagram/ draws the same data on a page."""

import json
import math
import textwrap
from collections.abc import Iterator
from functools import cache

from fmea_site.paths import VENDOR_DIR
from worksheets.charts import svg_shapes as draw
from worksheets.charts.diagram import BOX_GAP, BOX_HEIGHT, BOX_WIDTH, RADIUS, Diagram, Edge, Node
from worksheets.charts.palette import LIGHT, Colour
from worksheets.charts.text import FONT_FAMILY, fit, shorten, text_width

_FONT_SIZE, _LINE_HEIGHT, _MARGIN = 10, 12.5, 8
_TEXT_WIDTH = BOX_WIDTH - 6


def diagram_svg(diagram: Diagram) -> tuple[str, float, float]:
    """The drawing, its width and its height."""
    corners = [corner for node in diagram.nodes for corner in _corners(node)]
    xs, ys = zip(*corners or [(0, 0)], *(point for edge in diagram.edges for point in edge.points), strict=True)
    left, top = min(xs) - _MARGIN, min(ys) - _MARGIN
    width, height = max(xs) + _MARGIN - left, max(ys) + _MARGIN - top
    marks = [mark for edge in diagram.edges for mark in _edge(edge)]
    marks += [mark for node in diagram.nodes for mark in _node(node)]
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:g} {top:g} {width:g} {height:g}" '
        f'font-family="{FONT_FAMILY}" font-size="{_FONT_SIZE}">{"".join(marks)}</svg>'
    )
    return drawing, width, height


@cache
def _shapes() -> dict[str, str]:
    shapes: dict[str, str] = json.loads((VENDOR_DIR.parent / "js/studies/diagram/shapes.json").read_bytes())
    return shapes


def _words_corner(node: Node) -> tuple[float, float]:
    return {
        "box": (node.x - BOX_WIDTH / 2, node.y - RADIUS - BOX_GAP - BOX_HEIGHT),
        "below": (node.x - BOX_WIDTH / 2, node.y + RADIUS + BOX_GAP),
        "right": (node.x + RADIUS + BOX_GAP, node.y - BOX_HEIGHT / 2),
    }[node.words]


def _corners(node: Node) -> Iterator[tuple[float, float]]:
    yield from ((node.x - RADIUS, node.y - RADIUS), (node.x + RADIUS, node.y + RADIUS))
    if node.title or node.note:
        left, top = _words_corner(node)
        yield from ((left, top), (left + BOX_WIDTH, top + BOX_HEIGHT))


def _edge(edge: Edge) -> Iterator[str]:
    yield draw.line(edge.points, "muted", 1.2, "5 4" if edge.dashed else "none")
    if edge.arrow:
        (from_x, from_y), (x, y) = edge.points[-2:]
        turn = math.degrees(math.atan2(y - from_y, x - from_x))
        yield f'<path d="M0 0L-9 4V-4Z" transform="translate({x:g} {y:g}) rotate({turn:g})" fill="{LIGHT["muted"]}"/>'
    if edge.label:
        before, after = edge.points[(len(edge.points) - 1) // 2], edge.points[len(edge.points) // 2]
        x, y, label = (before[0] + after[0]) / 2, (before[1] + after[1]) / 2, fit(edge.label, _TEXT_WIDTH, _FONT_SIZE)
        reach = text_width(label, _FONT_SIZE) / 2 + 2
        yield draw.rectangle((x - reach, y - 7), (x + reach, y + 7), "white")
        yield draw.text((x, y), label)


def _node(node: Node) -> Iterator[str]:
    left, top = _words_corner(node)
    stroke = f'stroke="{LIGHT["text"]}" stroke-width="1.2"'
    if node.words == "box":
        yield draw.line([(node.x, top + BOX_HEIGHT), (node.x, node.y - RADIUS)], "muted", 1.2)
        size = f'width="{BOX_WIDTH}" height="{BOX_HEIGHT}"'
        yield f'<rect x="{left:g}" y="{top:g}" {size} rx="3" fill="{LIGHT["blank"]}" stroke="{LIGHT["muted"]}"/>'
    fill = LIGHT["text"] if node.shape == "bar" else "white"
    yield f'<path d="{_shapes()[node.shape]}" transform="translate({node.x:g} {node.y:g})" fill="{fill}" {stroke}/>'
    if node.mark:
        yield draw.text((node.x, node.y + (7 if node.shape == "triangle" else 0)), node.mark)
    lines: list[tuple[str, Colour]] = [
        (line, "text") for line in textwrap.wrap(shorten(node.title, 200), 20, max_lines=3, placeholder="…")
    ]
    if node.note:
        lines.append((node.note, "muted"))
    first = top + _LINE_HEIGHT / 2 + (0 if node.words == "below" else (BOX_HEIGHT - len(lines) * _LINE_HEIGHT) / 2)
    x, anchor = (left, "start") if node.words == "right" else (node.x, "middle")
    for index, (line, colour) in enumerate(lines):
        yield draw.text((x, first + index * _LINE_HEIGHT), fit(line, _TEXT_WIDTH, _FONT_SIZE), anchor, colour)
