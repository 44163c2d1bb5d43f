"""What a chart shows, whoever draws it. All text is plain: the renderers escape it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from worksheets.charts.palette import Colour

Numbers = Sequence[float]
Symbol = Literal["circle", "square", "diamond"]


@dataclass(frozen=True)
class Axis:
    """With `categories`, a value is an index into them, so equal names stay apart. `limits` is (low, high)."""

    title: str = ""
    categories: Sequence[str] = ()
    log: bool = False
    reversed: bool = False
    limits: tuple[float, float] | None = None
    ticks: Numbers = ()
    suffix: str = ""


@dataclass(frozen=True, kw_only=True)
class Marks:
    """Values `y` at places `x`, where NaN leaves a gap. A `name` goes in the legend, and `hints` show on hover.

    On a page, a click on a mark opens its entry of `links`.
    """

    x: Numbers
    y: Numbers
    name: str = ""
    colour: Colour = "accent"
    hints: Sequence[str] = ()
    links: Sequence[str] = ()
    on_y2: bool = False


@dataclass(frozen=True, kw_only=True)
class Bars(Marks):
    """Bars from `base` to `y`, with `labels` at their ends. Bars at one place stand side by side unless stacked."""

    base: float = 0
    labels: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Line(Marks):
    dashed: bool = False
    symbol: Symbol | None = None


@dataclass(frozen=True, kw_only=True)
class Points(Marks):
    symbol: Symbol = "circle"
    size: float = 9


@dataclass(frozen=True, kw_only=True)
class Band(Marks):
    """The area between `low` and `y`."""

    low: Numbers


Series = Bars | Line | Points | Band


@dataclass(frozen=True, kw_only=True)
class HeatMap:
    """Cells centred on evenly spaced `x` and `y`, as `values[y][x]`, where NaN is blank.

    `colours` are spread evenly over `limits`, and `key` names each of them in the legend.
    """

    x: Numbers
    y: Numbers
    values: Sequence[Numbers]
    limits: tuple[float, float]
    colours: Sequence[Colour]
    key: Sequence[str] = ()
    labels: Sequence[Sequence[str]] = ()
    hints: Sequence[Sequence[str]] = ()
    links: Sequence[Sequence[str]] = ()


@dataclass(frozen=True)
class ReferenceLine:
    axis: Literal["x", "y"]
    value: float
    label: str = ""
    colour: Colour = "muted"


@dataclass(frozen=True, kw_only=True)
class Chart:
    """`caption` says in a sentence how to read the chart, and is its text alternative.

    In a `horizontal` chart x runs down the side and y along the bottom. `height` is in CSS pixels.
    """

    title: str
    caption: str
    x: Axis = Axis()
    y: Axis = Axis()
    y2: Axis | None = None
    series: Sequence[Series] = ()
    heat_map: HeatMap | None = None
    reference_lines: Sequence[ReferenceLine] = ()
    horizontal: bool = False
    stacked: bool = False
    height: int = 400

    @property
    def is_empty(self) -> bool:
        return self.heat_map is None and not any(len(series.x) for series in self.series)
