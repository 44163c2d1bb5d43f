"""A sheet as rows of text, and messages that point into it. Rows and columns count from 0."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from analysis.documents import InvalidInput, invalid, quoted
from worksheets.importing.reading.limits import FEW_WARNINGS, MAX_CELLS, MAX_COLUMNS, MAX_ROWS

_INVISIBLE = "\u200b\u2060\ufeff\u200e\u200f"
_PADDING = " \t\r\n\v\f\xa0\u2002\u2003\u2007\u2009\u202f\u3000" + _INVISIBLE
_ADDRESS = re.compile(r"\b(?:cell|row|column) ([A-Z]{0,3})(\d{0,7})\b")


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    name: str | None
    rows: list[list[str]]
    merges: list[Merge] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    encoding: str | None = None
    # Whether the file has a failure mode in each column.
    is_turned: bool = False
    # For each column that the file does not have, the one that it was split from.
    parts_of: dict[int, int] = field(default_factory=dict)

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if row < len(self.rows) else []
        return trimmed(cells[column]) if column < len(cells) else ""

    def filled(self, row: int) -> dict[int, str]:
        """The cells of a row that hold something, by column."""
        return {column: text for column, cell in enumerate(self.rows[row]) if cell and (text := trimmed(cell))}

    def say(self, place: str, message: str) -> str:
        if self.is_turned or self.parts_of:
            place, message = _ADDRESS.sub(self._in_the_file, place), _ADDRESS.sub(self._in_the_file, message)
        where = f"Sheet {quoted(self.name)}, {place}" if self.name else place[0].upper() + place[1:]
        return f"{where}: {message}"

    def _in_the_file(self, address: re.Match[str]) -> str:
        if not (address[1] or int(address[2] or 0)):
            return address[0]
        column, row = column_index(address[1]), int(address[2] or 0) - 1
        column = self.parts_of.get(column, column)
        if self.is_turned:
            row, column = column, row
        if row < 0:
            return f"column {letter(column)}"
        return f"row {row + 1}" if column < 0 else cell_at(row, column)

    def refusal(self, place: str, message: str) -> InvalidInput:
        return invalid(self.say(place, message))

    def check_extent(self, height: int, width: int, place: str) -> None:
        """Refuse content that reaches past the limits, before room is made for it."""
        for size, limit, unit in (
            (height, MAX_ROWS, "rows"),
            (width, MAX_COLUMNS, "columns"),
            (height * width, MAX_CELLS, "cells"),
        ):
            if size > limit:
                message = f"at most {limit:,} {unit} can be read. Clear stray cells, or split the table."
                raise self.refusal(place, message)


class Warnings:
    """Keeps the first few warnings of each kind and counts the rest."""

    def __init__(self, grid: Grid, shown_of_a_kind: int = FEW_WARNINGS) -> None:
        self._grid, self._shown_of_a_kind = grid, shown_of_a_kind
        self._shown: dict[str, list[str]] = defaultdict(list)
        self._counts: dict[str, int] = defaultdict(int)

    def add(self, place: str, message: str, kind: str = "the sheet") -> None:
        self._counts[kind] += 1
        if kind == "the sheet" or self._counts[kind] <= self._shown_of_a_kind:
            self._shown[kind].append(self._grid.say(place, message))

    def listed(self) -> list[str]:
        lines = []
        for kind, shown in sorted(self._shown.items(), key=lambda entry: entry[0] != "the sheet"):
            lines += shown
            if more := self._counts[kind] - len(shown):
                lines.append(f"And {more:,} more about {kind}.")
        return lines


def trimmed(text: str) -> str:
    return text.strip(_PADDING)


def one_line(text: str) -> str:
    return " ".join(trimmed(text).split())


def number_text(number: float) -> str:
    """A number with the 15 digits that a spreadsheet shows."""
    return f"{number:.15g}"


def letter(column: int) -> str:
    higher, last = divmod(column, 26)
    return (letter(higher - 1) if higher else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    index = 0
    for character in letters.upper():
        index = index * 26 + ord(character) - ord("A") + 1
    return index - 1


def cell_at(row: int, column: int) -> str:
    return f"cell {letter(column)}{row + 1}"
