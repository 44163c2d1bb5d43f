"""The SVG elements of which charts are made."""

import html
from collections.abc import Iterable

from worksheets.charts.frame import FONT_SIZE, Point
from worksheets.charts.model import Symbol
from worksheets.charts.palette import LIGHT, Colour
from worksheets.charts.text import printable


def text(at: Point, words: str, anchor: str = "middle", colour: Colour = "text", turn: int = 0) -> str:
    """Centred in height on `at`."""
    return (
        f'<text transform="translate({at[0]:.1f} {at[1]:.1f}) rotate({turn})" y="{FONT_SIZE * 0.36:.1f}" '
        f'text-anchor="{anchor}" fill="{LIGHT[colour]}">{html.escape(printable(words))}</text>'
    )


def rectangle(corner: Point, opposite: Point, fill: str, gap: float = 0) -> str:
    (left, right), (top, bottom) = (sorted(pair) for pair in zip(corner, opposite, strict=True))
    return (
        f'<rect x="{left + gap / 2:.2f}" y="{top + gap / 2:.2f}" width="{max(0, right - left - gap):.2f}" '
        f'height="{max(0, bottom - top - gap):.2f}" fill="{fill}"/>'
    )


def line(points: Iterable[Point | None], colour: Colour, width: float = 1, dashes: str = "none") -> str:
    return (
        f'<path d="{_path(points)}" fill="none" stroke="{LIGHT[colour]}" stroke-width="{width}" '
        f'stroke-dasharray="{dashes}" stroke-linejoin="round"/>'
    )


def area(points: Iterable[Point | None], colour: Colour) -> str:
    return f'<path d="{_path(filter(None, points))}" fill="{LIGHT[colour]}" fill-opacity="0.2"/>'


def marker(at: Point, symbol: Symbol, size: float, colour: Colour) -> str:
    (x, y), half = at, size / 2
    if symbol == "circle":
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{half}" fill="{LIGHT[colour]}"/>'
    if symbol == "square":
        return rectangle((x - half, y - half), (x + half, y + half), LIGHT[colour])
    reach = 1.3 * half
    corners = [(x - reach, y), (x, y - reach), (x + reach, y), (x, y + reach)]
    return f'<path d="{_path(corners)}" fill="{LIGHT[colour]}"/>'


def _path(points: Iterable[Point | None]) -> str:
    steps, command = [], "M"
    for point in points:
        if point:
            steps.append(f"{command}{point[0]:.1f} {point[1]:.1f}")
        command = "L" if point else "M"
    return "".join(steps)
