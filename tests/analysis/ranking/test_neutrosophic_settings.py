import math

import numpy as np
import pytest

from analysis.documents import InvalidInput, parse
from analysis.ranking.document import RankingDocument
from analysis.ranking.neutrosophic import DEFAULT, monotonicity, nrpn
from analysis.ranking.settings import RankingSettings


def ranked(ratings, **neutrosophic):
    rows = [dict(zip(("severity", "occurrence", "detection"), row, strict=True), failure_mode="x") for row in ratings]
    return parse(RankingDocument, {"rows": rows, "settings": {"neutrosophic": neutrosophic}}).run()


@pytest.mark.parametrize(("operator", "reversals"), [("product", 0), ("min", 36), ("anor", 334)])
def test_only_mamdani_inference_lets_a_worse_rating_lower_the_risk(operator, reversals):
    check = monotonicity(parse(RankingSettings, {"neutrosophic": {"operator": operator}}))
    assert (check.steps, len(check.reversals)) == (2700, reversals)


def test_each_reversal_is_one_step_worse_and_scores_safer_when_ranked():
    found = monotonicity(parse(RankingSettings, {"neutrosophic": {"operator": "min"}})).reversals
    assert all(sorted(np.subtract(each.worse_ratings, each.ratings)) == [0, 0, 1] for each in found)
    rows = ranked([ratings for each in found for ratings in (each.ratings, each.worse_ratings)], operator="min")["rows"]
    scores = np.reshape([row["neutrosophic"]["score"] for row in rows], (-1, 2))
    assert scores == pytest.approx(np.array([(each.score, each.safer_score) for each in found]))
    gains = np.diff(scores).ravel()
    assert gains[0] == pytest.approx(gains.max())
    assert gains.min() > 0


def test_the_engine_gives_the_weighted_mean_of_products():
    found = np.random.default_rng(1).random((5000, 3, 3))
    shares = (found / found.sum(axis=2, keepdims=True)).swapaxes(0, 1)
    assert nrpn(found) == pytest.approx(np.einsum("sod,ns,no,nd->n", np.array(DEFAULT.levels), *shares))


@pytest.mark.parametrize(
    ("settings", "truth"),
    [
        ({}, 4 / 9),
        ({"truth": "linear"}, 2 / 3),
        ({"truth": "exponential", "true_up_to": 2, "decay": 4}, math.exp(-0.5)),
    ],
)
def test_the_truth_function_serves_agreed_ratings_and_panels(settings, truth):
    rows = ranked([(4, 4, 4), [[{"rating": 4}, {"rating": 4}]] * 3], **settings)["rows"]
    assert [row["neutrosophic"]["truth"] for row in rows] == pytest.approx([truth] * 2)


@pytest.mark.parametrize("operator", ["product", "min", "anor"])
def test_a_row_that_lacks_a_rating_has_no_score(operator):
    assert ranked([(4, None, 4)], operator=operator)["rows"][0]["neutrosophic"] is None


def test_a_table_turned_round_is_used_and_warned_of_and_keeps_the_thresholds_in_order():
    result = ranked([(10, 1, 10), (1, 1, 1)], levels=(7 - np.array(DEFAULT.levels)).tolist())
    assert [row["neutrosophic"]["score"] for row in result["rows"]] == [4, 1]
    assert any("not monotone" in warning for warning in result["warnings"])
    assert (np.diff(result["thresholds"]["neutrosophic"]) <= 0).all()


def test_a_level_off_the_scale_is_refused_at_its_place():
    levels = np.array(DEFAULT.levels)
    levels[1, 2, 0] = 7
    with pytest.raises(InvalidInput, match=r"settings.neutrosophic.levels\[1\]\[2\]\[0\]: 7 is not allowed"):
        ranked([], levels=levels.tolist())
