"""A ranking as the JSON result that the command line, the API and the reports share."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import astuple
from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict  # pydantic cannot describe the one in `typing` before Python 3.12.

from analysis.ranking.ranking import Ranking
from analysis.ranking.scale import Factor, Floats
from analysis.ranking.settings import METHODS, STRATEGIES, Method, Strategy
from analysis.ranking.warnings import ranking_warnings


class Score(TypedDict):
    score: float
    rank: int
    strategy: Strategy


class CloudScore(Score):
    weights: dict[Factor, float]
    band: list[float]
    top_chance: float
    ranks_below_milder_row: bool


class NeutrosophicScore(Score):
    truth: float
    indeterminacy: float
    falsity: float


class RankedRow(TypedDict):
    id: NotRequired[int | str]
    external_id: NotRequired[str]
    line: NotRequired[int]
    component: NotRequired[str]
    failure_mode: str
    severity: float | None
    occurrence: float | None
    detection: float | None
    action_priority: Literal["H", "M", "L"] | None
    high_severity: bool
    traditional: Score | None
    cloud: CloudScore | None
    neutrosophic: NeutrosophicScore | None


class RankingResult(TypedDict):
    kind: Literal["ranking"]
    cloud_weights: dict[Factor, list[float]]
    consistency_ratio: float
    thresholds: dict[Method, list[float]]
    warnings: list[str]
    order: list[int]
    rows: list[RankedRow]


def ranking_result(ranking: Ranking, labels: Sequence[Mapping[str, Any]]) -> RankingResult:
    """`labels` gives each row its `failure_mode` and whatever else identifies it. Rows keep their order."""
    rated = ranking.rated.tolist()
    columns: dict[str, list[Any]] = {
        "severity": plain_numbers(ranking.ratings[:, 0]),
        "occurrence": plain_numbers(ranking.ratings[:, 1]),
        "detection": plain_numbers(ranking.ratings[:, 2]) if ranking.settings.uses_detection else [None] * len(rated),
        "action_priority": [priority or None for priority in ranking.action_priorities.tolist()],
        "high_severity": ranking.high_severity.tolist(),
    }
    for method in METHODS:
        scores = _records(_score_columns(ranking, method))
        columns[method] = [score if is_rated else None for score, is_rated in zip(scores, rated, strict=True)]
    rows: list[Any] = [{**label, **row} for label, row in zip(labels, _records(columns), strict=True)]
    return {
        "kind": "ranking",
        "cloud_weights": {factor: list(astuple(cloud)) for factor, cloud in ranking.weights.clouds.items()},
        "consistency_ratio": ranking.weights.consistency_ratio,
        "thresholds": {method: found.thresholds.tolist() for method, found in ranking.methods.items()},
        "warnings": ranking_warnings(ranking),
        "order": ranking.order().tolist(),
        "rows": rows,
    }


def plain_numbers(values: Floats) -> list[float | None]:
    """For JSON: 7 in place of 7.0, and None in place of NaN."""
    return [int(value) if value.is_integer() else None if math.isnan(value) else value for value in values.tolist()]


def _score_columns(ranking: Ranking, method: Method) -> dict[str, list[Any]]:
    found = ranking.methods[method]
    columns: dict[str, list[Any]] = {
        "score": plain_numbers(found.scores),
        "rank": found.ranks.tolist(),
        "strategy": [STRATEGIES[index] for index in found.strategies.tolist()],
    }
    if method == "cloud":
        bands = ranking.bands
        columns["weights"] = _records(dict(zip(ranking.settings.factors, ranking.row_weights.T.tolist(), strict=True)))
        columns["band"] = [list(band) for band in zip(bands.low.tolist(), bands.high.tolist(), strict=True)]
        columns["top_chance"] = bands.top_chance.tolist()
        columns["ranks_below_milder_row"] = ranking.cloud_inversions.tolist()
    if method == "neutrosophic":
        columns["truth"], columns["indeterminacy"], columns["falsity"] = ranking.biased_numbers.T.tolist()
    return columns


def _records(columns: Mapping[Any, list[Any]]) -> list[dict[Any, Any]]:
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
