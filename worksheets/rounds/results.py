"""The one place where people's ballots are shown to others."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np
from django.db.models import QuerySet
from typing_extensions import TypedDict

from analysis.ranking.pooling import Opinion, Ratings, disputes, pool
from analysis.ranking.ranks import DECIMALS
from analysis.ranking.scale import FACTORS, Factor
from worksheets.errors import Forbidden
from worksheets.rounds.models import BallotRating, Round, Seat


class GivenRating(TypedDict):
    expert: str
    rating: float
    confidence: float
    triple: list[float] | None


class FactorResult(TypedDict):
    factor: Factor
    ratings: list[GivenRating]
    pooled: float | None
    dispute: float | None
    agreed: float | None


class RowResult(TypedDict):
    failure_mode: int
    number: int
    dispute: float
    settled: bool
    factors: list[FactorResult]


def shown_seats(round: Round) -> QuerySet[Seat]:
    if round.is_secret:
        raise Forbidden("This round is blind: nobody sees the ratings of others unless it has been closed.")
    return round.seats.filter(withdrawn=False)


def given_ratings(round: Round, rows: Collection[int] | None = None) -> dict[tuple[int, Factor], list[GivenRating]]:
    given = BallotRating.objects.filter(seat__in=shown_seats(round)).order_by("seat")
    found: dict[Any, list[GivenRating]] = defaultdict(list)
    for row, factor, expert, rating, confidence, triple in (
        given if rows is None else given.filter(row_id__in=rows)
    ).values_list("row_id", "factor", "seat__name", "rating", "confidence", "triple"):
        found[row, factor].append({"expert": expert, "rating": rating, "confidence": confidence, "triple": triple})
    return dict(found)


def disputed_rows(round: Round) -> list[RowResult]:
    """The rated rows, most disputed first: by their most disputed factor, then by all factors together."""
    given, weights = given_ratings(round), dict(shown_seats(round).values_list("name", "weight"))
    settings, scale = round.worksheet.ranking_settings(), round.rating_scale()
    rows = list(round.worksheet.failure_modes.values_list("id", *FACTORS))
    opinions = (
        Opinion(index, factor, each["rating"], weights[each["expert"]])
        for index, row in enumerate(rows)
        for factor in settings.factors
        for each in given.get((row[0], factor), ())
    )
    ratings = Ratings.of(np.full((len(rows), 3), np.nan), opinions)
    pooled, spread = pool(ratings, scale, settings.pooling).ratings, disputes(ratings, scale).round(DECIMALS)
    results: list[RowResult] = []
    for index in np.lexsort((-np.nansum(spread, axis=1), -np.nan_to_num(spread).max(axis=1))).tolist():
        key, *agreed = rows[index]
        factors = [
            FactorResult(
                factor=factor,
                ratings=given.get((key, factor), []),
                pooled=_number(pooled[index, at]),
                dispute=_number(spread[index, at]),
                agreed=agreed[at],
            )
            for at, factor in enumerate(settings.factors)
        ]
        if any(each["ratings"] for each in factors):
            settled = all(each["agreed"] is not None for each in factors if each["dispute"])
            widest = max(each["dispute"] or 0 for each in factors)
            results.append(
                RowResult(failure_mode=key, number=index + 1, dispute=widest, settled=settled, factors=factors)
            )
    return results


def _number(value: float) -> float | None:
    return None if np.isnan(value) else float(value)
