"""A worksheet's scores, kept between requests so that a save scores only the rows that it changed.

A row's scores depend on that row alone. Only ranks need the others, and they are worked out afresh from all scores.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.ranking.pooling import Opinion, Ratings
from analysis.ranking.ranking import Ranking, as_risk, rank
from analysis.ranking.ranks import DECIMALS, competition_ranks
from analysis.ranking.scale import FACTORS
from analysis.ranking.settings import METHODS
from worksheets.charts.ranking import score_text
from worksheets.grid.news import news_since
from worksheets.grid.queries import change_set_times, row_values
from worksheets.ranking.stored import RankedWorksheet, rank_worksheet
from worksheets.sheets.models import Worksheet

MOST_BOARDS = 16
_ENTRY = np.dtype(
    [("ratings", float, 3), ("severe", bool), ("priority", "U1"), ("scores", float, 3), ("strategies", np.int8, 3)]
)


@dataclass(frozen=True)
class Board:
    """Every row's scores at one change set, in no order. `made_at` tells a restored database's change sets apart."""

    change: int
    made_at: datetime | None
    ids: NDArray[np.int64]
    entries: NDArray[Any]
    opinions: dict[int, list[tuple[str, Opinion]]]

    def ranked(self, worksheet: Worksheet, rows: list[dict[str, Any]]) -> RankedWorksheet:
        """These rows as if the worksheet had no others, so ignore the ranks."""
        opinions = [
            (name, opinion._replace(row=index))
            for index, row in enumerate(rows)
            for name, opinion in self.opinions.get(row["id"], ())
        ]
        ratings = Ratings.of([[row[factor] for factor in FACTORS] for row in rows], (each for _, each in opinions))
        return RankedWorksheet(worksheet, rows, ratings, opinions, rank(ratings, worksheet.ranking_settings()))

    def table(self, row_ids: Collection[int] | None = None) -> dict[str, Any]:
        """Rows that score alike share an entry of `scores`. `ranks` gives, per method, the rank of each risk."""
        wanted = slice(None) if row_ids is None else np.isin(self.ids, list(row_ids))
        entries = np.ascontiguousarray(self.entries[wanted])
        _, firsts, entry_of_row = np.unique(entries.view(f"V{_ENTRY.itemsize}"), return_index=True, return_inverse=True)
        return {
            "scored": self.ids[wanted].tolist(),
            "score_of_row": entry_of_row.tolist(),
            "scores": _described(entries[firsts]),
            "ranks": [_ranks(risks) for risks in _risks(self.entries).T],
        }


_boards: dict[int, Board] = {}
_lock = Lock()


def last_board(worksheet_id: int) -> Board | None:
    """Take it before the reading begins, so that it cannot be newer than what is read."""
    return _boards.get(worksheet_id)


def current_board(worksheet: Worksheet, last: Board | None) -> Board:
    change = worksheet.project.last_change
    made_at = dict(change_set_times(worksheet.project_id, [change, last.change if last else change]))
    news = news_since(worksheet, last.change) if last and last.made_at == made_at.get(last.change, False) else None
    if last and news and not news.rescored_all:
        board = replace(
            _rescored(last, worksheet, news.rows_changed_in(FACTORS)), change=change, made_at=made_at.get(change)
        )
    else:
        ranked = rank_worksheet(worksheet.pk)
        opinions = defaultdict(list)
        for name, opinion in ranked.opinions:
            opinions[ranked.rows[opinion.row]["id"]].append((name, opinion))
        board = Board(change, made_at.get(change), _ids(ranked.rows), _entries(ranked.ranking), dict(opinions))
    with _lock:
        _boards.pop(worksheet.pk, None)
        _boards[worksheet.pk] = board
        if len(_boards) > MOST_BOARDS:
            del _boards[next(iter(_boards))]
    return board


def _rescored(board: Board, worksheet: Worksheet, changed: list[int]) -> Board:
    if not changed:
        return board
    fields = ("id", *FACTORS)
    rows = [dict(zip(fields, row, strict=True)) for row in row_values(worksheet.pk, changed, fields)]
    kept = ~np.isin(board.ids, changed)
    return replace(
        board,
        ids=np.concatenate([board.ids[kept], _ids(rows)]),
        entries=np.concatenate([board.entries[kept], _entries(board.ranked(worksheet, rows).ranking)]),
    )


def _ids(rows: Sequence[dict[str, Any]]) -> NDArray[np.int64]:
    return np.array([row["id"] for row in rows], dtype=np.int64)


def _entries(ranking: Ranking) -> NDArray[Any]:
    entries = np.zeros(len(ranking.ratings), _ENTRY)
    entries["ratings"] = np.nan
    entries["ratings"][:, : ranking.ratings.shape[1]] = ranking.ratings
    entries["severe"], entries["priority"] = ranking.high_severity, ranking.action_priorities
    for part in ("scores", "strategies"):
        entries[part] = np.column_stack([getattr(ranking.methods[method], part) for method in METHODS])
    return entries


def _risks(entries: NDArray[Any]) -> NDArray[np.float64]:
    risks = [as_risk(method, entries["scores"][:, index]) for index, method in enumerate(METHODS)]
    return np.column_stack(risks).round(DECIMALS)


def _ranks(risks: NDArray[np.float64]) -> list[list[float]]:
    rated = np.sort(risks[~np.isnan(risks)])
    distinct, firsts = np.unique(rated, return_index=True)
    return [distinct.tolist(), competition_ranks(rated)[firsts].tolist()]


def _described(entries: NDArray[Any]) -> list[list[Any]]:
    columns = zip(
        np.where(np.isnan(entries["ratings"]), None, entries["ratings"].round(2)).tolist(),  # type: ignore[call-overload]
        *(entries[part].tolist() for part in ("severe", "priority", "scores", "strategies")),
        _risks(entries).tolist(),
        strict=True,
    )
    return [
        [ratings, severe, priority, list(map(score_text, METHODS, scores)), risks, strategies]
        if strategies[0] >= 0
        else [ratings, severe]
        for ratings, severe, priority, scores, strategies, risks in columns
    ]
