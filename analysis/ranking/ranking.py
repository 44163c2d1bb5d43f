"""Scores, ranks and strategies of a whole worksheet by all three methods."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analysis.ranking.action_priority import action_priority
from analysis.ranking.cloud import Weights, row_weights, weigh
from analysis.ranking.neutrosophic import biased_numbers, nrpn
from analysis.ranking.pooling import Pooled, Ratings, pool
from analysis.ranking.ranks import DECIMALS, Flags, Integers, bands, below_a_milder_row, competition_ranks
from analysis.ranking.scale import Floats
from analysis.ranking.settings import METHODS, Method, RankingSettings
from analysis.ranking.uncertainty import Bands, score_bands

HIGH_SEVERITY = 9
_THRESHOLD_RATINGS = np.array([2.0, 4.0, 6.0, 8.0])


@dataclass(frozen=True)
class MethodRanking:
    """One entry per row. An unrated row has score NaN, rank 0 and strategy -1; others index `STRATEGIES`."""

    scores: Floats
    ranks: Integers
    strategies: Integers
    thresholds: Floats


@dataclass(frozen=True)
class Ranking:
    """Arrays with one entry per row, in the order of the input. Only the factors in use have a column."""

    settings: RankingSettings
    ratings: Floats
    triples: Floats
    weights: Weights
    methods: dict[Method, MethodRanking]

    @cached_property
    def rated(self) -> Flags:
        return self.methods["traditional"].ranks > 0

    @cached_property
    def ten_point(self) -> Floats:
        return self.settings.scale.to_ten_point(self.ratings)

    @cached_property
    def row_weights(self) -> Floats:
        return row_weights(self.ten_point, self.weights, self.settings.cloud.emphasis)

    @cached_property
    def biased_numbers(self) -> Floats:
        return biased_numbers(self.triples)

    @cached_property
    def bands(self) -> Bands:
        return score_bands(self.ten_point, self.weights, self.settings.cloud)

    @cached_property
    def action_priorities(self) -> NDArray[np.str_]:
        if self.settings.uses_detection and self.settings.scale.maximum == 10:
            return action_priority(self.ratings)
        return np.full(len(self.ratings), "")

    @cached_property
    def high_severity(self) -> Flags:
        return np.round(self.ten_point[:, 0], DECIMALS) >= HIGH_SEVERITY

    @cached_property
    def cloud_inversions(self) -> Flags:
        """Rows that the emphasis ranks below a row rated no worse on any factor."""
        if not self.settings.cloud.emphasis:
            return np.zeros(len(self.ratings), dtype=bool)
        return below_a_milder_row(self.ratings, self.methods["cloud"].ranks)

    @cached_property
    def methods_disagree(self) -> Flags:
        """Rows to which the methods give different strategies."""
        return np.ptp([method.strategies for method in self.methods.values()], axis=0) > 0

    def order(self, method: Method | None = None) -> Integers:
        """Row indices from the riskiest down, ties by severity and then occurrence, unrated rows last."""
        ranks = self.methods[method or self.settings.leading_method].ranks
        return np.lexsort((-self.ratings[:, 1], -self.ratings[:, 0], ranks, ~self.rated))


def rank(ratings: Ratings, settings: RankingSettings) -> Ranking:
    """Rank rows whose ratings lie on `settings.scale`; any other rating raises `ValueError`."""
    scale = settings.scale
    for given in (ratings.agreed, ratings.rating):
        if (outside := given[(given < scale.minimum) | (given > scale.maximum)]).size:
            raise ValueError(scale.refusal(outside[0].item()))

    pooled = _pool_factors_in_use(ratings, settings)
    weights = weigh(settings.cloud.judgements, settings.factors)
    scores = _scores(pooled, weights, settings)
    defaults = default_thresholds(settings)
    methods = {}
    for method in METHODS:
        chosen = getattr(settings.thresholds, method)
        thresholds = np.array(chosen) if chosen else defaults[method]
        ranks = competition_ranks(as_risk(method, scores[method]))
        strategies = bands(as_risk(method, scores[method]), as_risk(method, thresholds))
        methods[method] = MethodRanking(scores[method], ranks, strategies, thresholds)
    return Ranking(settings, pooled.ratings, pooled.triples, weights, methods)


def as_risk(method: Method, scores: Floats) -> Floats:
    """Scores turned so that higher is worse, which the neutrosophic RPN is not."""
    return -scores if method == "neutrosophic" else scores


def default_thresholds(settings: RankingSettings) -> dict[Method, Floats]:
    """Each method's score for rows rated 2, 4, 6 and 8 throughout on the ten-point scale."""
    rows = np.repeat(settings.scale.from_ten_point(_THRESHOLD_RATINGS)[:, None], 3, axis=1)
    weights = weigh(settings.cloud.judgements, settings.factors)
    scores = _scores(_pool_factors_in_use(Ratings.of(rows), settings), weights, settings)
    # An edited rule table can score the worse of these rows as the safer, and thresholds must stay in order.
    return scores | {"neutrosophic": np.minimum.accumulate(scores["neutrosophic"])}


def _pool_factors_in_use(ratings: Ratings, settings: RankingSettings) -> Pooled:
    pooled = pool(ratings, settings.scale, settings.pooling, settings.neutrosophic)
    in_use = len(settings.factors)
    return Pooled(pooled.ratings[:, :in_use], pooled.triples[:, :in_use])


def _scores(pooled: Pooled, weights: Weights, settings: RankingSettings) -> dict[Method, Floats]:
    ten_point = settings.scale.to_ten_point(pooled.ratings)
    scores: dict[Method, Floats] = {
        "traditional": pooled.ratings.prod(axis=1),
        "cloud": (row_weights(ten_point, weights, settings.cloud.emphasis) * ten_point).sum(axis=1),
        "neutrosophic": nrpn(pooled.triples, settings.neutrosophic),
    }
    # A score of 4 is shown as 4, not as 3.9999999999999996 beside a threshold of 4 that it reaches.
    return {method: np.round(values, 12) for method, values in scores.items()}
