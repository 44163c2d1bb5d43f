"""What the grid shows, whole or as the difference from what it has."""

from dataclasses import asdict
from typing import Any

from analysis.ranking.criticality import CATEGORIES
from analysis.ranking.scale import FACTORS
from analysis.ranking.settings import METHOD_NAMES, STRATEGIES
from worksheets.grid.cells import Cells
from worksheets.grid.derived import actions_by_row, criticality_by_row
from worksheets.grid.news import News, news_since
from worksheets.grid.queries import row_keys, row_values, worksheet_with_project
from worksheets.grid.scores import Board, current_board, last_board
from worksheets.grid.steps import MAX_STEP_CELLS, MAX_STEP_ROWS
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment
from worksheets.studies.links import findings_by_row


def grid_state(worksheet_id: int, since: int | None = None, *, findings: bool = False) -> dict[str, Any]:
    """All that differs from change set `since`, from one moment. A part that has not changed is left out.

    `layout` comes only with the whole worksheet. A study's run is no change set, so its `findings` must be asked for.
    """
    last = last_board(worksheet_id)
    with one_moment():
        worksheet = worksheet_with_project(worksheet_id)
        news = None if since is None else news_since(worksheet, since)
        state = _difference(worksheet, news, last) if news else _whole(worksheet, last)
        if findings or not news or "study_link" in news.kinds:
            state["findings"] = findings_by_row(worksheet_id)
    return state | {"change": worksheet.project.last_change}


def _whole(worksheet: Worksheet, last: Board | None) -> dict[str, Any]:
    cells, board = Cells(worksheet), current_board(worksheet, last)
    return board.table() | {
        "layout": _layout(cells),
        "components": _components(cells),
        "rows": _rows(cells, None),
        "criticality": criticality_by_row(worksheet, None),
        "all_actions": actions_by_row(worksheet, board, None),
    }


def _difference(worksheet: Worksheet, news: News, last: Board | None) -> dict[str, Any]:
    state: dict[str, Any] = {}
    if news.rows or "component" in news.kinds:
        cells = Cells(worksheet)
        state["rows"] = _rows(cells, list(news.rows))
        state["gone"] = list(news.rows.keys() - {row[0] for row in state["rows"]})
        state["criticality"] = criticality_by_row(worksheet, news)
        if "component" in news.kinds:
            state["components"] = _components(cells)
    rerated = news.rows_changed_in(FACTORS)
    if rerated or news.rescored_all or "action" in news.kinds:
        board = current_board(worksheet, last)
        state |= board.table(None if news.rescored_all else rerated)
        if news.rescored_all or "action" in news.kinds:
            state["all_actions"] = actions_by_row(worksheet, board, None)
        else:
            state["actions"] = actions_by_row(worksheet, board, rerated)
    return state


def _components(cells: Cells) -> list[str]:
    return sorted(set(cells.labels.values()), key=str.casefold)


def _rows(cells: Cells, ids: list[int] | None) -> list[tuple[Any, ...]]:
    """Each row's id, key and position, and then its cells in the order of the columns."""
    fields = ("id", "position", *dict.fromkeys(column.field for column in cells.columns.values()))
    if not (found := row_values(cells.worksheet.pk, ids, fields)):
        return []
    stored = dict(zip(fields, zip(*found, strict=True), strict=True))
    names = dict(row_keys(cells.worksheet.pk, ids))
    texts = [cells.texts(stored[column.field], column) for column in cells.columns.values()]
    return list(zip(stored["id"], map(names.get, stored["id"]), stored["position"], *texts, strict=True))


def _layout(cells: Cells) -> dict[str, Any]:
    settings = cells.settings
    return {
        "columns": [asdict(column) for column in cells.columns.values()],
        "methods": list(METHOD_NAMES.items()),
        "leading": list(METHOD_NAMES).index(settings.leading_method),
        "strategies": [settings.strategy_name(strategy) for strategy in STRATEGIES],
        "scale": settings.scale.model_dump(),
        "categories": CATEGORIES,
        "limits": {"rows": MAX_STEP_ROWS, "cells": MAX_STEP_CELLS},
    }
