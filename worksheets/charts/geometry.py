"""Where bars stand and how far axes reach, worked out once so that both renderers show the same."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from worksheets.charts.model import Axis, Band, Bars, Chart, Numbers

_BAR_SHARE = 0.72
_MARGIN = 0.04
_MARGIN_FOR_LABELS = 0.18
_TICKS = 7


class Bar(NamedTuple):
    centre: float
    width: float
    start: float
    end: float


def spacing(places: Iterable[float]) -> float:
    return min((after - before for before, after in pairwise(sorted(set(places)))), default=1)


def place_bars(chart: Chart) -> dict[int, list[Bar]]:
    """The bars of each bar series, by its index in the chart."""
    every = {index: series for index, series in enumerate(chart.series) if isinstance(series, Bars)}
    sharing = Counter(x for series in every.values() for x in series.x)
    room = _BAR_SHARE * (1 if chart.x.categories else spacing(sharing))
    placed: Counter[float] = Counter()
    piles: dict[tuple[float, bool], float] = defaultdict(float)
    found: dict[int, list[Bar]] = {index: [] for index in every}
    for index, series in every.items():
        for x, y in zip(series.x, series.y, strict=True):
            if chart.stacked:
                start = series.base + piles[x, y < series.base]
                piles[x, y < series.base] += y - series.base if math.isfinite(y) else 0
                found[index].append(Bar(x, room, start, start + y - series.base))
            else:
                width = room / sharing[x]
                found[index].append(Bar(x - room / 2 + width * (placed[x] + 0.5), width, series.base, y))
                placed[x] += 1
    return found


def with_limits(chart: Chart) -> Chart:
    """The chart with limits on every axis."""
    xs: list[float] = []
    ys: dict[bool, list[float]] = {False: [], True: []}
    bars = place_bars(chart)
    for index, series in enumerate(chart.series):
        xs += series.x
        ys[series.on_y2] += [*series.low, *series.y] if isinstance(series, Band) else series.y
        for bar in bars.get(index, ()):
            xs += (bar.centre - bar.width / 2, bar.centre + bar.width / 2)
            ys[series.on_y2] += (bar.start, bar.end)
    for line in chart.reference_lines:
        (xs if line.axis == "x" else ys[False]).append(line.value)
    if heat_map := chart.heat_map:
        chart = replace(chart, x=_round_cells(chart.x, heat_map.x), y=_round_cells(chart.y, heat_map.y))
    every = [series for series in chart.series if isinstance(series, Bars)]
    margin = _MARGIN_FOR_LABELS if any(series.labels for series in every) else _MARGIN
    y = _round_values(chart.y, ys[False], margin, base=every[0].base if every else None)
    y2 = chart.y2 and _round_values(chart.y2, ys[True], _MARGIN)
    return replace(chart, x=_round_values(chart.x, xs, _MARGIN), y=y, y2=y2)


def is_drawable(value: float, axis: Axis) -> bool:
    return math.isfinite(value) and (value > 0 or not axis.log)


def ticks(axis: Axis) -> list[tuple[float, str]]:
    """The places and labels of the ticks of an axis that has limits."""
    if axis.categories:
        return list(enumerate(axis.categories))
    assert axis.limits
    low, high = axis.limits
    values = axis.ticks or (_log_ticks(low, high) if axis.log else _even_ticks(low, high))
    slack = (high - low) * 1e-9 * (not axis.log)
    return [(value, f"{value:,.10g}{axis.suffix}") for value in values if low - slack <= value <= high + slack]


def _even_ticks(low: float, high: float) -> Numbers:
    power = 10.0 ** math.floor(math.log10((high - low) / _TICKS))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= _TICKS)
    return [step * count for count in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _log_ticks(low: float, high: float) -> Numbers:
    if high / low < 5:
        return _even_ticks(low, high)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    factors = (1, 2, 5) if high / low < 500 else (1,)
    return [factor * 10.0**power for power in powers[:: -(-len(powers) // 10)] for factor in factors]


def _round_cells(axis: Axis, centres: Numbers) -> Axis:
    half = spacing(centres) / 2
    return replace(axis, limits=axis.limits or (min(centres) - half, max(centres) + half))


def _round_values(axis: Axis, values: Numbers, margin: float, base: float | None = None) -> Axis:
    """Limits a little beyond the values, but not beyond the `base` on which bars stand."""
    if axis.limits:
        return axis
    if axis.categories:
        return replace(axis, limits=(-0.5, len(axis.categories) - 0.5))
    drawn = [math.log10(value) if axis.log else value for value in values if is_drawable(value, axis)] or [0]
    low, high = min(drawn), max(drawn)
    pad = (high - low) * margin or abs(high) / 2 or 1
    if axis.log:
        return replace(axis, limits=(10 ** (low - pad), 10 ** (high + pad)))
    return replace(axis, limits=(low if low == base else low - pad, high if high == base != low else high + pad))
