"""A table's column widths and rows, as the template takes them."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Any

from worksheets.charts.palette import LIGHT
from worksheets.charts.text import shorten, text_width
from worksheets.reports.pdf.blocks import Cell, Row, Table
from worksheets.reports.pdf.wrapping import breakable, line_count, wrapped

SIZE, LABEL_SIZE = 7.5, 7  # These and the padding are as in template.typ.
_PADDING = 6
_MOST_LINES = 18
_SHORT_TABLE = 6
_SAMPLE = 300
_NARROWEST = 30
_AFTER_LABEL, _BETWEEN_DETAILS = ": ", "  |  "


def column_widths(table: Table, page_width: float) -> list[float]:
    """A free column gets room for its usual words, and otherwise a share that grows with its text."""
    sample = table.rows[:: len(table.rows) // _SAMPLE + 1]
    free = [place for place, column in enumerate(table.columns) if column.width is None]
    fixed = sum(column.width or 0 for column in table.columns)
    # Widths chosen for one paper may be too much for another.
    scale = min(1, max(page_width - _NARROWEST * len(free), page_width / 2) / (fixed or 1))
    room = page_width - scale * fixed
    least, wanted = {}, {}
    for place in free:
        texts = [f"{row.cells[place].text[:400]} {row.cells[place].note[:400]}" for row in sample]
        words = {word for text in texts for word in text.split()}
        longest = max((text_width(word, SIZE, bold=True) for word in words), default=0)
        label = max((text_width(word, LABEL_SIZE, True) for word in table.columns[place].label.split()), default=0)
        least[place] = min(max(longest, label) + _PADDING + 1, 90)
        wanted[place] = 1 + sum(text_width(text, SIZE) for text in texts)
    shared = _shared(_capped(least, 0.97 * room), {at: amount**0.8 for at, amount in wanted.items()}, room)
    return [scale * column.width if column.width else shared[at] for at, column in enumerate(table.columns)]


def _shared(least: dict[int, float], wanted: dict[int, float], room: float) -> dict[int, float]:
    """In proportion to what each wants, except for those that would then get less than their least."""
    widths, rest = {}, sum(wanted.values())
    for place in sorted(least, key=lambda at: wanted[at] / least[at]):
        widths[place] = max(least[place], room * wanted[place] / rest)
        room, rest = room - widths[place], rest - wanted[place]
    return widths


def _capped(widths: dict[int, float], room: float) -> dict[int, float]:
    """The widest give way until all fit."""
    capped: dict[int, float] = {}
    for place in sorted(widths, key=widths.__getitem__):
        capped[place] = min(widths[place], room / (len(widths) - len(capped)))
        room -= capped[place]
    return capped


def table_head(table: Table, widths: Sequence[float]) -> dict[str, Any]:
    columns = zip(table.columns, widths, strict=True)
    return {
        "type": "table",
        "widths": widths,
        "keep_whole": len(table.rows) <= _SHORT_TABLE and all(map(_is_brief, table.rows)),
        "aligns": [column.align for column in table.columns],
        "labels": [breakable(column.label, width - _PADDING, LABEL_SIZE, bold=True) for column, width in columns],
        "groups": _groups(table, widths),
        "on_title_page": table.on_title_page,
    }


def _groups(table: Table, widths: Sequence[float]) -> list[tuple[str, int]]:
    """Each heading above the labels, with the number of columns under it."""
    if not any(column.group for column in table.columns):
        return []
    runs = groupby(zip(table.columns, widths, strict=True), key=lambda pair: pair[0].group)
    spans = [(group, [width for _, width in run]) for group, run in runs]
    return [(breakable(group, sum(span) - _PADDING, LABEL_SIZE, bold=True), len(span)) for group, span in spans]


def table_rows(table: Table, widths: Sequence[float]) -> Iterator[dict[str, Any]]:
    return (_measured_row(table, row, widths) or _row(table, row, widths) for row in table.rows)


def _is_brief(row: Row) -> bool:
    return not row.details and all(len(cell.text + cell.note) < 60 and "\n" not in cell.text for cell in row.cells)


def _measured_row(table: Table, row: Row, widths: Sequence[float]) -> dict[str, Any] | None:
    """With its lines broken and counted. Typst sets a row of unknown height twice or more, to measure it."""
    if table.on_title_page:
        return None
    cells, lines = [], 1
    for cell, width in zip(row.cells, widths, strict=True):
        text = wrapped(cell.text.strip(), width - _PADDING, SIZE, cell.bold)
        note = cell.note and wrapped(cell.note.strip(), width - _PADDING, SIZE)
        if text is None or note is None:
            return None
        lines = max(lines, text.count("\n") + note.count("\n") + bool(text) + bool(note))
        cells.append([text, note, cell.fill and LIGHT[cell.fill], cell.bold])
    pieces = _detail_pieces([(label.strip(), text.strip()) for label, text in row.details])
    whole = wrapped("".join(pieces), sum(widths[1:]) - _PADDING, SIZE)
    if whole is None or max(lines, below := whole.count("\n") + 1) > _MOST_LINES:
        return None
    pieces = [whole[start:end] for start, end in pairwise(accumulate(map(len, pieces), initial=0))]
    return {"cells": cells, "details": pieces, "lines": [lines, below] if pieces else [lines], "may_split": False}


def _detail_pieces(details: Sequence[tuple[str, str]]) -> list[str]:
    """Labels and their texts by turns."""
    return [
        piece
        for place, (label, text) in enumerate(details)
        for piece in (_BETWEEN_DETAILS * bool(place) + label + _AFTER_LABEL, text)
    ]


def _row(table: Table, row: Row, widths: Sequence[float]) -> dict[str, Any]:
    cells, details = [], []
    for cell, column, width in zip(row.cells, table.columns, widths, strict=True):
        inner, whole = width - _PADDING, f"{cell.text}\n{cell.note}".strip()
        if len(whole) > _MOST_LINES and line_count(whole, inner, SIZE) > _MOST_LINES:
            details.append((column.label, whole))
            cell = Cell(shorten(whole, int(inner / 2)), "In full below", cell.fill, cell.bold)
        text, note = breakable(cell.text, inner, SIZE, cell.bold), breakable(cell.note, inner, SIZE)
        cells.append([text, note, cell.fill and LIGHT[cell.fill], cell.bold])
    details += row.details
    inner = sum(widths[1:]) - _PADDING
    loosened = [(breakable(label, inner / 2, SIZE), breakable(text, inner, SIZE)) for label, text in details]
    return {
        "cells": cells,
        "details": _detail_pieces(loosened),
        "lines": [None] * (1 + bool(details)),
        "may_split": line_count(" ".join(part for detail in details for part in detail), inner, SIZE) > _MOST_LINES,
    }
