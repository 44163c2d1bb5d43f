"""A register in a spreadsheet. Nothing here imports Django, since a workbook is read in a process of its own."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from analysis.documents import MAX_PROBLEMS, InvalidInput, Problem, invalid, quoted
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.dates import day_comes_first, iso_date
from worksheets.importing.reading.grid import Grid, cell_at, letter
from worksheets.importing.reading.limits import HEADER_SEARCH_ROWS
from worksheets.importing.reading.sources import read_grids
from worksheets.importing.reading.values import is_formula_error
from worksheets.typed_numbers import typed_number

# How a column's cells are read. A blank `text` is empty, a blank `choice` is left out, and other blanks are null.
Reading = Literal["text", "id", "choice", "reference", "number", "date"]
_ROUNDED = re.compile(r"[1-9]([.,][0-9]+)?[Ee]\+[1-9][0-9]")
_OTHER_HEADINGS = {
    "id": "external_id",
    "asset_id": "external_id",
    "tag": "external_id",
    "asset_name": "name",
    "parent": "parent_external_id",
    "parent_id": "parent_external_id",
    "parent_tag": "parent_external_id",
    "part_of": "parent_external_id",
}


@dataclass(frozen=True)
class Table:
    items: list[dict[str, Any]]
    rows: list[int]
    columns: dict[str, int]
    sheet: str | None
    warnings: list[str]

    def located(self, problem: Problem) -> Problem:
        """The same refusal, which also says where in the sheet to look."""
        if not (problem.place and isinstance(index := problem.place[0], int)):
            return problem
        row, column = self.rows[index], self.columns.get(str(problem.place[1])) if problem.place[1:] else None
        place = f"row {row + 1}" if column is None else cell_at(row, column)
        return Problem(problem.place, Grid(self.sheet, []).say(place, problem.message))


def read_table(content: bytes, choices: Choices, fields: Mapping[str, Reading]) -> Table:
    grids = read_grids(content, choices, partial(_known_headings, fields))
    if choices.sheet is not None:
        grids = [grid for grid in grids if grid.name == choices.sheet]
        if not grids:
            raise invalid(f"The file has no sheet named {quoted(choices.sheet)}.", "sheet")
    else:
        grids = [grid for grid in grids if not grid.hidden]
    headed = [(grid, row) for grid in grids if (row := _header_row(grid, fields)) is not None]
    if not headed:
        raise invalid('No header was found. It needs a column "External id", and one more of the register\'s values.')
    if len(headed) > 1:
        names = ", ".join(quoted(grid.name) for grid, _ in headed)
        raise invalid(f"Several sheets hold a register: {names}. Name one.", "sheet")
    grid, header = headed[0]
    if grid.encoding:
        _check_lines(grid, header, is_ended=content.rstrip(b"\0\x1a").endswith((b"\n", b"\r")))
    table = _table(grid, header, fields)
    if grid.encoding and not (choices.encoding or grid.encoding.startswith("utf")):
        table.warnings.append(f"The file is not UTF-8, and was guessed to be {grid.encoding}. Check the names.")
    return table


def _check_lines(grid: Grid, header: int, *, is_ended: bool) -> None:
    """Nobody looks at a nightly file, in which shifted or missing cells would replace good values."""
    width, last = len(grid.rows[header]), len(grid.rows) - 1
    for row in range(header + 1, last + 1):
        if len(grid.rows[row]) > width and (column := max(grid.filled(row), default=0)) >= width:
            message = "this lies beyond the header. Put quotation marks round any text that holds the separator."
            raise grid.refusal(cell_at(row, column), message)
    short = [row for row in range(header + 1, last + 1) if 0 < len(grid.rows[row]) < width]
    if short == [last] and not is_ended:
        message = "the file ends in the middle of this row. Check that it is whole, and end it with a line break."
        raise grid.refusal(f"row {last + 1}", message)


def _key(heading: str) -> str:
    return re.sub(r"[\W_]+", "_", heading.casefold()).strip("_")


def _known_headings(fields: Mapping[str, Reading], cells: list[str]) -> float:
    return len({_OTHER_HEADINGS.get(key, key) for key in map(_key, cells)} & fields.keys())


def _header_row(grid: Grid, fields: Mapping[str, Reading]) -> int | None:
    for row, cells in enumerate(grid.rows[:HEADER_SEARCH_ROWS]):
        has_id = any(_OTHER_HEADINGS.get(key, key) == "external_id" for key in map(_key, cells))
        if has_id and _known_headings(fields, cells) > 1:
            return row
    return None


def _columns(grid: Grid, header: int, fields: Mapping[str, Reading]) -> dict[str, int]:
    keys = {column: _key(heading) for column, heading in grid.filled(header).items()}
    columns: dict[str, int] = {}
    for column, key in keys.items():
        # A value's own name wins over another word for it.
        name = key if _OTHER_HEADINGS.get(key) in keys.values() else _OTHER_HEADINGS.get(key, key)
        if name in columns:
            message = f"column {letter(columns[name])} holds the {name} already. Rename one of the two."
            raise grid.refusal(cell_at(header, column), message)
        if name in fields:
            columns[name] = column
    return columns


def _table(grid: Grid, header: int, fields: Mapping[str, Reading]) -> Table:
    columns = _columns(grid, header, fields)
    below = range(header + 1, len(grid.rows))
    # A report repeats its header on each page.
    no_items = ([""] * len(columns), [grid.cell(header, column) for column in columns.values()])
    rows = [row for row in below if [grid.cell(row, column) for column in columns.values()] not in no_items]
    unread = [quoted(text) for column, text in grid.filled(header).items() if column not in columns.values()]
    warnings = [f"These columns were not read: {', '.join(unread)}."] if unread else []
    table = Table([{} for _ in rows], rows, columns, grid.name, warnings)
    problems: list[Problem] = []
    for name, column in columns.items():
        # The cells of a merged range would otherwise be read as blank, and so be emptied.
        merged = {
            row: grid.cell(merge.top, merge.left)
            for merge in grid.merges
            if merge.left == column
            for row in range(merge.top, min(merge.bottom + 1, len(grid.rows)))
        }
        texts = [merged.get(row) or grid.cell(row, column) for row in rows]
        day_first = day_comes_first(texts) if fields[name] == "date" else None
        for index, text in enumerate(texts):
            try:
                if text or fields[name] != "choice":
                    table.items[index][name] = _value(text, fields[name], day_first)
            except ValueError as error:
                if len(problems) < MAX_PROBLEMS:
                    problems.append(table.located(Problem((index, name), f"{quoted(text)} {error}.")))
    if problems:
        raise InvalidInput(problems)
    return table


def _value(text: str, reading: Reading, day_first: bool | None) -> object:
    if is_formula_error(text):
        raise ValueError("is a formula's error: mend the formula")
    if reading in ("id", "reference") and _ROUNDED.fullmatch(text):
        raise ValueError("is a long number that has lost its digits: store the ids as text")
    if reading == "choice":
        return _key(text) or text
    if reading in ("text", "id"):
        return text
    if not text:
        return None
    if reading == "date":
        try:
            return iso_date(text, day_first)
        except ValueError:
            raise ValueError("is not a date that can be read in one way only: write it as 2027-03-31") from None
    if reading == "number" and re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text):
        raise ValueError("could be thousands or decimals: write it with no comma")
    return typed_number(text) if reading == "number" else text
