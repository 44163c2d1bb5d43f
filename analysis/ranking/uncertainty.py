"""How far the cloud-weight scores move when the weights are drawn from their clouds."""

from dataclasses import dataclass

import numpy as np

from analysis.ranking.cloud import Weights, emphasise
from analysis.ranking.ranks import DECIMALS
from analysis.ranking.scale import Floats
from analysis.ranking.settings import CloudSettings

DROPS = 2000
_SCORES_IN_MEMORY = 2_000_000


@dataclass(frozen=True)
class Bands:
    """Per row, the 5 % and 95 % scores and the chance of a rank within the top N. NaN for an unrated row."""

    low: Floats
    high: Floats
    top_chance: Floats


def weight_drops(weights: Weights, generator: np.random.Generator, count: int = DROPS) -> Floats:
    """Drops × factors; each drop sums to 1."""
    drops = np.column_stack([cloud.drops(count, generator) for cloud in weights.clouds.values()])
    return drops / drops.sum(axis=1, keepdims=True)


def score_bands(ten_point: Floats, weights: Weights, settings: CloudSettings) -> Bands:
    """Every row is scored with the same seeded drops, so the order of the rows changes nothing."""
    rated = ~np.isnan(ten_point).any(axis=1)
    found = np.full((3, len(ten_point)), np.nan)
    if not rated.any():
        return Bands(*found)

    # Rows with the same ratings share their result, and whole ratings leave at most 1,000 kinds.
    kinds, kind_of_row, counts = np.unique(ten_point[rated], axis=0, return_inverse=True, return_counts=True)
    drops = weight_drops(weights, np.random.default_rng(settings.seed))
    parts = -(-len(kinds) * DROPS // _SCORES_IN_MEMORY)
    cut_offs = np.concatenate(
        [_nth_highest(_scores(kinds, part, settings), counts, settings.top) for part in np.array_split(drops, parts)]
    )
    summaries = []
    for part in np.array_split(kinds, parts):
        scores = _scores(part, drops, settings)
        summaries.append(np.vstack([np.quantile(scores, [0.05, 0.95], axis=1), (scores >= cut_offs).mean(axis=1)]))
    found[:, rated] = np.hstack(summaries)[:, kind_of_row]
    return Bands(*found)


def _scores(ten_point: Floats, drops: Floats, settings: CloudSettings) -> Floats:
    raised = emphasise(ten_point, settings.emphasis)
    return np.round(((raised * ten_point) @ drops.T) / (raised @ drops.T), DECIMALS)


def _nth_highest(scores: Floats, counts: np.typing.NDArray[np.intp], n: int) -> Floats:
    """Per drop (column), the score of the n-th riskiest row, where each kind stands for `counts` rows."""
    kept = min(n, len(scores))
    best = np.argpartition(-scores, kept - 1, axis=0)[:kept]
    best = np.take_along_axis(best, np.argsort(-np.take_along_axis(scores, best, axis=0), axis=0), axis=0)
    place = np.minimum((counts[best].cumsum(axis=0) < n).sum(axis=0), kept - 1)
    columns = np.arange(scores.shape[1])
    return scores[best[place, columns], columns]
