"""What the grid shows, whole or as the difference from what it has."""

from dataclasses import asdict
from typing import Any

from django.db.models import QuerySet

from analysis.ranking.scale import FACTORS
from analysis.ranking.settings import METHOD_NAMES, STRATEGIES
from worksheets.assets.models import Component
from worksheets.grid.cells import Cells
from worksheets.grid.saving import MAX_STEP_CELLS, MAX_STEP_ROWS
from worksheets.grid.scores import score_table
from worksheets.history.models import Change
from worksheets.ranking.stored import rank_worksheet
from worksheets.rows.models import TEXT_FIELDS, FailureMode
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment
from worksheets.studies.links import findings_by_row


def grid_state(worksheet_id: int, since: int | None = None) -> dict[str, Any]:
    """Every row's score, and the cells of the rows changed after change set `since`, all from one moment.

    `layout` comes only with the whole worksheet, and `components` only if they may have changed.
    """
    with one_moment():
        ranked = rank_worksheet(worksheet_id)
        worksheet = ranked.worksheet
        cells, rows = Cells(worksheet), worksheet.failure_modes.order_by()
        state: dict[str, Any] = {"change": worksheet.project.last_change}
        later = Change.objects.filter(change_set__project=worksheet.project_id, change_set__number__gt=since or 0)
        whole = since is None or since > state["change"] or _touches_every_row(later, worksheet)
        if whole:
            state["layout"] = _layout(cells)
        else:
            rows = rows.filter(pk__in=later.filter(kind=FailureMode.kind()).values("record_id"))
        if whole or later.filter(kind=Component.kind()).exists():
            state["components"] = sorted(set(cells.labels.values()), key=str.casefold)
        state["findings"] = findings_by_row(worksheet_id)
        fields = ("id", "grid_key__key", "component", "reference", *TEXT_FIELDS, *FACTORS, "custom")
        state["rows"] = [
            [row["id"], row["grid_key__key"], *(cells.text(row, column) for column in cells.columns.values())]
            for row in rows.values(*fields)
        ]
    return state | {"order": [row["id"] for row in ranked.rows]} | score_table(ranked.ranking)


def _touches_every_row(changes: QuerySet[Change], worksheet: Worksheet) -> bool:
    new_settings = changes.filter(kind=Worksheet.kind(), record_id=worksheet.pk)
    new_paths = changes.filter(kind=Component.kind(), action=Change.Action.UPDATED)
    return (new_settings | new_paths).exists()


def _layout(cells: Cells) -> dict[str, Any]:
    settings = cells.settings
    return {
        "columns": [asdict(column) for column in cells.columns.values()],
        "methods": list(METHOD_NAMES.items()),
        "leading": list(METHOD_NAMES).index(settings.leading_method),
        "strategies": [settings.strategy_name(strategy) for strategy in STRATEGIES],
        "scale": settings.scale.model_dump(),
        "limits": {"rows": MAX_STEP_ROWS, "cells": MAX_STEP_CELLS},
    }
