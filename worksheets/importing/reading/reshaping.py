"""Sheets that need another shape before each row is a failure mode and each rating a column."""

import re
from dataclasses import replace
from itertools import zip_longest

from analysis.documents import quoted
from analysis.ranking.scale import FACTORS
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.evidence import Column, survey_columns
from worksheets.importing.reading.grid import Grid, Merge, Warnings, cell_at, letter
from worksheets.importing.reading.header import Header, Heading, find_header, names_ratings
from worksheets.importing.reading.limits import HEADER_SEARCH_ROWS, MAX_COLUMNS
from worksheets.importing.reading.vocabulary import MAX_LABEL_LENGTH, vocabulary, wording

_BETWEEN = r"\s*[/|x×*·;,-]\s*"
_THREE_NUMBERS = re.compile(rf"(\d\d?){_BETWEEN}(\d\d?){_BETWEEN}(\d\d?)(?:\s*=\s*(\d+))?", re.IGNORECASE)
_THREE_WORDS = re.compile(rf"\b(\w+?){_BETWEEN}(\w+?){_BETWEEN}(\w+)")


def upright(grids: list[Grid]) -> list[Grid]:
    """Where no sheet has a header, those with labels down a column are turned."""
    turned = [_turned(grid) for grid in grids]
    if any(turned) and not any(find_header(grid, None, columns_chosen=False) for grid in grids):
        return [new or old for new, old in zip(turned, grids, strict=True)]
    return grids


def _turned(grid: Grid) -> Grid | None:
    rows = range(len(grid.rows))
    if len(rows) > HEADER_SEARCH_ROWS or not any(names_ratings(grid.cell(row, at) for row in rows) for at in range(3)):
        return None
    cells = [list(column) for column in zip_longest(*grid.rows, fillvalue="")]
    merges = [Merge(merge.left, merge.top, merge.right, merge.bottom) for merge in grid.merges]
    turned = replace(grid, rows=cells, merges=merges, hidden_rows=set(), is_turned=True)
    header = find_header(turned, None, columns_chosen=False)
    columns = survey_columns(turned, header, Choices()) if header else []
    return turned if {*FACTORS[:2]} <= {column.factor for column in columns if column.values.is_numeric} else None


def split_ratings(grid: Grid, header: Header, columns: list[Column], warnings: Warnings) -> Header:
    """Gives the ratings of a column such as `S/O/D` columns of their own, at the end of the grid."""
    if header.is_ours or any(column.factor and column.values.is_numeric for column in columns):
        return header
    for column in columns:
        matches = sum(bool(_THREE_NUMBERS.fullmatch(cell)) for cell in column.sample)
        if 2 * matches > column.values.filled and (factors := _factors_named(column.heading.label)):
            break
    else:
        return header
    start = columns[-1].index + 1
    if start + len(FACTORS) >= MAX_COLUMNS:
        return header
    _append_parts(grid, header, column, start)
    labels = [factor.capitalize() + " after action" * column.says("after") for factor in factors]
    labels += ["RPN"] * any("=" in cell for cell in column.sample)
    message = f"{quoted(column.heading.label)} is read as the {', '.join(factors)}, in this order."
    warnings.add(f"column {letter(column.index)}", message)
    blank = [Heading()] * (start - len(header.headings))
    return replace(header, headings=[*header.headings, *blank, *map(Heading, labels)])


def _factors_named(label: str) -> list[str]:
    if not (match := _THREE_WORDS.search(label[:MAX_LABEL_LENGTH])):
        return []
    for letter_set in vocabulary().letter_sets:
        lettered = dict(zip(letter_set, FACTORS, strict=False))
        named = [
            lettered.get(word.casefold()) or "".join(wording(word).concepts.intersection(FACTORS))
            for word in match.groups()
        ]
        if set(named) == set(FACTORS):
            return named
    return []


def _append_parts(grid: Grid, header: Header, column: Column, start: int) -> None:
    grid.parts_of = dict.fromkeys(range(start, start + len(FACTORS) + 1), column.index)
    grid.merges += [
        Merge(merge.top, at, merge.bottom, at)
        for merge in grid.merges
        if merge.left == merge.right == column.index
        for at in grid.parts_of
    ]
    for row in range(header.bottom + 1, len(grid.rows)):
        text = grid.cell(row, column.index)
        if match := _THREE_NUMBERS.fullmatch(text):
            grid.rows[row] = [*(grid.rows[row] + [""] * start)[:start], *match.groups("")]
        elif any(map(str.isdigit, text)) and len(grid.filled(row)) > 1:
            message = f"{quoted(text)} is not three ratings. Write them as in the other rows, or clear the cell."
            raise grid.refusal(cell_at(row, column.index), message)
