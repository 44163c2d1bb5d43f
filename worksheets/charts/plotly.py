"""A chart as a Plotly figure, in light colours that the page's script swaps for dark ones."""

import html
import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from worksheets.charts.geometry import Bar, place_bars, ticks, with_limits
from worksheets.charts.model import Axis, Band, Bars, Chart, HeatMap, Line, Numbers, Points, ReferenceLine, Series
from worksheets.charts.palette import DARK_FOR_LIGHT, LIGHT
from worksheets.charts.text import fit

Json = dict[str, Any]
_FONT_SIZE = 12
_LABEL_WIDTH = 220  # In pixels.
_HINT_WIDTH = 60
_CLEAR = "rgba(0,0,0,0)"


def panel(chart: Chart) -> Json:
    """What `charts/chart.html` needs as `chart`."""
    return {"title": chart.title, "caption": chart.caption, "figure": None if chart.is_empty else figure(chart)}


def figure(chart: Chart) -> Json:
    """Plain lists and dictionaries, with no NaN, ready for JSON."""
    chart = with_limits(chart)
    bars = place_bars(chart)
    traces = _heat_map(chart.heat_map) if chart.heat_map else []
    for index, series in enumerate(chart.series):
        traces.append(_trace(chart, series, bars.get(index, [])))
    return {"data": traces, "layout": _layout(chart)}


def escape(text: str) -> str:
    """Plotly reads labels as HTML, as templates with `%{}` and as formulas between dollar signs."""
    return html.escape(text, quote=False).replace("%{", "&#37;{").replace("$", "&#36;")


def _label(text: str) -> str:
    return escape(fit(text, _LABEL_WIDTH, _FONT_SIZE))


def _hint(text: str) -> str:
    return "<br>".join(escape(part) for line in text.splitlines() for part in textwrap.wrap(line, _HINT_WIDTH))


def _numbers(values: Iterable[float]) -> list[float | None]:
    return [float(value) if math.isfinite(value) else None for value in values]


def _letters(chart: Chart) -> tuple[str, str]:
    """Plotly's letters for the chart's x and y."""
    return ("y", "x") if chart.horizontal else ("x", "y")


def _trace(chart: Chart, series: Series, bars: Sequence[Bar]) -> Json:
    x, y = _letters(chart)
    colour = LIGHT[series.colour]
    trace: Json = {"type": "scatter", x: _numbers(series.x), y: _numbers(series.y)}
    trace |= {"name": _label(series.name), "showlegend": bool(series.name), f"{y}axis": f"{y}2" if series.on_y2 else y}
    if series.hints:
        trace |= {"hovertext": [_hint(hint) for hint in series.hints], "hoverinfo": "text"}
    else:
        trace["hoverinfo"] = "x+y+name" if series.name else "skip"
    if series.links:
        trace["customdata"] = list(series.links)
    match series:
        case Bars():
            return trace | _bars(chart, series, bars)
        case Line():
            line = {"color": colour, "width": 1.6, "dash": "dash" if series.dashed else "solid"}
            marker = {"color": colour, "symbol": series.symbol or "circle", "size": 6}
            return trace | {"mode": "lines+markers" if series.symbol else "lines", "line": line, "marker": marker}
        case Points():
            marker = {"color": colour, "symbol": series.symbol, "size": series.size}
            return trace | {"mode": "markers", "marker": marker}
        case Band():
            outline = {x: _numbers([*series.x, *series.x[::-1]]), y: _numbers([*series.y, *series.low[::-1]])}
            fill = {"mode": "none", "fill": "toself", "fillcolor": colour, "opacity": 0.2, "hoverinfo": "skip"}
            return trace | outline | fill


def _bars(chart: Chart, series: Bars, bars: Sequence[Bar]) -> Json:
    x, y = _letters(chart)
    return {
        "type": "bar",
        "orientation": "h" if chart.horizontal else "v",
        x: _numbers(bar.centre for bar in bars),
        y: _numbers(bar.end - bar.start for bar in bars),
        "base": _numbers(bar.start for bar in bars),
        "width": [bar.width for bar in bars],
        "marker": {"color": LIGHT[series.colour], "line": {"width": 0}},
        "text": [_label(label) for label in series.labels],
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        # Plotly's own hint would give the height of a pile, not the bar's value.
        "hovertext": [_hint(hint) for hint in series.hints or [f"{series.name} {value:,.6g}" for value in series.y]],
        "hoverinfo": "text",
    }


def _heat_map(heat_map: HeatMap) -> list[Json]:
    last = len(heat_map.colours) - 1
    # With no gap at all Plotly writes an inline style, which the content security policy refuses.
    gap = 2 if heat_map.labels else 0.001
    grid = {"type": "heatmap", "x": _numbers(heat_map.x), "y": _numbers(heat_map.y), "xgap": gap, "ygap": gap}
    grid |= {"showscale": False}
    blanks = {
        "z": [[0] * len(heat_map.x)] * len(heat_map.y),
        "colorscale": [[0, LIGHT["blank"]], [1, LIGHT["blank"]]],
        "hoverinfo": "skip",
    }
    cells: Json = {
        "z": [_numbers(row) for row in heat_map.values],
        "zmin": heat_map.limits[0],
        "zmax": heat_map.limits[1],
        "colorscale": [[index / last, LIGHT[colour]] for index, colour in enumerate(heat_map.colours)],
        "hoverongaps": False,
        "hoverinfo": "text" if heat_map.hints else "x+y+z",
        "hovertext": [[_hint(hint) for hint in row] for row in heat_map.hints],
    }
    if heat_map.links:
        cells["customdata"] = [list(row) for row in heat_map.links]
    if heat_map.labels:
        cells["text"] = [[_label(label) for label in row] for row in heat_map.labels]
        cells |= {"texttemplate": "%{text}", "textfont": {"color": LIGHT["text"]}}
    key = [
        {
            "type": "scatter",
            "x": [None],
            "y": [None],
            "name": _label(name),
            "mode": "markers",
            "marker": {"symbol": "square", "size": 14, "color": LIGHT[colour]},
        }
        for name, colour in zip(heat_map.key, heat_map.colours, strict=False)
    ]
    return [grid | blanks, grid | cells, *key[::-1]]


def _axis(axis: Axis, *, grid: bool, zoom: bool) -> Json:
    assert axis.limits
    limits: Numbers = [math.log10(limit) for limit in axis.limits] if axis.log else axis.limits
    found = {
        "title": {"text": escape(axis.title), "standoff": 8, "font": {"size": _FONT_SIZE, "color": LIGHT["muted"]}},
        "type": "log" if axis.log else "linear",
        "range": _numbers(limits[::-1] if axis.reversed else limits),
        "showgrid": grid and not axis.categories,
        "gridcolor": LIGHT["line"],
        "zeroline": False,
        "automargin": True,
        "fixedrange": not zoom,
        "ticklabelstandoff": 4,
        "ticks": "",
        # A raised exponent needs a style attribute, which the content security policy refuses.
        "exponentformat": "e",
        "minorloglabels": "complete",
    }
    if zoom and not axis.ticks:
        return found | {"tickmode": "auto", "ticksuffix": escape(axis.suffix)}
    marks = ticks(axis)
    return found | {"tickvals": _numbers(at for at, _ in marks), "ticktext": [_label(text) for _, text in marks]}


def _layout(chart: Chart) -> Json:
    x, y = _letters(chart)
    grid, zoom = chart.heat_map is None, not chart.x.categories
    sizing = "trace" if any(isinstance(series, Line) and series.name for series in chart.series) else "constant"
    layout = {
        "height": chart.height,
        "margin": {"l": 10, "r": 40 if chart.horizontal else 16, "t": 10, "b": 10},
        "font": {"size": _FONT_SIZE, "color": LIGHT["text"]},
        "paper_bgcolor": _CLEAR,
        "plot_bgcolor": _CLEAR,
        "barmode": "overlay",
        "hovermode": "closest",
        "hoverlabel": {
            "align": "left",
            "bgcolor": LIGHT["blank"],
            "bordercolor": LIGHT["muted"],
            "font": {"color": LIGHT["text"]},
        },
        "modebar": {"bgcolor": _CLEAR, "color": LIGHT["muted"], "activecolor": LIGHT["accent"]},
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "xref": "container", "y": 0, "yref": "container", "yanchor": "bottom"}
        | {"itemsizing": sizing, "itemclick": "toggle" if zoom else False, "itemdoubleclick": False},
        f"{x}axis": _axis(chart.x, grid=grid, zoom=zoom),
        f"{y}axis": _axis(chart.y, grid=grid, zoom=zoom),
        "shapes": [_reference_line(chart, line) for line in chart.reference_lines],
        "meta": {"dark": DARK_FOR_LIGHT},
    }
    if chart.y2:
        side = "top" if chart.horizontal else "right"
        layout[f"{y}axis2"] = _axis(chart.y2, grid=False, zoom=zoom) | {"overlaying": y, "side": side}
    return layout


def _reference_line(chart: Chart, line: ReferenceLine) -> Json:
    x, y = _letters(chart)
    along, across = (x, y) if line.axis == "x" else (y, x)
    anchors = {"xanchor": "left", "yanchor": "top"} if along == "x" else {"xanchor": "right", "yanchor": "bottom"}
    return {
        "type": "line",
        f"{along}0": float(line.value),
        f"{along}1": float(line.value),
        f"{across}ref": "paper",
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": LIGHT[line.colour], "width": 1, "dash": "dot"},
        "label": {"text": _label(line.label), "textposition": "end", "textangle": 0} | anchors,
    }
