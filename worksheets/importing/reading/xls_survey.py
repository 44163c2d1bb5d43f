"""What calamine leaves out of an XLS file: formula errors, which it gives as blanks, and hidden rows."""

import io
from typing import Any

import xlrd  # type: ignore[import-untyped]

from worksheets.importing.reading.grid import Grid


def open_xls(content: bytes) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=content, on_demand=True, ragged_rows=True, formatting_info=True, logfile=io.StringIO()
        )
    except Exception as error:  # It has no one class for a damaged file.
        raise ValueError(error) from error


def survey_xls(book: Any, grid: Grid) -> dict[tuple[int, int], str]:
    """The errors by row and column. Hidden rows are noted in the grid."""
    try:
        sheet = book.sheet_by_name(grid.name)
    except Exception as error:
        raise ValueError(error) from error
    grid.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
    errors = {
        (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
        for row in range(sheet.nrows)
        for column, kind in enumerate(sheet.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }
    book.unload_sheet(grid.name)
    return errors
