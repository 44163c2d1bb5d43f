"""Actions and their scores as the pages show them."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from django.db.models import Case, F, QuerySet, When
from django.utils import timezone

from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES, RankingSettings
from worksheets.actions.models import UNFINISHED, Action, Status
from worksheets.actions.scoring import ActionScores, Outcome, after_actions, outcome, scores_in
from worksheets.charts.ranking import score_text
from worksheets.ranking.stored import RankedWorksheet


def most_pressing_first(actions: QuerySet[Action]) -> QuerySet[Action]:
    """Unfinished ones by their due date, which puts the overdue at the top."""
    finished = Case(When(status__in=UNFINISHED, then=0), default=1)
    return actions.order_by(finished, F("due").asc(nulls_last=True), "id")


def action_lines(actions: Sequence[Action], scores: Mapping[int, ActionScores]) -> list[dict[str, Any]]:
    today, lines = timezone.localdate(), []
    settings = {sheet.pk: sheet.ranking_settings() for sheet in {action.worksheet for action in actions}}
    for action in actions:
        line: dict[str, Any] = {"action": action, "overdue": action.is_overdue_on(today)}
        if found := scores.get(action.pk):
            line["before"] = shown_outcome(settings[action.worksheet_id], found["before"])
            line["after"] = found["after"] and shown_outcome(settings[action.worksheet_id], found["after"])
            pairs = zip_longest(line["before"]["methods"], line["after"]["methods"] if line["after"] else [], METHODS)
            line["changes"] = [
                {"before": before, "after": after, "last": after or before} for before, after, _ in pairs
            ]
        lines.append(line)
    return lines


def shown_outcome(settings: RankingSettings, found: Outcome) -> dict[str, Any]:
    methods = [
        {
            "score": score_text(method, score["score"]),
            "band": STRATEGIES.index(score["strategy"]),
            "strategy": settings.strategy_name(score["strategy"]),
        }
        for method in METHODS
        if (score := found[method])
    ]
    ratings = ("–" if found[factor] is None else f"{found[factor]:.4g}" for factor in settings.factors)
    return {"ratings": ", ".join(ratings), "methods": methods}


def row_actions(ranked: RankedWorksheet, index: int) -> dict[str, Any]:
    """For `actions/row.html`. Call it within the moment in which `ranked` was read."""
    settings = ranked.ranking.settings
    actions = list(ranked.worksheet.actions.filter(failure_mode=ranked.rows[index]["id"]))
    scores = scores_in(ranked, actions) if actions else {}
    rating = [action for action in actions if scores[action.pk]["after"] and action.status != Status.DROPPED]
    together = outcome(after_actions(ranked, rating).ranking, index) if len(rating) > 1 else None
    return {
        "lines": action_lines(actions, scores),
        "before": shown_outcome(settings, outcome(ranked.ranking, index)),
        "together": together and shown_outcome(settings, together),
        "method_names": METHOD_NAMES.values(),
    }
