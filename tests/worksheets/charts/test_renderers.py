from math import nan
from xml.etree import ElementTree

import plotly.graph_objects as go
import pytest

from worksheets.charts.frame import Frame
from worksheets.charts.geometry import place_bars, ticks
from worksheets.charts.model import Axis, Band, Bars, Chart, Line, ReferenceLine
from worksheets.charts.plotly import figure
from worksheets.charts.svg import svg


def chart(**fields):
    return Chart(title="Title", caption="Caption.", **fields)


def drawn(chart, tag):
    return list(ElementTree.fromstring(svg(chart)).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def test_stacked_bars_pile_up_on_each_side_of_the_base():
    bars = place_bars(chart(series=[Bars(x=[0], y=[value]) for value in (2, -1, 3)], stacked=True))
    assert [(bar.start, bar.end) for (bar,) in bars.values()] == [(0, 2), (0, -1), (2, 5)]


def test_unstacked_bars_at_one_place_stand_side_by_side():
    (left,), (right,) = place_bars(chart(series=[Bars(x=[7], y=[2]), Bars(x=[7], y=[3])])).values()
    assert (left.centre + left.width / 2, right.centre - right.width / 2) == pytest.approx((7, 7))


def test_log_reversed_and_second_axes_place_a_value():
    axes = {"x": Axis(log=True, limits=(1, 100)), "y": Axis(reversed=True, limits=(0, 4)), "y2": Axis(limits=(0, 2))}
    frame = Frame(chart(**axes), left=0, top=0, right=200, bottom=100)
    assert [frame.point(10, 1), frame.point(100, 1, on_y2=True), frame.point(0, 1)] == [(100, 25), (200, 50), None]
    layout = figure(chart(**axes))["layout"]
    assert (layout["xaxis"]["range"], layout["yaxis"]["range"], layout["yaxis2"]["side"]) == ([0, 2], [4, 0], "right")


@pytest.mark.parametrize(
    ("axis", "labels"),
    [
        (Axis(limits=(0, 0.31)), ["0", "0.05", "0.1", "0.15", "0.2", "0.25", "0.3"]),
        (Axis(limits=(1e-6, 1e-3), log=True), ["1e-06", "1e-05", "0.0001", "0.001"]),
    ],
)
def test_ticks_fall_on_round_numbers(axis, labels):
    assert [label for _, label in ticks(axis)] == labels


def test_a_missing_value_breaks_a_line():
    broken = chart(series=[Line(x=range(5), y=[1, 2, nan, 2, 1])])
    assert drawn(broken, "path")[-1].get("d").count("M") == 2
    assert figure(broken)["data"][0]["y"] == [1, 2, None, 2, 1]


def test_a_band_and_a_reference_line_are_drawn_within_the_axes():
    banded = chart(series=[Band(x=[0, 1], low=[1, 2], y=[3, 4])], reference_lines=[ReferenceLine("y", 9, "Limit")])
    plotted = go.Figure(figure(banded))
    assert plotted.data[0].y == (3, 4, 2, 1)
    assert plotted.layout.yaxis.range[1] > plotted.layout.shapes[0].y0 == 9
    assert "Limit" in [text.text for text in drawn(banded, "text")]


def test_markup_and_control_characters_stay_text_in_svg():
    marked = chart(x=Axis(categories=["</text><a>&\x00b"]), series=[Bars(x=[0], y=[1], name="<script/>")])
    assert {"</text><a>& b", "<script/>"} <= {text.text for text in drawn(marked, "text")}
