"""Columns that fill a row's further fields and its actions. One that is not clean throughout stays a custom column."""

import re
from dataclasses import dataclass
from typing import Any

from analysis.documents import quoted
from analysis.ranking.scale import FACTORS
from worksheets.importing.reading import own_export
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.evidence import Column
from worksheets.importing.reading.field_values import phrases, reader_of, stated_unit
from worksheets.importing.reading.grid import Grid, Warnings, cell_at, column_index
from worksheets.importing.reading.ratings import Ratings
from worksheets.importing.reading.records import Record
from worksheets.importing.reading.values import is_placeholder
from worksheets.importing.reading.vocabulary import tokens

_BASIC = (*own_export.TEXT_LABELS, *FACTORS, "rpn", "custom", "ignored", "worksheet_data", None)
_DISPLACING = ("local_effect", "next_higher_effect")


@dataclass(frozen=True)
class FieldColumn:
    column: Column
    # By the row of the sheet, where its cell holds something.
    values: dict[int, Any]


def labelled_field(column: Column, before: Column | None = None) -> str | None:
    label = column.heading.label
    bare = re.sub(r"[(\[（].*", "", label)
    found = (phrases("labels").get(tuple(tokens(text))) for text in (label, bare, *bare.split("/")))
    meaning = next(filter(None, found), None)
    # In AIAG-VDA's structure the next higher level is a component.
    follows_effect = before is not None and before.says("effects")
    is_only_a_level = meaning in _DISPLACING and not column.says("effects") and not follows_effect
    return None if is_only_a_level else meaning


def read_fields(
    grid: Grid,
    records: list[Record],
    columns: list[Column],
    ratings: Ratings,
    choices: Choices,
    is_ours: bool,
    warnings: Warnings,
) -> list[FieldColumn]:
    guesses = {} if is_ours else _guesses(columns, {column_index(letter) for letter in choices.columns})
    found = []
    for column in columns:
        meaning = guesses.get(column) or column.meaning
        if meaning is None or meaning in _BASIC:
            continue
        cells = {record.row: record.cells[column.index] for record in records if column.index in record.cells}
        needs_unit = column in guesses and meaning in ("failure_rate", "operating_time")
        if needs_unit and not stated_unit(meaning, column.heading.text):
            message = "kept as a custom column, as its label names no unit. If it counts in hours, choose `columns`."
            warnings.add(f"column {column.letter}", message)
            continue
        read = reader_of(meaning, column, list(cells.values()), ratings, choices.day_first)
        is_text = read is str or meaning.endswith(("owner", "external_id"))
        values: dict[int, Any] = {}
        first_rows: dict[str, int] = {}
        try:
            for row, text in cells.items():
                if is_text:
                    values[row] = read(as_typed(text, grid, is_ours))
                elif text.strip() and not is_placeholder(text):
                    values[row] = read(text.strip())
                if meaning == "external_id" and first_rows.setdefault(text.strip(), row) != row:
                    raise ValueError(f"is the id of row {first_rows[text.strip()] + 1} already")
        except ValueError as error:
            reason = str(error)
        else:
            column.meaning = meaning
            found.append(FieldColumn(column, values))
            continue
        if column not in guesses:
            raise grid.refusal(cell_at(row, column.index), f"{quoted(text)} {reason}.")
        kept = f"so {quoted(column.heading.text)} is kept as a custom column"
        warnings.add(cell_at(row, column.index), f"{quoted(text)} {reason}, {kept}.")
    return found


def as_typed(text: str, grid: Grid, is_ours: bool) -> str:
    if not is_ours:
        return text.replace("\r\n", "\n").replace("\r", "\n")
    return own_export.unguard(text) if grid.encoding else text


def _guesses(columns: list[Column], chosen: set[int]) -> dict[Column, str]:
    guesses: dict[Column, str] = {}
    taken: set[str | None] = {column.meaning for column in columns}
    for before, column in zip([None, *columns], columns, strict=False):
        if column.index in chosen:
            continue
        is_revised = column.is_after_action and column.factor
        meaning = f"action_{column.factor}" if is_revised else labelled_field(column, before)
        # The last of the effects stays where it is, to be the end effect.
        others = [other for other in columns if other.meaning == "effects" and other not in (column, *guesses)]
        is_free = column.meaning == "custom" or (meaning in _DISPLACING and column.meaning == "effects" and others)
        is_free = is_free or meaning == "compensating_provisions"
        if meaning and is_free and meaning not in taken:
            guesses[column] = meaning
            taken.add(meaning)
    # With no action in the sheet, an owner or a status is about something else.
    if taken.isdisjoint(("recommended_action", "action_taken", *(f"action_{factor}" for factor in FACTORS))):
        return {column: meaning for column, meaning in guesses.items() if not meaning.startswith("action_")}
    return guesses
