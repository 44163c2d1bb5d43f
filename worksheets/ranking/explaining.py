"""How one row's scores were reached. Every figure is read from the ranking that gave the scores."""

from dataclasses import replace
from typing import Any

import numpy as np

from analysis.ranking.neutrosophic import fired_rules
from analysis.ranking.pooling import pool
from analysis.ranking.ranking import Ranking
from analysis.ranking.result import plain_numbers
from analysis.ranking.settings import METHOD_NAMES, STRATEGIES, Method
from worksheets.charts.ranking import score_text
from worksheets.ranking.stored import RankedWorksheet


def pooled_ratings(ranked: RankedWorksheet, index: int) -> list[float | None]:
    """What the experts' ratings pool to for each factor in use, also where an agreed rating overrides it."""
    settings = ranked.ranking.settings
    without_agreed = replace(ranked.ratings, agreed=np.full_like(ranked.ratings.agreed, np.nan))
    return plain_numbers(pool(without_agreed, settings.scale, settings.pooling).ratings[index, : len(settings.factors)])


def explain(ranked: RankedWorksheet, index: int) -> dict[str, Any]:
    """An unrated row has only the factors that are `missing`."""
    ranking = ranked.ranking
    factors = ranking.settings.factors
    if not ranking.rated[index]:
        return {"missing": [name for name, at in zip(factors, ranking.ratings[index], strict=True) if np.isnan(at)]}
    return {
        "factors": [
            {
                "name": name,
                "rating": float(ranking.ratings[index, at]),
                "pooled": bool(np.isnan(ranked.ratings.agreed[index, at])),
                "ten_point": float(ranking.ten_point[index, at]),
                "base_weight": ranking.weights.clouds[name].ex,
                "weight": float(ranking.row_weights[index, at]),
                "triple": ranking.triples[index, at].tolist(),
            }
            for at, name in enumerate(factors)
        ],
        "methods": {method: _outcome(ranking, method, index) for method in ranking.methods},
        "rated_rows": int(ranking.rated.sum()),
        "action_priority": str(ranking.action_priorities[index]),
        "high_severity": bool(ranking.high_severity[index]),
        "biased_numbers": ranking.biased_numbers[index].tolist(),
        "rules": fired_rules(ranking.triples[index], ranking.settings.neutrosophic),
    }


def _outcome(ranking: Ranking, method: Method, index: int) -> dict[str, Any]:
    found = ranking.methods[method]
    band = int(found.strategies[index])
    names = [ranking.settings.strategy_name(strategy) for strategy in STRATEGIES]
    has_next = band < len(found.thresholds)
    return {
        "name": METHOD_NAMES[method],
        "score": score_text(method, found.scores[index]),
        "rank": int(found.ranks[index]),
        "band": band,
        "strategy": names[band],
        "crossed": score_text(method, found.thresholds[band - 1]) if band else None,
        "next_threshold": score_text(method, found.thresholds[band]) if has_next else None,
        "next_strategy": names[band + 1] if has_next else None,
    }
