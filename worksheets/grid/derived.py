"""The read-only columns beyond the scores: criticality numbers, and actions with the scores after them.

Each is a mapping from a row's id to what it shows. A row that was asked for and shows nothing has None.
"""

from collections import defaultdict
from typing import Any

import numpy as np
from django.db.models import Q
from django.utils import timezone

from analysis.ranking.criticality import Criticality, Mode, group_of, item_criticality
from analysis.ranking.scale import FACTORS
from analysis.ranking.settings import METHODS
from worksheets.actions.models import Action
from worksheets.actions.scoring import after_actions
from worksheets.charts.ranking import score_text
from worksheets.criticality.stored import MODE_FIELDS, mode_of
from worksheets.grid.news import News
from worksheets.grid.queries import actions_of
from worksheets.grid.scores import Board
from worksheets.rows.models import MIL_NUMBER_FIELDS
from worksheets.sheets.models import Worksheet


def criticality_by_row(worksheet: Worksheet, news: News | None) -> dict[int, Any]:
    """With `news`, only the changed rows and those that share a component with them."""
    changed = news.rows_changed_in(MODE_FIELDS) if news else []
    if news and not changed:
        return {}
    blank = Q(severity_category="", **dict.fromkeys(MIL_NUMBER_FIELDS))
    rows = worksheet.failure_modes.order_by()
    if news:
        components = news.former_components | set(rows.filter(pk__in=changed).values_list("component", flat=True))
        rows = rows.filter(Q(component__in=components - {None}) | Q(pk__in=changed))
    modes = {row["id"]: mode_of(row) for row in rows.exclude(blank).values("id", *MODE_FIELDS)}
    sums = item_criticality(list(modes.values()))
    return dict.fromkeys(changed) | {key: _criticality(mode, sums) for key, mode in modes.items()}


def _criticality(mode: Mode, sums: Criticality) -> dict[str, Any]:
    group = group_of(mode)
    item = sums.items[group] if group else None
    return {
        "cm": _figure(mode.criticality),
        "cr": _figure(item.criticality if item else None),
        "incomplete": item.incomplete if item else 0,
        "excess": sums.excess_ratios.get((mode.item, mode.mission_phase)),
    }


def _figure(number: float | None) -> str:
    return "" if number is None else format(number, ".4g")


def actions_by_row(worksheet: Worksheet, board: Board, row_ids: list[int] | None) -> dict[int, Any]:
    if not (actions := list(worksheet.actions.all()) if row_ids is None else actions_of(row_ids)):
        return {}
    found: dict[int, Any] = defaultdict(lambda: {"lines": []})
    for action in actions:
        found[action.failure_mode_id]["lines"].append(_line(action))
    acted_on: Any = worksheet.actions.values("failure_mode") if row_ids is None else list(found)
    rows: list[Any] = list(worksheet.failure_modes.filter(pk__in=acted_on).values("id", *FACTORS))
    after = after_actions(board.ranked(worksheet, rows), actions)
    for index in after.revised_rows:
        ratings = after.ranking.ratings[index]
        shown = found[rows[index]["id"]]
        shown["ratings"] = " · ".join("–" if np.isnan(rating) else format(rating, ".3g") for rating in ratings)
        if after.ranking.rated[index]:
            shown["scores"] = [score_text(method, after.ranking.methods[method].scores[index]) for method in METHODS]
    return dict(found)


def _line(action: Action) -> str:
    status = "Overdue" if action.is_overdue_on(timezone.localdate()) else action.get_status_display()
    details = ", ".join(filter(None, [action.owner, f"due {action.due}" if action.due else ""]))
    return f"{status}: {action}" + (f" ({details})" if details else "")
