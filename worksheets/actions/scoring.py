"""Scores after action, by the same three methods and settings as the worksheet's own."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, cast

from typing_extensions import TypedDict

from analysis.ranking.ranking import Ranking, rank
from analysis.ranking.result import plain_numbers
from analysis.ranking.revising import Revision, combined, revised
from analysis.ranking.scale import FACTORS
from analysis.ranking.settings import METHODS, STRATEGIES, Strategy
from worksheets.actions.models import Action, Status
from worksheets.history.editing import BATCH
from worksheets.ranking.stored import RankedWorksheet, rank_worksheet
from worksheets.snapshots import one_moment

PLANNED_OR_DONE = (Status.OPEN, Status.IN_PROGRESS, Status.DONE)


class ScoreAndStrategy(TypedDict):
    score: float
    strategy: Strategy


class Outcome(TypedDict):
    """A row's ratings, and its score by each method unless a rating is missing."""

    severity: float | None
    occurrence: float | None
    detection: float | None
    traditional: ScoreAndStrategy | None
    cloud: ScoreAndStrategy | None
    neutrosophic: ScoreAndStrategy | None


class ActionScores(TypedDict):
    """The row as it stands, and as this action alone leaves it: null if the action gives no rating."""

    before: Outcome
    after: Outcome | None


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


def outcome(ranking: Ranking, index: int) -> Outcome:
    ratings = dict(zip(ranking.settings.factors, plain_numbers(ranking.ratings[index]), strict=True))
    scores = {
        name: {"score": plain_numbers(method.scores[[index]])[0], "strategy": STRATEGIES[method.strategies[index]]}
        for name, method in ranking.methods.items()
        if ranking.rated[index]
    }
    found: Any = dict.fromkeys((*FACTORS, *METHODS)) | ratings | scores
    return cast(Outcome, found)


def action_scores(actions: Sequence[Action]) -> dict[int, ActionScores]:
    """By id, for actions of any worksheets. One that has changed since it was read gets no scores."""
    by_worksheet = defaultdict(list)
    for action in actions:
        by_worksheet[action.worksheet_id].append(action)
    found = {}
    for worksheet_id, read in by_worksheet.items():
        with one_moment():
            only = {action.failure_mode_id for action in read} if len(read) <= BATCH else None
            stored = Action.objects.filter(**{"failure_mode__in": only} if only else {"worksheet": worksheet_id})
            versions = dict(stored.values_list("id", "version"))
            if current := [action for action in read if versions.get(action.pk) == action.version]:
                found.update(scores_in(rank_worksheet(worksheet_id, only=only), current))
    return found


def scores_in(ranked: RankedWorksheet, actions: Sequence[Action]) -> dict[int, ActionScores]:
    """By id, for actions that were read at the same moment as `ranked`."""
    rows = {row["id"]: index for index, row in enumerate(ranked.rows)}
    scored, ranking = score_actions(ranked, actions)
    after = {action.pk: outcome(ranking, place) for place, action in enumerate(scored)}
    return {
        action.pk: {"before": outcome(ranked.ranking, rows[action.failure_mode_id]), "after": after.get(action.pk)}
        for action in actions
    }
