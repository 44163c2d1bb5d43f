"""Measurements from a spreadsheet or delimited text, whose columns are headed by the inputs' names."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from analysis.documents import MAX_NAME_LENGTH, MAX_PROBLEMS, InvalidInput, Problem, invalid, parse, quoted
from analysis.inference.document import InferenceDocument
from analysis.inference.measurements import MAX_MEASUREMENTS, refusal
from analysis.inference.model import InferenceModel
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.grid import Grid, cell_at, letter, one_line
from worksheets.importing.reading.limits import HEADER_SEARCH_ROWS
from worksheets.importing.reading.sources import read_grids

MAX_TABLE_BYTES = 20 * 2**20
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_WITH_UNIT = re.compile(r"(.*)[(\[]([^(\[]*)[)\]]")


class MeasurementTable(NamedTuple):
    """`rows` are as a document holds them. `notes` say what of the file was left out."""

    rows: list[dict[str, Any]]
    notes: list[str]


def with_table(document: dict[str, Any], content: bytes) -> tuple[InferenceDocument, list[str]]:
    """The document with the file's measurements in place of its own, and the notes on the file."""
    rows, notes = read_measurements(parse(InferenceDocument, document | {"measurements": []}), content)
    return parse(InferenceDocument, document | {"measurements": rows}), notes


def read_measurements(model: InferenceModel, content: bytes) -> MeasurementTable:
    """Reads the first visible sheet that has the headings. One bad cell refuses the file."""
    if len(content) > MAX_TABLE_BYTES:
        raise invalid(f"A table of measurements may have {MAX_TABLE_BYTES >> 20} MB. Split it.")
    found = read_grids(content, Choices(), lambda cells: sum(bool(_input_headed(model, cell)) for cell in cells))
    grids = [grid for grid in found if grid.rows and not grid.hidden]
    needed = model.active_inputs or list(model.inputs)
    missing = needed
    for grid in grids:
        for row in range(min(HEADER_SEARCH_ROWS, len(grid.rows))):
            columns = {at: name for at, text in grid.filled(row).items() if (name := _input_headed(model, text))}
            if not (absent := [name for name in needed if name not in columns.values()]):
                _check_headings(model, grid, row, columns)
                table = _read(model, grid, row, columns)
                others = [f"The sheet {quoted(other.name)} was not read." for other in grids if other is not grid]
                if grid.encoding and not grid.encoding.startswith("utf"):
                    others.append(f"The text was read as {grid.encoding}. If names look wrong, save the file as UTF-8.")
                return MeasurementTable(table.rows, table.notes + others)
            missing = min(missing, absent, key=len)
    raise invalid(f"No column is headed {' or '.join(map(quoted, missing))}. Head each with the name of its input.")


def _plain(text: str) -> str:
    return one_line(text.replace("_", " ")).casefold()


def _input_headed(model: InferenceModel, heading: str) -> str | None:
    if heading in model.inputs or len(heading) > 3 * MAX_NAME_LENGTH:
        return heading if heading in model.inputs else None
    split = _WITH_UNIT.fullmatch(one_line(heading))
    wanted = [_plain(heading), *([_plain(split[1])] if split else [])]
    return next((name for text in wanted for name in model.inputs if _plain(name) == text), None)


def _check_headings(model: InferenceModel, grid: Grid, row: int, columns: dict[int, str]) -> None:
    seen = set()
    for column, name in columns.items():
        heading, unit = one_line(grid.cell(row, column)), model.inputs[name].unit
        if name in seen:
            raise grid.refusal(cell_at(row, column), f"a second column is headed {quoted(name)}. Keep one.")
        seen.add(name)
        split = _WITH_UNIT.fullmatch(heading) if _plain(heading) != _plain(name) else None
        # The case counts: mW is not MW.
        if split and unit and split[2].replace(" ", "") != unit.replace(" ", ""):
            message = f"{quoted(heading)} is not in {quoted(unit)}, the unit of this input. Convert it first."
            raise grid.refusal(cell_at(row, column), message)


def _read(model: InferenceModel, grid: Grid, header: int, columns: dict[int, str]) -> MeasurementTable:
    headings = grid.filled(header)
    spare = [column for column in headings if column not in columns]
    named = next((column for column in spare if _plain(headings[column]) == "name"), spare[0] if spare else None)
    lines = [(row, cells) for row in range(header + 1, len(grid.rows)) if (cells := grid.filled(row))]
    if not 0 < len(lines) <= MAX_MEASUREMENTS:
        raise grid.refusal(f"row {header + 1}", f"give from 1 to {MAX_MEASUREMENTS:,} rows below these headings.")
    texts = (cells.get(column, "") for _, cells in lines for column in columns)
    has_decimal_commas = any("," in text and not _MAYBE_THOUSANDS.fullmatch(text) for text in texts)
    # A workbook's own numbers come with points, whatever its text cells use.
    grouping = "," if not has_decimal_commas else "." if grid.name is None else ""
    rows, problems = [], []
    for row, cells in lines:
        values: dict[str, Any] = {}
        for column, reason in _read_row(model, cells, columns, grouping, values):
            problems.append(Problem((), grid.say(cell_at(row, column), reason)))
        # In delimited text such a cell means that the row has slipped, as when decimal commas split its numbers.
        if grid.name is None and (column := max(cells)) > max(headings):
            problems.append(Problem((), grid.say(cell_at(row, column), "this cell has no heading above it.")))
        if len(problems) >= MAX_PROBLEMS:
            break
        name = "" if named is None else one_line(cells.get(named, ""))[:MAX_NAME_LENGTH]
        rows.append({"name": name, "values": values})
    if problems:
        raise InvalidInput(problems)
    unread = [f"{letter(at)} ({quoted(text)})" for at, text in headings.items() if at not in columns and at != named]
    return MeasurementTable(rows, [f"These columns were not read: {', '.join(unread)}."] if unread else [])


def _read_row(
    model: InferenceModel, cells: dict[int, str], columns: dict[int, str], grouping: str, values: dict[str, Any]
) -> Iterator[tuple[int, str]]:
    """Fills `values`, and yields each column that cannot be taken with the reason.

    `grouping` is the mark that may set off thousands in this file.
    """
    for column, name in columns.items():
        text = cells.get(column, "").replace("−", "-")
        parts = [part.strip() for part in text.split(";")]
        if not text:
            if name in model.active_inputs:
                yield column, f"{quoted(name)} is blank. Give a number, or remove the row."
        elif len(parts) not in (1, 4) or not all(map(_NUMBER.fullmatch, parts)):
            yield column, f"{quoted(text)} is not a number."
        elif any(found and found[1] == grouping for found in map(_MAYBE_THOUSANDS.fullmatch, parts)):
            yield column, f"{quoted(text)} can be read in two ways. Use decimal points only, and no mark for thousands."
        else:
            numbers = tuple(float(part.replace(",", ".")) for part in parts)
            if reason := refusal(model.inputs[name], numbers if numbers[1:] else numbers[0]):
                yield column, f"for {quoted(name)}, {reason}"
            values[name] = list(numbers) if numbers[1:] else numbers[0]
