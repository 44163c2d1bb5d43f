import json
from xml.etree import ElementTree

import numpy as np
import plotly.graph_objects as go
import pytest

from analysis.ranking.judgements import PUBLISHED_PRESET
from analysis.ranking.settings import METHODS
from tests.worksheets.reports.samples import charts_of, make_report, random_ratings
from worksheets.charts.geometry import with_limits
from worksheets.charts.model import Bars
from worksheets.charts.plotly import figure, panel
from worksheets.charts.svg import svg
from worksheets.reports.contents import ReportRow

WORKSHEETS = {
    "one row": ([(5, 5, 5)], {}),
    "ties": ([(3, 3, 3)] * 20, {}),
    "many rows": (random_ratings(5000), {}),
    "fractions": ([(9.5, 1.49, 2.25), (1, 10, None), (3.3, 3.3, 3.3)], {}),
    "all zero": ([(0, 0, 0)] * 2, {"scale": {"minimum": 0}}),
    "five points": (random_ratings(51, 1, 5), {"scale": {"maximum": 5}}),
    "a hundred points": (random_ratings(51, 0, 100), {"scale": {"minimum": 0, "maximum": 100}}),
    "no detection": (random_ratings(8), {"uses_detection": False}),
    "exact weights": (random_ratings(8), {"cloud": PUBLISHED_PRESET}),
}


def bars_of(chart):
    return sorted(bar for each in chart.series if isinstance(each, Bars) for bar in zip(each.x, each.y, strict=True))


@pytest.mark.parametrize(("ratings", "settings"), WORKSHEETS.values(), ids=WORKSHEETS)
@pytest.mark.parametrize("method", METHODS)
def test_every_chart_is_valid_in_both_renderers_with_its_marks_in_view(ratings, settings, method):
    for chart in charts_of(make_report(ratings, settings=settings), method):
        go.Figure(json.loads(json.dumps(figure(chart), allow_nan=False)))
        assert ElementTree.fromstring(svg(chart))[0].text == chart.caption
        limited = with_limits(chart)
        for series in chart.series:
            low, high = (limited.y2 if series.on_y2 else limited.y).limits
            assert low <= np.nanmin(series.y) <= np.nanmax(series.y) <= high


@pytest.mark.parametrize("ratings", [[], [(5, None, 5)]])
def test_without_a_rated_row_the_charts_say_so_and_only_the_weights_are_drawn(ratings):
    *empty, weights = map(panel, charts_of(make_report(ratings)))
    assert [(each["figure"], "No row" in each["caption"]) for each in empty] == [(None, True)] * 3
    assert weights["figure"]


def test_the_pareto_has_the_published_rpns_and_their_running_share():
    pareto = charts_of(make_report())[0]
    assert [score for _, score in bars_of(pareto)] == [384, 288, 192, 144, 64, 24, 16, 16]
    assert pareto.x.categories[:2] == ["Row 3: Core", "Row 4: OLTC"]
    assert pareto.series[-1].y[:2] == pytest.approx([100 * 384 / 1128, 100 * 672 / 1128])


def test_a_cut_pareto_says_so_and_takes_its_share_of_all_rows():
    pareto = charts_of(make_report([(2, 2, 2)] * 60))[0]
    assert "15 riskiest of 60" in pareto.caption
    assert pareto.series[-1].y[-1] == pytest.approx(25)


def test_the_neutrosophic_pareto_gives_the_riskiest_the_longest_bar_and_adds_nothing_up():
    drawn = figure(charts_of(make_report([(1, 1, 1), (10, 10, 10)]), "neutrosophic")[0])
    assert [(trace["y"], trace["base"], trace["x"]) for trace in drawn["data"]] == [([0], [6], [-5]), ([1], [6], [0])]
    assert drawn["layout"]["xaxis"]["range"][0] == 6


def test_equal_names_get_a_bar_each():
    pareto = charts_of(make_report(rows=[ReportRow(failure_mode="Leak")] * 2))[0]
    assert (pareto.x.categories, bars_of(pareto)) == (["Row 1: Leak", "Row 2: Leak"], [(0, 125), (1, 125)])


def test_a_matrix_cell_counts_its_rows_and_shows_their_most_urgent_strategy():
    matrix = charts_of(make_report([(9, 7, 1), (8.5, 7.4, 10), (9, 7, None), (2, 1, 1)]))[1]
    labels = matrix.heat_map.labels
    assert {(y + 1, x + 1): labels[y][x] for y, x in np.ndindex(10, 10) if labels[y][x]} == {
        (9, 7): "● 2",
        (2, 1): "○ 1",
    }
    assert "rounded" in matrix.caption


def test_a_wide_scale_is_counted_in_bands():
    matrix = charts_of(make_report([(10, 11, 1), (0, 100, 1)], settings={"scale": {"minimum": 0, "maximum": 100}}))[1]
    assert [step for step, label in zip(matrix.x.categories, matrix.heat_map.labels[0], strict=True) if label] == [
        "11–20",
        "91–100",
    ]


def test_rank_movement_shows_a_row_that_only_another_method_ranks_first():
    movement = charts_of(make_report([(4, 4, 4)] * 30 + [(10, 1, 1)]))[2]
    place = movement.x.categories.index("Row 31: Mode 31")
    assert [series.y[place] for series in movement.series[1:3]] == [31, 1]


def test_each_weight_cloud_peaks_at_the_published_weight():
    clouds = charts_of(make_report())[3].series
    assert [cloud.x[np.argmax(cloud.y)] for cloud in clouds] == pytest.approx([0.6144, 0.2684, 0.1172], abs=0.002)


def test_exact_weights_are_single_drops_of_full_membership():
    clouds = charts_of(make_report(settings={"cloud": PUBLISHED_PRESET}))[3].series
    assert [(cloud.x, cloud.y) for cloud in clouds] == [([0.3333], [1])] * 3
