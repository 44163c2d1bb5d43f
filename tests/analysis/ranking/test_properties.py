import statistics
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.ranking.cloud import Cloud, pooled_judgement, weigh
from analysis.ranking.pooling import Opinion, Ratings, pool
from analysis.ranking.ranking import as_risk, rank
from analysis.ranking.ranks import below_a_milder_row
from analysis.ranking.scale import FACTORS, Scale
from analysis.ranking.settings import METHODS, CloudSettings, Judgements, RankingSettings
from analysis.ranking.uncertainty import weight_drops

rating = st.integers(1, 10) | st.floats(1, 10)
row = st.tuples(rating, rating, rating)
opinion = st.fixed_dictionaries({"rating": rating, "weight": st.floats(0.1, 10), "confidence": st.floats(0, 1)})
panel = st.lists(opinion, min_size=1, max_size=5)
cloud = st.tuples(st.floats(0.01, 100), st.floats(0, 10), st.floats(0, 1))
pooling = st.sampled_from(["mean", "median", "maximum"])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("uses_detection", [True, False])
def test_over_all_whole_ratings_a_worse_one_never_lowers_a_risk(method, uses_detection):
    ranking = rank(Ratings.of(list(product(range(1, 11), repeat=3))), RankingSettings(uses_detection=uses_detection))
    risks = as_risk(method, ranking.methods[method].scores).reshape(10, 10, 10)
    assert all((np.diff(risks, axis=axis) >= 0).all() for axis in range(3))


@given(row, row)
def test_a_worse_agreed_rating_never_lowers_a_risk(first, second):
    ranking = rank(Ratings.of([np.maximum(first, second), first]), RankingSettings())
    for method, found in ranking.methods.items():
        worse, milder = as_risk(method, found.scores)
        assert worse >= milder - 1e-11


@given(st.tuples(panel, panel, panel), pooling)
def test_a_divided_or_doubting_panel_is_never_safer_than_one_that_agrees(run, panels, pooling):
    [divided] = run(panels, pooling=pooling)["rows"]
    [agreeing] = run([[{"rating": divided[factor]}] * 2 for factor in FACTORS])["rows"]
    assert divided["neutrosophic"]["score"] <= agreeing["neutrosophic"]["score"] + 1e-9


@given(st.lists(st.tuples(*[rating | panel | st.none()] * 3), max_size=6), pooling, st.randoms())
def test_the_order_of_rows_changes_nothing(run, rows, pooling, random):
    order = random.sample(range(len(rows)), len(rows))
    straight = run(*rows, pooling=pooling)["rows"]
    shuffled = run(*[rows[index] for index in order], pooling=pooling)["rows"]
    assert [[straight[index][method] for method in METHODS] for index in order] == [
        [found[method] for method in METHODS] for found in shuffled
    ]


@given(st.tuples(cloud, cloud, cloud), st.floats(0, 5), row)
def test_the_weights_sum_to_one(run, clouds, emphasis, ratings):
    judgements = dict(zip(Judgements.model_fields, clouds, strict=True))
    result = run(ratings, cloud={"judgements": judgements, "emphasis": emphasis})
    assert sum(weight[0] for weight in result["cloud_weights"].values()) == pytest.approx(1)
    assert sum(result["rows"][0]["cloud"]["weights"].values()) == pytest.approx(1)


def test_consistent_judgements_give_back_their_weights():
    judgements = Judgements(
        severity_over_occurrence=(2, 0, 0), severity_over_detection=(6, 0, 0), occurrence_over_detection=(3, 0, 0)
    )
    weights = weigh(judgements, FACTORS)
    assert weights.expected == pytest.approx([0.6, 0.3, 0.1])
    assert weights.consistency_ratio == 0


def test_experts_judgements_pool_by_product_and_root():
    # The product is (16, 16 √(0.1² + 0.1²), 0), and its root divides En by √2 · 4.
    pooled = pooled_judgement(((2, 0.2, 0), (8, 0.8, 0)))
    assert (pooled.ex, pooled.en, pooled.he) == pytest.approx((4, 0.4, 0))


@given(st.lists(st.lists(st.tuples(st.integers(1, 10), st.integers(1, 4)), min_size=1, max_size=6), min_size=1))
def test_pooling_with_whole_weights_is_pooling_repeated_ratings(panels):
    opinions = [Opinion(row, "severity", *given) for row, panel in enumerate(panels) for given in panel]
    ratings = Ratings.of([(None,) * 3] * len(panels), opinions)
    for name, statistic in (("mean", statistics.mean), ("median", statistics.median), ("maximum", max)):
        expected = [statistic([value for value, weight in panel for _ in range(weight)]) for panel in panels]
        assert pool(ratings, Scale(), name).ratings[:, 0] == pytest.approx(expected)


def test_an_agreed_rating_overrides_the_pool_and_its_doubt():
    opinions = [Opinion(0, "severity", 1, confidence=0.2), Opinion(0, "severity", 10)]
    pooled = pool(Ratings.of([(4, 4, 4)], opinions), Scale(), "mean")
    assert pooled.ratings[0, 0] == 4
    assert pooled.triples[0, 0] == pytest.approx([4 / 9, 4 / 9, 5 / 9])


@pytest.mark.parametrize("rows", [30, 6000])
def test_rows_below_a_milder_row_are_those_found_by_comparing_every_pair(rows):
    ratings = np.random.default_rng(rows).uniform(1, 10, (rows, 3)).round(1)
    ranks = rank(Ratings.of(ratings), RankingSettings(cloud=CloudSettings(emphasis=1))).methods["cloud"].ranks
    expected = [
        ((ratings <= own).all(axis=1) & (ranks < place)).any() for own, place in zip(ratings, ranks, strict=True)
    ]
    assert any(expected)
    assert below_a_milder_row(ratings, ranks).tolist() == expected


@pytest.mark.parametrize("top", [1, 3, 10, 100])
def test_bands_and_top_chances_are_those_of_ranking_every_drop(top):
    ratings = np.random.default_rng(3).integers(3, 7, (40, 3)).astype(float)
    ranking = rank(Ratings.of(ratings), RankingSettings(cloud=CloudSettings(top=top, seed=5)))
    scores = (weight_drops(ranking.weights, np.random.default_rng(5)) @ ratings.T).round(9)
    riskier = (scores[:, None, :] > scores[:, :, None]).sum(axis=2)
    assert ranking.bands.top_chance == pytest.approx((riskier < top).mean(axis=0))
    assert [ranking.bands.low, ranking.bands.high] == pytest.approx(np.quantile(scores, [0.05, 0.95], axis=0))


def test_drops_of_a_wide_cloud_follow_the_normal_distribution_cut_at_zero():
    drops = Cloud(1, 1).drops(100_000, np.random.default_rng(1))
    normal = statistics.NormalDist()
    assert drops.min() > 0
    assert drops.mean() == pytest.approx(1 + normal.pdf(1) / normal.cdf(1), abs=4 * drops.std() / 100_000**0.5)
