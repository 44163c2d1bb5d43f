"""Ranking a stored worksheet. Scores are never stored, so they cannot go stale."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from analysis.ranking.pooling import Opinion, Ratings
from analysis.ranking.ranking import Ranking, rank
from analysis.ranking.result import RankingResult, ranking_result
from analysis.ranking.scale import FACTORS
from worksheets.assets.tree import Tree
from worksheets.experts.models import TRIPLE_PARTS, ExpertRating
from worksheets.importing.reading.own_export import PATH_SEPARATOR
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment


@dataclass(frozen=True)
class RankedWorksheet:
    """`rows` are in worksheet order, as the arrays of `ranking` are. Each opinion comes with its expert's name."""

    worksheet: Worksheet
    rows: list[dict[str, Any]]
    ratings: Ratings
    opinions: list[tuple[str, Opinion]]
    ranking: Ranking


def rank_worksheet(
    worksheet_id: int, fields: Sequence[str] = (), *, only: Collection[int] | None = None
) -> RankedWorksheet:
    """Each row has its `id`, its agreed ratings and the given fields; `component` comes with its `path` of names.

    With `only` some rows' ids, their scores are as in the whole worksheet, but ignore the ranks.
    """
    with one_moment():
        worksheet = Worksheet.objects.select_related("project").get(pk=worksheet_id)
        stored, rated = worksheet.failure_modes.all(), ExpertRating.objects.filter(expert__worksheet=worksheet)
        if only is not None:
            stored, rated = stored.filter(pk__in=only), rated.filter(failure_mode__in=only)
        rows = list(stored.values("id", *FACTORS, *fields))
        opinions = _opinions(rated, {row["id"]: index for index, row in enumerate(rows)})
        if "component" in fields:
            tree = Tree(worksheet.project_id)
            paths = {key: tree.path(key) for key in {row["component"] for row in rows}}
            for row in rows:
                row["path"] = paths[row["component"]]
    agreed = [(row["severity"], row["occurrence"], row["detection"]) for row in rows]
    ratings = Ratings.of(agreed, (opinion for _, opinion in opinions))
    return RankedWorksheet(worksheet, rows, ratings, opinions, rank(ratings, worksheet.ranking_settings()))


def worksheet_result(worksheet_id: int) -> RankingResult:
    ranked = rank_worksheet(worksheet_id, ["external_id", "failure_mode", "component"])
    labels = [
        {name: row[name] for name in ("id", "external_id", "failure_mode")}
        | {"component": PATH_SEPARATOR.join(row["path"])}
        for row in ranked.rows
    ]
    return ranking_result(ranked.ranking, labels)


def _opinions(rated: QuerySet[ExpertRating], row_index: dict[int, int]) -> list[tuple[str, Opinion]]:
    stored = rated.order_by("expert", "id")
    fields = ("expert__name", "failure_mode", "factor", "rating", "expert__weight", "confidence", *TRIPLE_PARTS)
    return [
        (name, Opinion(row_index[row], factor, rating, weight, confidence, None if triple[0] is None else triple))
        for name, row, factor, rating, weight, confidence, *triple in stored.values_list(*fields)
    ]
