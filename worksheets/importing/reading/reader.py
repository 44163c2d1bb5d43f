"""From a file's bytes to a worksheet."""

import csv
import io
from typing import Any

from python_calamine import CalamineWorkbook

from analysis.documents import invalid
from analysis.ranking.scale import FACTORS, Scale
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.own_export import TEXT_LABELS
from worksheets.importing.reading.results import ColumnReading, RowReading, SheetReading


def read_worksheet(content: bytes, choices: Choices = Choices()) -> SheetReading:  # noqa: B008
    table: list[Any]
    if content.startswith(b"PK"):
        table = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python(False)
    else:
        table = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
    known: dict[str, Any] = {label.lower(): name for name, label in TEXT_LABELS.items()} | {f: f for f in FACTORS}
    for top, header in enumerate(table):
        meanings = [known.get(str(label).split(" (")[0].lower(), "custom") for label in header]
        if "severity" not in meanings:
            continue
        columns = [ColumnReading(chr(65 + at), str(header[at]), meaning) for at, meaning in enumerate(meanings)]
        rows = [_row(line, cells, columns) for line, cells in enumerate(table[top + 1 :], top + 2) if any(cells)]
        custom = [column.label for column in columns if column.meaning == "custom"]
        return SheetReading(None, [], None, top + 1, columns, Scale(), "detection" in meanings, {}, custom, rows, [])
    raise invalid("No header row was found.")


def _row(line: int, cells: list[Any], columns: list[ColumnReading]) -> RowReading:
    fields: dict[str, Any] = {"custom": {}}
    for column, cell in zip(columns, cells, strict=False):
        if cell == "":
            continue
        if column.meaning == "custom":
            fields["custom"][column.label] = str(cell)
        elif column.meaning in FACTORS:
            fields[column.meaning] = Scale().rating("severity", float(cell) if str(cell).isdigit() else cell)
        else:
            fields[column.meaning] = (str(cell),) if column.meaning == "component" else str(cell)
    return RowReading(line, **fields)
