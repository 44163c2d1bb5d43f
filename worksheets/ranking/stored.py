"""Ranking a stored worksheet. Scores are never stored, so they cannot go stale."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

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


def rank_worksheet(worksheet_id: int, fields: Sequence[str] = ()) -> RankedWorksheet:
    """Each row has its `id`, its agreed ratings and the given fields; `component` comes with its `path` of names."""
    with one_moment():
        worksheet = Worksheet.objects.select_related("project").get(pk=worksheet_id)
        rows = list(worksheet.failure_modes.values("id", *FACTORS, *fields))
        opinions = _opinions(worksheet, {row["id"]: index for index, row in enumerate(rows)})
        if "component" in fields:
            tree = Tree(worksheet.project_id)
            paths = {key: tree.path(key) for key in {row["component"] for row in rows}}
            for row in rows:
                row["path"] = paths[row["component"]]
    agreed = [(row["severity"], row["occurrence"], row["detection"]) for row in rows]
    ratings = Ratings.of(agreed, (opinion for _, opinion in opinions))
    return RankedWorksheet(worksheet, rows, ratings, opinions, rank(ratings, worksheet.ranking_settings()))


def worksheet_result(worksheet_id: int) -> RankingResult:
    ranked = rank_worksheet(worksheet_id, ["failure_mode", "component"])
    labels = [
        {"id": row["id"], "component": PATH_SEPARATOR.join(row["path"]), "failure_mode": row["failure_mode"]}
        for row in ranked.rows
    ]
    return ranking_result(ranked.ranking, labels)


def _opinions(worksheet: Worksheet, row_index: dict[int, int]) -> list[tuple[str, Opinion]]:
    stored = ExpertRating.objects.filter(expert__worksheet=worksheet).order_by("expert", "id")
    fields = ("expert__name", "failure_mode", "factor", "rating", "expert__weight", "confidence", *TRIPLE_PARTS)
    return [
        (name, Opinion(row_index[row], factor, rating, weight, confidence, None if triple[0] is None else triple))
        for name, row, factor, rating, weight, confidence, *triple in stored.values_list(*fields)
    ]
