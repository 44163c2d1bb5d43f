"""Which sheet of a workbook holds the FMEA."""

from analysis.documents import invalid, quoted
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.evidence import survey_columns
from worksheets.importing.reading.grid import Grid
from worksheets.importing.reading.header import Header, find_header, names_ratings
from worksheets.importing.reading.limits import HEADER_SEARCH_ROWS
from worksheets.importing.reading.values import rating_number


def find_tables(grids: list[Grid], choices: Choices) -> list[tuple[Grid, Header]]:
    """The sheet to read with its header, then the other sheets that hold failure modes."""
    if choices.sheet is not None:
        grids = [_named(grids, choices.sheet)]
    if not any(grid.filled(row) for grid in grids for row in range(len(grid.rows))):
        raise invalid("The file is empty." if choices.sheet is None else f"Sheet {quoted(choices.sheet)} is empty.")
    found = [
        (grid, header) for grid in grids if (header := find_header(grid, choices.header_row, bool(choices.columns)))
    ]
    if not found and choices.header_row:
        raise invalid(f"Row {choices.header_row} is empty.", "header_row")
    if not found:
        raise invalid(
            f"This does not look like an FMEA: none of the first {HEADER_SEARCH_ROWS} rows labels a failure mode, or a"
            " severity and an occurrence. If it is one, choose `header_row` and `columns`."
        )
    # The other sheets of our own export only explain its worksheet.
    if any(header.is_ours for _, header in found):
        found = [(grid, header) for grid, header in found if header.is_ours or names_ratings(grid.rows[header.main])]
    if len(found) == 1:
        return found
    ranked = sorted(((_merit(*table, choices), table) for table in found), key=lambda pair: pair[0], reverse=True)
    return [ranked[0][1], *(table for (has_modes, *_), table in ranked[1:] if has_modes)]


def _named(grids: list[Grid], name: str) -> Grid:
    for grid in grids:
        if grid.name == name:
            return grid
    names = ", ".join(quoted(grid.name) for grid in grids if grid.name)
    cure = f"Choose one of {names}." if names else "A text file has no sheets."
    raise invalid(f"There is no sheet {quoted(name)}. {cure}", "sheet")


def _merit(grid: Grid, header: Header, choices: Choices) -> tuple[int, ...]:
    columns = survey_columns(grid, header, choices)
    modes = [column.values.filled for column in columns if column.words.concepts & {"failure_mode", "failure"}]
    counts = [
        max((sum(map(bool, map(rating_number, c.sample))) for c in columns if c.factor == factor), default=0)
        for factor in ("severity", "occurrence")
    ]
    is_rated = min(counts) > 0
    return any(modes), is_rated, not grid.hidden, min(counts), max(modes, default=0)
