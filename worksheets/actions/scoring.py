"""Scores after action, by the same three methods and settings as the worksheet's own."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from analysis.ranking.ranking import Ranking, rank
from analysis.ranking.revising import Revision, combined, revised
from worksheets.actions.models import Action, Status
from worksheets.ranking.stored import RankedWorksheet

PLANNED_OR_DONE = (Status.OPEN, Status.IN_PROGRESS, Status.DONE)


@dataclass(frozen=True)
class AfterAction:
    """`ranking` has every row. Those whose index is not in `revised_rows` are as they were."""

    ranking: Ranking
    revised_rows: frozenset[int]


def score_actions(ranked: RankedWorksheet, actions: Sequence[Action]) -> tuple[list[Action], Ranking]:
    """The actions that give a rating, and each one's row as that action alone would leave it. Ignore the ranks."""
    rating = [action for action in actions if _gives_a_rating(ranked, action)]
    return rating, _rank(ranked, _revisions(ranked, rating))


def after_actions(
    ranked: RankedWorksheet, actions: Sequence[Action], statuses: Collection[Status] = PLANNED_OR_DONE
) -> AfterAction:
    """Each factor takes the rating of the row's last action that gives one and has one of the statuses."""
    counted = [action for action in actions if action.status in statuses and _gives_a_rating(ranked, action)]
    latest = combined(_revisions(ranked, counted))
    every_row = [(index, latest.get(index, (None, None, None))) for index in range(len(ranked.rows))]
    return AfterAction(_rank(ranked, every_row), frozenset(latest))


def _gives_a_rating(ranked: RankedWorksheet, action: Action) -> bool:
    return any(getattr(action, factor) is not None for factor in ranked.ranking.settings.factors)


def _revisions(ranked: RankedWorksheet, actions: Sequence[Action]) -> list[Revision]:
    index = {row["id"]: position for position, row in enumerate(ranked.rows)}
    return [(index[each.failure_mode_id], (each.severity, each.occurrence, each.detection)) for each in actions]


def _rank(ranked: RankedWorksheet, revisions: Sequence[Revision]) -> Ranking:
    opinions = (opinion for _, opinion in ranked.opinions)
    return rank(revised(ranked.ratings.agreed, opinions, revisions), ranked.ranking.settings)
