"""What an auditor finds first. The dashboard's counts and the grid's selections both come from here."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from django.db.models import Q, QuerySet
from django.utils import timezone

from analysis.ranking.ranks import DECIMALS, Flags
from worksheets.actions.models import UNFINISHED, Action, Status
from worksheets.ranking.stored import RankedWorksheet


class Check(NamedTuple):
    """`rows` gives the ids of the rows that fail, in worksheet order. Call it in the moment of the ranking."""

    title: str
    rows: Callable[[RankedWorksheet], list[int]]


def ids_where(ranked: RankedWorksheet, flags: Flags) -> list[int]:
    return [ranked.rows[index]["id"] for index in np.flatnonzero(flags).tolist()]


def _with_actions(ranked: RankedWorksheet, actions: QuerySet[Action]) -> list[int]:
    found = set(actions.values_list("failure_mode", flat=True))
    return [row["id"] for row in ranked.rows if row["id"] in found]


def _unrated(ranked: RankedWorksheet) -> list[int]:
    return ids_where(ranked, ~ranked.ranking.rated)


def _severe_with_no_action(ranked: RankedWorksheet) -> list[int]:
    """A recommendation is not an action: nobody owns it and it is never due."""
    covered = set(_with_actions(ranked, ranked.worksheet.actions.exclude(status=Status.DROPPED)))
    return [key for key in ids_where(ranked, ranked.ranking.high_severity) if key not in covered]


def _differing_severities(ranked: RankedWorksheet) -> list[int]:
    effects = dict(ranked.worksheet.failure_modes.values_list("id", "effects"))
    by_effect: dict[str, dict[int, float]] = defaultdict(dict)
    for row, severity in zip(ranked.rows, np.round(ranked.ranking.ratings[:, 0], DECIMALS).tolist(), strict=True):
        if (effect := " ".join(effects[row["id"]].casefold().split()).strip(" .-–")) and not np.isnan(severity):
            by_effect[effect][row["id"]] = severity
    found = {key for severities in by_effect.values() if len(set(severities.values())) > 1 for key in severities}
    return [row["id"] for row in ranked.rows if row["id"] in found]


def _overdue(ranked: RankedWorksheet) -> list[int]:
    return _with_actions(ranked, ranked.worksheet.actions.filter(Action.overdue_on(timezone.localdate())))


def _unassigned(ranked: RankedWorksheet) -> list[int]:
    return _with_actions(ranked, ranked.worksheet.actions.filter(Q(owner="") | Q(due=None), status__in=UNFINISHED))


CHECKS = {
    "unrated": Check("Unrated rows", _unrated),
    "severe_no_action": Check("High severity with no action", _severe_with_no_action),
    "differing_severities": Check("One effect with different severities", _differing_severities),
    "overdue": Check("Rows with an overdue action", _overdue),
    "unassigned": Check("Rows with an action that lacks an owner or a date", _unassigned),
}
