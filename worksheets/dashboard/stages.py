"""A worksheet's rows before action, after the actions that are done, and after all that are planned."""

from typing import Literal

from analysis.ranking.ranking import Ranking
from worksheets.actions.models import Status
from worksheets.actions.scoring import PLANNED_OR_DONE, after_actions
from worksheets.ranking.stored import RankedWorksheet

Stage = Literal["before", "done", "planned"]
STAGE_NAMES: dict[Stage, str] = {
    "before": "Before action",
    "done": "After done actions",
    "planned": "After all actions",
}
_COUNTED = {"done": (Status.DONE,), "planned": PLANNED_OR_DONE}


def ranking_at(ranked: RankedWorksheet, stage: Stage) -> Ranking:
    """Call it in the moment in which `ranked` was read."""
    if stage == "before":
        return ranked.ranking
    actions = ranked.worksheet.actions.filter(status__in=_COUNTED[stage])
    rating = list(actions.exclude(severity=None, occurrence=None, detection=None))
    return after_actions(ranked, rating).ranking if rating else ranked.ranking
