"""The plot area of a chart's SVG: where it lies, and where a value falls in it."""

import math
from dataclasses import dataclass

from worksheets.charts.geometry import is_drawable, ticks
from worksheets.charts.model import Axis, Chart
from worksheets.charts.text import fit, text_width

FONT_SIZE = 11
LINE_HEIGHT = 17
_LABELS_SHARE = 0.38

Point = tuple[float, float]


@dataclass(frozen=True)
class Frame:
    """Of a chart whose axes have limits."""

    chart: Chart
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def of(cls, chart: Chart, width: float, height: float) -> "Frame":
        side, foot = (chart.x, chart.y) if chart.horizontal else (chart.y, chart.x)
        top, right = 8.0, 16.0
        if chart.y2 and chart.horizontal:
            top = _depth(chart.y2)
        elif chart.y2:
            right = _breadth(chart.y2, width)
        return cls(chart, _breadth(side, width), top, width - right, height - _depth(foot))

    def across(self, axis: Axis, value: float) -> float:
        return self.left + _share(axis, value) * (self.right - self.left)

    def down(self, axis: Axis, value: float) -> float:
        return self.bottom - _share(axis, value) * (self.bottom - self.top)

    def point(self, x: float, y: float, on_y2: bool = False) -> Point | None:
        """None for a gap."""
        x_axis, y_axis = self.chart.x, (on_y2 and self.chart.y2) or self.chart.y
        if not (is_drawable(x, x_axis) and is_drawable(y, y_axis)):
            return None
        if self.chart.horizontal:
            return self.across(y_axis, y), self.down(x_axis, x)
        return self.across(x_axis, x), self.down(y_axis, y)


def side_labels(axis: Axis, width: float) -> list[tuple[float, str]]:
    return [(value, fit(label, width * _LABELS_SHARE, FONT_SIZE)) for value, label in ticks(axis)]


def _share(axis: Axis, value: float) -> float:
    assert axis.limits
    at, low, high = (math.log10(number) if axis.log else number for number in (value, *axis.limits))
    share = (at - low) / (high - low)
    return 1 - share if axis.reversed else share


def _depth(axis: Axis) -> float:
    return 4 + LINE_HEIGHT * (2 if axis.title else 1)


def _breadth(axis: Axis, width: float) -> float:
    widest = max((text_width(label, FONT_SIZE) for _, label in side_labels(axis, width)), default=0)
    return widest + 8 + LINE_HEIGHT * bool(axis.title)
