"""From a file's bytes to a worksheet."""

from analysis.documents import MAX_NAME_LENGTH, quoted
from worksheets.importing.reading.alignment import aligned
from worksheets.importing.reading.checks import check_cells, check_gaps, check_long_lines, rpn_differs
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.columns import custom_labels, read_columns
from worksheets.importing.reading.evidence import Column
from worksheets.importing.reading.fill_down import fill_down
from worksheets.importing.reading.grid import Grid, Warnings, cell_at
from worksheets.importing.reading.header import Header, find_header
from worksheets.importing.reading.legends import Legend
from worksheets.importing.reading.ratings import Ratings, read_ratings
from worksheets.importing.reading.records import Cells, Record, read_body
from worksheets.importing.reading.results import ColumnReading, SheetReading
from worksheets.importing.reading.rows import NAMES, RowBuilder, overlong_names
from worksheets.importing.reading.sheets import find_tables
from worksheets.importing.reading.sources import read_grids
from worksheets.importing.reading.title_block import header_fields
from worksheets.importing.reading.vocabulary import wording

_NO_CHOICES = Choices()
_LEGEND_ROWS = 200


def read_worksheet(content: bytes, choices: Choices = _NO_CHOICES) -> SheetReading:
    """Read the FMEA in a CSV, XLSX, XLS or ODS file. Raises `InvalidInput` with the place and the cause."""
    grids = read_grids(content, choices)
    (grid, header), *others = find_tables(grids, choices)
    warnings = Warnings(grid)
    _explain_source(grid, [other for other, _ in others], choices, warnings)
    header = aligned(grid, header, choices, warnings)
    columns = read_columns(grid, header, choices, warnings)
    body = read_body(grid, header, columns, warnings)
    records = body.records if header.is_ours else fill_down(body.records, columns, warnings)
    if not records and not header.is_ours:
        raise grid.refusal(f"row {header.main + 1}", "there are no failure modes under this header.")
    check_cells(grid, records, warnings)
    check_long_lines(grid, header, records, columns, warnings)
    above = {row: cells for row in range(header.top) if (cells := grid.filled(row))}
    legend = _legend(grids, grid, header, above | body.notes)
    ratings = read_ratings(grid, records, columns, legend, choices, warnings)
    check_gaps(records, ratings, warnings)
    kept = [column for column in columns if _is_kept_as_custom(column, records, ratings, warnings)]
    custom = custom_labels(grid, kept, header.is_ours)
    builder = RowBuilder(grid, columns, ratings, custom, header.is_ours)
    factors = {column.factor for column in ratings.columns}
    return SheetReading(
        sheet=grid.name,
        sheets=[other.name for other in grids if other.name is not None],
        encoding=grid.encoding,
        header_row=header.main + 1,
        columns=[ColumnReading(c.letter, c.heading.text, c.meaning, c.expert) for c in columns if c.meaning],
        scale=ratings.scale,
        uses_detection="detection" in factors or not factors,
        header_fields=header_fields(above, body.notes, warnings),
        custom_columns=list(custom.values()),
        rows=[builder.build(position, record) for position, record in enumerate(records)],
        warnings=warnings.listed(),
    )


def _explain_source(grid: Grid, others: list[Grid], choices: Choices, warnings: Warnings) -> None:
    if others:
        names = ", ".join(quoted(other.name) for other in others)
        warnings.add("the only one read", f"there are failure modes in {names} too. To read those, choose `sheet`.")
    if grid.encoding and not grid.encoding.startswith("utf") and not choices.encoding:
        warnings.add("the text", f"not UTF-8, so read as {grid.encoding}. If letters look wrong, choose `encoding`.")


def _legend(grids: list[Grid], grid: Grid, header: Header, notes: dict[int, Cells]) -> Legend:
    legend = Legend()
    if header.is_ours:
        return legend
    legend.read_notes(grid, notes)
    for other in grids:
        if other is not grid and len(other.rows) <= _LEGEND_ROWS and not _has_failure_modes(other):
            legend.read_notes(other, {row: other.filled(row) for row in range(len(other.rows))})
    return legend


def _has_failure_modes(grid: Grid) -> bool:
    header = find_header(grid, None, columns_chosen=False)
    wordings = [wording(heading.label) for heading in header.headings] if header else []
    return any(words.is_label and "failure_mode" in words.concepts for words in wordings)


def _is_kept_as_custom(column: Column, records: list[Record], ratings: Ratings, warnings: Warnings) -> bool:
    if column.meaning == "rpn":
        return rpn_differs(records, ratings, column, warnings)
    if column.meaning in NAMES and (long := overlong_names(records, column)):
        message = f"shortened to {MAX_NAME_LENGTH} characters. The whole text is kept in a custom column."
        warnings.add(cell_at(long[0].row, column.index), message)
        return True
    is_used = bool(column.heading.text) or any(column.index in record.cells for record in records)
    return column.meaning == "custom" and is_used
