import math

import numpy as np
import pytest

from analysis.documents import InvalidInput
from analysis.ranking.pooling import Ratings
from analysis.ranking.ranking import rank
from analysis.ranking.settings import METHODS, STRATEGIES, RankingSettings


def column(result, method, key):
    return [row[method] and row[method][key] for row in result["rows"]]


def test_equal_scores_share_a_rank_and_the_next_is_skipped(run):
    assert column(run((9, 9, 9), (2, 3, 4), (4, 3, 2), (1, 1, 1)), "traditional", "rank") == [1, 2, 2, 4]


def test_lists_order_ties_by_severity_then_occurrence_and_put_unrated_rows_last():
    ratings = Ratings.of([(10, None, 1), (2, 3, 4), (4, 2, 3), (4, 3, 2), (5, 5, 5)])
    assert rank(ratings, RankingSettings()).order().tolist() == [4, 3, 2, 1, 0]


def test_default_thresholds(run):
    thresholds = run()["thresholds"]
    assert thresholds["traditional"] == [8, 64, 216, 512]
    assert thresholds["cloud"] == [2, 4, 6, 8]
    assert thresholds["neutrosophic"] == pytest.approx([4.6568, 3.2485, 2.1818, 1.3316], abs=5e-5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("maximum", [4, 5, 10, 100])
@pytest.mark.parametrize("uses_detection", [True, False])
def test_a_score_on_a_threshold_takes_the_more_urgent_band(run, method, maximum, uses_detection):
    steps = [1 + (step - 1) * (maximum - 1) / 9 for step in (2, 4, 6, 8)]
    settings = {"scale": {"maximum": maximum}, "uses_detection": uses_detection}
    assert column(run(*[(x,) * 3 for x in steps], **settings), method, "strategy") == list(STRATEGIES[1:])
    assert column(run(*[(x - 1e-5,) * 3 for x in steps], **settings), method, "strategy") == list(STRATEGIES[:4])


def test_chosen_thresholds_replace_the_defaults_of_their_method_only(run):
    [row] = run((5, 5, 4), thresholds={"traditional": [10, 20, 50, 100]})["rows"]
    assert (row["traditional"]["strategy"], row["cloud"]["strategy"]) == ("immediate", "time_based")


def test_an_unrated_row_has_no_score_takes_no_rank_and_is_still_flagged(run):
    result = run((10, None, 10), (1, 1, 1))
    unrated, rated = result["rows"]
    assert [unrated[key] for key in (*METHODS, "occurrence", "action_priority")] == [None] * 5
    assert unrated["high_severity"]
    assert [rated[method]["rank"] for method in METHODS] == [1, 1, 1]
    assert "1 row is unrated" in result["warnings"][0]


def test_without_detection_every_method_uses_severity_and_occurrence(run):
    result = run((8, 4), (10, 1, 7), uses_detection=False)
    assert column(result, "traditional", "score") == [32, 10]
    assert column(result, "cloud", "score") == pytest.approx([0.75 * 8 + 0.25 * 4, 0.75 * 10 + 0.25])
    assert column(result, "neutrosophic", "score")[1] == 3  # The middle digit of the cell (F, T).
    assert result["thresholds"]["traditional"] == [4, 16, 36, 64]
    assert [(row["detection"], row["action_priority"]) for row in result["rows"]] == [(None, None)] * 2


def test_rows_that_all_lack_detection_are_told_of_the_setting(run):
    assert "uses_detection" in run((8, 4))["warnings"][1]
    assert "uses_detection" not in str(run((8, 4), (8, 4, 2))["warnings"])


def test_sound_ratings_and_settings_get_no_warning(run):
    assert run((8, 4, 2), (1, 10, 10))["warnings"] == []
    assert run((8, 4, 2), thresholds={"cloud": [0, 4, 6, 10], "neutrosophic": [6, 4, 2, 1]})["warnings"] == []


def test_a_five_point_scale_scores_as_its_ten_point_image_and_has_no_action_priority(run):
    [five], [ten] = run((5, 3, 1), scale={"maximum": 5})["rows"], run((10, 5.5, 1))["rows"]
    assert (five["cloud"], five["neutrosophic"]) == (ten["cloud"], ten["neutrosophic"])
    assert (five["traditional"]["score"], five["action_priority"], five["high_severity"]) == (15, None, True)


def test_a_rating_of_zero_is_a_rating(run):
    [row] = run((0, 0, 0), scale={"minimum": 0, "maximum": 5})["rows"]
    assert [row[method]["score"] for method in METHODS] == [0, 0, 6]


def test_a_named_step_stands_for_its_rating(run):
    scale = {"steps": [{"factor": "severity", "rating": 8, "name": "High"}]}
    assert run(("high", 2, 2), scale=scale)["rows"][0]["severity"] == 8
    with pytest.raises(InvalidInput, match="occurrence"):
        run((2, "high", 2), scale=scale)


def test_action_priority_rounds_a_pooled_rating_half_up(run):
    assert run(([{"rating": 6}, {"rating": 7}], 8, 1))["rows"][0]["action_priority"] == "H"
    assert run((6.49, 8, 1))["rows"][0]["action_priority"] == "M"


def test_contradictory_judgements_are_warned_of(run):
    judgements = {"severity_over_occurrence": [9, 0, 0], "severity_over_detection": [1 / 9, 0, 0]}
    assert "contradict" in run(cloud={"judgements": judgements})["warnings"][0]


def test_a_threshold_that_no_row_can_reach_is_warned_of(run):
    [warning] = run(scale={"maximum": 5}, thresholds={"traditional": [8, 64, 100, 512]})["warnings"]
    assert "threshold 512: the highest RPN here is 125." in warning
    assert run(scale={"maximum": 5}, thresholds={"traditional": [8, 64, 100, 125]})["warnings"] == []


@pytest.mark.parametrize(
    ("rating", "shown"), [(11, "11"), (-1, "-1"), (0, "0"), (True, "true"), (math.nan, "NaN"), ("high", '"high"')]
)
def test_a_bad_rating_is_refused_with_its_place_its_value_and_what_is_allowed(run, rating, shown):
    with pytest.raises(InvalidInput) as refusal:
        run((1, 1, 1), (1, rating, [{"rating": rating}]))
    message = f"{shown} is not a rating: give a number from 1 to 10."
    assert str(refusal.value) == f"rows[1].occurrence: {message}\nrows[1].detection[0].rating: {message}"


@pytest.mark.parametrize(
    ("opinion", "message"),
    [
        ({"weight": 0}, r"severity\[0\].weight: 0 is not allowed"),
        ({"confidence": 1.5}, r"confidence: 1.5 is not allowed: give a number of at most 1\."),
        ({"triple": [0, 0, 0]}, "triple: .* may not all be 0"),
        ({"triple": [0.5, 0.5]}, "triple: Too few"),
        ({"wieght": 2}, "wieght: This key is not known"),
    ],
)
def test_a_bad_opinion_is_refused(run, opinion, message):
    with pytest.raises(InvalidInput, match=message):
        run(([{"rating": 5, **opinion}], 1, 1))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"thresholds": {"traditional": [8, 64, 50, 512]}}, r"traditional\[2\]: 50 is out of order: .* above 64"),
        ({"thresholds": {"neutrosophic": [2, 3, 4, 5]}}, r"neutrosophic\[1\]: 3 is out of order: .* below 2"),
        ({"thresholds": {"cloud": [2, 4, 6, 80]}}, r"cloud\[3\]: 80 is not allowed"),
        ({"cloud": {"judgements": {"severity_over_detection": [0, 0, 0]}}}, r"severity_over_detection\[0\]: 0 is"),
        ({"pooling": "mode"}, "pooling: \"mode\" is not allowed: give one of 'mean'"),
    ],
)
def test_bad_settings_are_refused(run, settings, message):
    with pytest.raises(InvalidInput, match=message):
        run(**settings)


def test_the_array_interface_refuses_a_rating_off_the_scale():
    with pytest.raises(ValueError, match="11 is not a rating"):
        rank(Ratings.of(np.array([[1, 11, 1.0]])), RankingSettings())
