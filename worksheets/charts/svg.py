"""A chart as SVG, for print. Plotly's own export needs a browser."""

import html
import math
from collections.abc import Iterator, Sequence

import numpy as np

from worksheets.charts import svg_shapes as draw
from worksheets.charts.frame import FONT_SIZE, LINE_HEIGHT, Frame, Point, side_labels
from worksheets.charts.geometry import Bar, place_bars, spacing, ticks, with_limits
from worksheets.charts.model import Axis, Band, Bars, Chart, HeatMap, Line, Points, ReferenceLine, Series
from worksheets.charts.palette import LIGHT
from worksheets.charts.text import FONT_FAMILY, fit, printable, text_width

_SWATCH = 20
_DASHES = "6 4"


def svg(chart: Chart, width: float = 700, height: float | None = None) -> str:
    """The plot and its legend, in light colours. The title and the caption are left to the page round it."""
    chart, height = with_limits(chart), height or chart.height
    legend, legend_height = _legend(chart, width)
    frame = Frame.of(chart, width, height - legend_height)
    bars = place_bars(chart)
    marks = list(_heat_map(frame, chart.heat_map)) if chart.heat_map else []
    for index, series in enumerate(chart.series):
        marks += _series(frame, series, bars.get(index, []))
    for index, series in enumerate(chart.series):
        if isinstance(series, Bars):
            marks += _bar_labels(frame, series, bars[index])
    for line in chart.reference_lines:
        marks += _reference_line(frame, line)
    clip = draw.rectangle((frame.left, frame.top), (frame.right, frame.bottom), "none", gap=-16)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" width="{width:g}" '
        f'height="{height:g}" font-family="{FONT_FAMILY}" font-size="{FONT_SIZE}" role="img">'
        f"<desc>{html.escape(printable(chart.caption))}</desc>"
        f'<clipPath id="plot">{clip}</clipPath>{"".join(_axes(frame, width))}'
        f'<g clip-path="url(#plot)">{"".join(marks)}</g>'
        f'<g transform="translate(0 {height - legend_height:g})">{legend}</g></svg>'
    )


def _axes(frame: Frame, width: float) -> Iterator[str]:
    chart = frame.chart
    side, foot = (chart.x, chart.y) if chart.horizontal else (chart.y, chart.x)
    yield from _upright_axis(frame, side, width, is_second=False)
    yield from _level_axis(frame, foot, is_second=False)
    if chart.y2 and chart.horizontal:
        yield from _level_axis(frame, chart.y2, is_second=True)
    elif chart.y2:
        yield from _upright_axis(frame, chart.y2, width, is_second=True)


def _upright_axis(frame: Frame, axis: Axis, width: float, is_second: bool) -> Iterator[str]:
    labels = side_labels(axis, width)
    for value, label in labels[:: math.ceil(len(labels) * FONT_SIZE / (frame.bottom - frame.top)) or 1]:
        y = frame.down(axis, value)
        yield (
            draw.text((frame.right + 6, y), label, "start")
            if is_second
            else draw.text((frame.left - 6, y), label, "end")
        )
        if not (is_second or axis.categories):
            yield draw.line([(frame.left, y), (frame.right, y)], "line")
    middle = (width - 7 if is_second else 7, (frame.top + frame.bottom) / 2)
    yield draw.text(middle, fit(axis.title, frame.bottom - frame.top, FONT_SIZE), colour="muted", turn=-90)


def _level_axis(frame: Frame, axis: Axis, is_second: bool) -> Iterator[str]:
    edge, outwards = (frame.top, -1) if is_second else (frame.bottom, 1)
    labels, length = ticks(axis), frame.right - frame.left
    widest = max((text_width(label, FONT_SIZE) for _, label in labels), default=0)
    labels = labels[:: math.ceil(len(labels) * min(widest + 4, 48) / length) or 1]
    for value, label in labels:
        x = frame.across(axis, value)
        shown = fit(label, length / len(labels) - 2, FONT_SIZE) if axis.categories else label
        yield draw.text((x, edge + outwards * 11), shown)
        if not (is_second or axis.categories):
            yield draw.line([(x, frame.top), (x, frame.bottom)], "line")
    middle = ((frame.left + frame.right) / 2, edge + outwards * (11 + LINE_HEIGHT))
    yield draw.text(middle, fit(axis.title, length + 30, FONT_SIZE), colour="muted")


def _series(frame: Frame, series: Series, bars: Sequence[Bar]) -> Iterator[str]:
    points = [frame.point(x, y, series.on_y2) for x, y in zip(series.x, series.y, strict=True)]
    match series:
        case Bars():
            for _, start, end in _corners(frame, series, bars):
                yield draw.rectangle(start, end, LIGHT[series.colour])
        case Band():
            lows = [frame.point(x, y, series.on_y2) for x, y in zip(series.x, series.low, strict=True)]
            yield draw.area(points + lows[::-1], series.colour)
        case Line():
            yield draw.line(points, series.colour, 1.4, _DASHES if series.dashed else "none")
            if series.symbol:
                yield from (draw.marker(point, series.symbol, 5, series.colour) for point in points if point)
        case Points():
            yield from (draw.marker(point, series.symbol, series.size, series.colour) for point in points if point)


def _corners(frame: Frame, series: Bars, bars: Sequence[Bar]) -> Iterator[tuple[int, Point, Point]]:
    """Each drawable bar's index, a corner at its base and the opposite one."""
    axis = (series.on_y2 and frame.chart.y2) or frame.chart.y
    assert axis.limits
    for index, bar in enumerate(bars):
        start = frame.point(bar.centre - bar.width / 2, max(bar.start, axis.limits[0]), series.on_y2)
        end = frame.point(bar.centre + bar.width / 2, bar.end, series.on_y2)
        if start and end:
            yield index, start, end


def _bar_labels(frame: Frame, series: Bars, bars: Sequence[Bar]) -> Iterator[str]:
    """On white, so that a line which passes behind leaves them legible."""
    for index, start, end in _corners(frame, series, bars) if series.labels else ():
        half = text_width(series.labels[index], FONT_SIZE) / 2
        if frame.chart.horizontal:
            x, y = end[0] + math.copysign(half + 4, end[0] - start[0]), (start[1] + end[1]) / 2
        else:
            x, y = (start[0] + end[0]) / 2, end[1] - math.copysign(8, start[1] - end[1])
        yield draw.rectangle((x - half, y - FONT_SIZE / 2), (x + half, y + FONT_SIZE / 2), "white")
        yield draw.text((x, y), series.labels[index])


def _heat_map(frame: Frame, heat_map: HeatMap) -> Iterator[str]:
    across, down = spacing(heat_map.x) / 2, spacing(heat_map.y) / 2
    for row, y in enumerate(heat_map.y):
        for column, x in enumerate(heat_map.x):
            corner, opposite = frame.point(x - across, y - down), frame.point(x + across, y + down)
            if not (corner and opposite):
                continue
            # Without labels the cells overlap a little, so that no hairline shows between them.
            gap = 2 if heat_map.labels else -0.5
            yield draw.rectangle(corner, opposite, _shade(heat_map, heat_map.values[row][column]), gap)
            if heat_map.labels and (label := heat_map.labels[row][column]):
                yield draw.text(((corner[0] + opposite[0]) / 2, (corner[1] + opposite[1]) / 2), label)


def _shade(heat_map: HeatMap, value: float) -> str:
    if math.isnan(value):
        return LIGHT["blank"]
    stops = np.linspace(*heat_map.limits, len(heat_map.colours))
    channels = np.array([list(bytes.fromhex(LIGHT[colour][1:])) for colour in heat_map.colours]).T
    return "#" + bytes(round(float(np.interp(value, stops, channel))) for channel in channels).hex()


def _reference_line(frame: Frame, line: ReferenceLine) -> Iterator[str]:
    axis = frame.chart.x if line.axis == "x" else frame.chart.y
    if (line.axis == "x") != frame.chart.horizontal:
        x = frame.across(axis, line.value)
        yield draw.line([(x, frame.top), (x, frame.bottom)], line.colour, dashes="2 3")
        offset, anchor = (4, "start") if x < (frame.left + frame.right) / 2 else (-4, "end")
        yield draw.text((x + offset, frame.top + 7), line.label, anchor)
    else:
        y = frame.down(axis, line.value)
        yield draw.line([(frame.left, y), (frame.right, y)], line.colour, dashes="2 3")
        yield draw.text((frame.right, y - 8), line.label, "end")


def _legend(chart: Chart, width: float) -> tuple[str, float]:
    """Its elements, in lines that fit the width, and its height."""
    entries = [series for series in chart.series if series.name]
    if chart.heat_map:
        key = zip(chart.heat_map.key, chart.heat_map.colours, strict=False)
        entries += [Bars(x=(), y=(), name=name, colour=colour) for name, colour in key][::-1]
    parts, x, y = [], 0.0, LINE_HEIGHT / 2 + 3
    for entry in entries:
        name = fit(entry.name, width / 2, FONT_SIZE)
        needed = _SWATCH + text_width(name, FONT_SIZE)
        if x and x + needed > width:
            x, y = 0, y + LINE_HEIGHT
        parts += [_swatch(entry, (x + 8, y)), draw.text((x + _SWATCH, y), name, "start")]
        x += needed + 14
    return "".join(parts), y + LINE_HEIGHT / 2 if entries else 0


def _swatch(series: Series, at: Point) -> str:
    x, y = at
    match series:
        case Line():
            stroke = draw.line([(x - 8, y), (x + 8, y)], series.colour, 1.4, _DASHES if series.dashed else "none")
            return stroke + (draw.marker(at, series.symbol, 5, series.colour) if series.symbol else "")
        case Points():
            return draw.marker(at, series.symbol, 8, series.colour)
        case Band():
            return draw.area([(x - 7, y - 5), (x + 7, y - 5), (x + 7, y + 5), (x - 7, y + 5)], series.colour)
        case Bars():
            return draw.marker(at, "square", 11, series.colour)
