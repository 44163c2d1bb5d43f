"""A project's risk in figures. The page and the API show this one result."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from datetime import date

import numpy as np
from django.utils import timezone
from typing_extensions import TypedDict

from analysis.ranking.ranking import Ranking, as_risk
from analysis.ranking.ranks import DECIMALS, competition_ranks
from analysis.ranking.settings import STRATEGIES, Method, Strategy
from worksheets.actions.models import UNFINISHED, Action
from worksheets.actions.scoring import Outcome, outcome
from worksheets.dashboard.checks import CHECKS
from worksheets.dashboard.stages import STAGE_NAMES, Stage, ranking_at
from worksheets.importing.reading.own_export import PATH_SEPARATOR
from worksheets.ranking.stored import RankedWorksheet, rank_worksheet
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment

TOP_RISKS = 10
OVERDUE_LISTED = 10


class SheetSummary(TypedDict):
    """`strategies` counts rows by the leading method. `checks` lists the ids of the rows that fail each."""

    id: int
    name: str
    rows: int
    strategies: dict[Stage, dict[Strategy, int]]
    checks: dict[str, list[int]]


class TopRisk(TypedDict):
    id: int
    worksheet: int
    component: str
    failure_mode: str
    cause: str
    rank: int
    stages: dict[Stage, Outcome]


class Comparable(TypedDict):
    """Worksheets whose leading scores mean the same. Scores of different groups must not be compared."""

    method: Method
    scale: str
    factors: list[str]
    strategy_names: dict[Strategy, str]
    worksheets: list[SheetSummary]
    top_risks: list[TopRisk]


class OverdueAction(TypedDict):
    id: int
    failure_mode: int
    failure_mode_name: str
    description: str
    owner: str
    due: date | None


class Dashboard(TypedDict):
    groups: list[Comparable]
    unfinished_actions: int
    overdue_actions: int
    longest_overdue: list[OverdueAction]


@dataclass(frozen=True)
class _Candidate:
    order: tuple[float, ...]
    risk: TopRisk


def project_dashboard(project_id: int) -> Dashboard:
    groups: dict[Hashable, Comparable] = {}
    candidates: dict[Hashable, list[_Candidate]] = defaultdict(list)
    with one_moment():
        for key in Worksheet.live().filter(project=project_id).order_by("name", "id").values_list("id", flat=True):
            ranked = rank_worksheet(key, ["failure_mode", "cause", "component"])
            stages = {stage: ranking_at(ranked, stage) for stage in STAGE_NAMES}
            basis = _basis(ranked.ranking)
            groups.setdefault(basis, _group(ranked.ranking))["worksheets"].append(_summary(ranked, stages))
            candidates[basis] += _riskiest(ranked, stages)
        actions = Action.live().filter(worksheet__project=project_id)
        overdue = actions.filter(Action.overdue_on(timezone.localdate())).order_by("due", "id")
        for basis, group in groups.items():
            group["top_risks"] = _ranked_together(candidates[basis])
        return {
            "groups": list(groups.values()),
            "unfinished_actions": actions.filter(status__in=UNFINISHED).count(),
            "overdue_actions": overdue.count(),
            "longest_overdue": [
                {
                    "id": each.pk,
                    "failure_mode": each.failure_mode_id,
                    "failure_mode_name": str(each.failure_mode),
                    "description": str(each),
                    "owner": each.owner,
                    "due": each.due,
                }
                for each in overdue.select_related("failure_mode")[:OVERDUE_LISTED]
            ],
        }


def _basis(ranking: Ranking) -> Hashable:
    """All that decides what a leading score, and the strategy drawn from it, stands for."""
    settings, method = ranking.settings, ranking.settings.leading_method
    formula = {
        "traditional": None,
        "cloud": (settings.cloud.judgements, settings.cloud.emphasis),
        "neutrosophic": settings.neutrosophic,
    }
    scale = (settings.scale.minimum, settings.scale.maximum, frozenset(settings.scale.steps))
    thresholds = tuple(np.round(ranking.methods[method].thresholds, DECIMALS).tolist())
    return method, formula[method], scale, settings.factors, thresholds, settings.strategy_names


def _group(ranking: Ranking) -> Comparable:
    settings = ranking.settings
    return {
        "method": settings.leading_method,
        "scale": settings.scale.title,
        "factors": list(settings.factors),
        "strategy_names": {strategy: settings.strategy_name(strategy) for strategy in STRATEGIES},
        "worksheets": [],
        "top_risks": [],
    }


def _summary(ranked: RankedWorksheet, stages: dict[Stage, Ranking]) -> SheetSummary:
    method = ranked.ranking.settings.leading_method
    return {
        "id": ranked.worksheet.pk,
        "name": ranked.worksheet.name,
        "rows": len(ranked.rows),
        "strategies": {
            stage: {
                name: int((ranking.methods[method].strategies == band).sum()) for band, name in enumerate(STRATEGIES)
            }
            for stage, ranking in stages.items()
        },
        "checks": {key: check.rows(ranked) for key, check in CHECKS.items()},
    }


def _riskiest(ranked: RankedWorksheet, stages: dict[Stage, Ranking]) -> list[_Candidate]:
    ranking, method = ranked.ranking, ranked.ranking.settings.leading_method
    risks = np.round(as_risk(method, ranking.methods[method].scores), DECIMALS)
    found = []
    for index in ranking.order()[: min(TOP_RISKS, int(ranking.rated.sum()))].tolist():
        row = ranked.rows[index]
        risk: TopRisk = {
            "id": row["id"],
            "worksheet": ranked.worksheet.pk,
            "component": PATH_SEPARATOR.join(row["path"]),
            "failure_mode": row["failure_mode"] or f"Row {index + 1}",
            "cause": row["cause"],
            "rank": 0,
            "stages": {stage: outcome(each, index) for stage, each in stages.items()},
        }
        found.append(_Candidate((-risks[index], *-ranking.ratings[index, :2]), risk))
    return found


def _ranked_together(candidates: list[_Candidate]) -> list[TopRisk]:
    top = sorted(candidates, key=lambda each: each.order)[:TOP_RISKS]
    ranks = competition_ranks(np.array([-each.order[0] for each in top])).tolist() if top else []
    return [{**each.risk, "rank": rank} for each, rank in zip(top, ranks, strict=True)]
