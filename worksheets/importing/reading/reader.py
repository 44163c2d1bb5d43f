"""From a file's bytes to a worksheet."""

from analysis.documents import MAX_NAME_LENGTH, InvalidInput, quoted
from analysis.ranking.scale import FACTORS
from worksheets.importing.reading.alignment import aligned
from worksheets.importing.reading.checks import check_cells, check_gaps, check_long_lines, check_repeats, rpn_differs
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.columns import custom_labels, read_columns
from worksheets.importing.reading.evidence import Column, survey_columns
from worksheets.importing.reading.field_columns import read_fields
from worksheets.importing.reading.fill_down import fill_down
from worksheets.importing.reading.grid import Grid, Warnings, cell_at
from worksheets.importing.reading.header import Header, find_header
from worksheets.importing.reading.legends import Legend
from worksheets.importing.reading.limits import FEW_WARNINGS
from worksheets.importing.reading.own_export import POOLED_LABEL, WorksheetData, read_data
from worksheets.importing.reading.ratings import Ratings, read_ratings
from worksheets.importing.reading.records import Cells, Record, read_body
from worksheets.importing.reading.reshaping import split_ratings, upright
from worksheets.importing.reading.results import ColumnReading, Layout, SheetReading
from worksheets.importing.reading.rows import NAMES, RowBuilder, overlong_names
from worksheets.importing.reading.sheets import find_tables
from worksheets.importing.reading.sources import read_grids
from worksheets.importing.reading.title_block import header_fields
from worksheets.importing.reading.values import is_formula_error, is_placeholder, looks_like_date, rating_number
from worksheets.importing.reading.vocabulary import wording

_NO_CHOICES = Choices()
_LEGEND_ROWS = 200
_EXAMPLE_LENGTH, _LABEL_LENGTH = 60, 300
_MOST_WORDS = 60


def read_worksheet(
    content: bytes, choices: Choices = _NO_CHOICES, layout: Layout | None = None, shown_warnings: int = FEW_WARNINGS
) -> SheetReading:
    """Read the FMEA in a CSV, XLSX, XLS or ODS file. Raises `InvalidInput` with the place and the cause.

    `layout` is filled in as far as the reader gets.
    """
    layout = layout or Layout()
    grids = upright(read_grids(content, choices))
    layout.sheets = [grid.name for grid in grids if grid.name is not None]
    layout.encoding = next((grid.encoding for grid in grids), None)
    layout.is_table = any(any(row) for grid in grids for row in grid.rows)
    (grid, header), *others = find_tables(grids, choices)
    layout.sheet, layout.header_row = grid.name, header.main + 1
    warnings = Warnings(grid, shown_warnings)
    _explain_source(grid, [other for other, _ in others], choices, warnings)
    surveyed = survey_columns(grid, header, choices)
    layout.columns = _described(surveyed)
    if (split := split_ratings(grid, header, surveyed, warnings)) is header:
        header = aligned(grid, header, choices, warnings)
    else:
        header = split
    columns = read_columns(grid, header, choices, warnings)
    layout.columns = _described(columns)
    data = _own_data(grid, header, columns, warnings) if header.is_ours else None
    body = read_body(grid, header, columns, warnings)
    records = body.records if header.is_ours else fill_down(body.records, columns, warnings)
    if not records and not header.is_ours:
        raise grid.refusal(f"row {header.main + 1}", "there are no failure modes under this header.")
    check_cells(grid, records, warnings)
    check_long_lines(grid, header, records, columns, warnings)
    above = {row: cells for row in range(header.top) if (cells := grid.filled(row))}
    legend = _legend(grids, grid, header, above | body.notes)
    layout.words = _rating_words(records, columns)
    ratings = read_ratings(grid, records, columns, legend, choices, warnings)
    check_gaps(records, ratings, warnings)
    if not header.is_ours:
        check_repeats(records, columns, warnings)
    fields = read_fields(grid, records, columns, ratings, choices, header.is_ours, warnings)
    layout.columns = _described(columns)
    kept = [column for column in columns if _is_kept_as_custom(column, records, ratings, warnings)]
    custom = custom_labels(grid, kept, header.is_ours)
    builder = RowBuilder(grid, columns, ratings, fields, custom, header.is_ours)
    factors = {column.factor for column in ratings.columns}
    return SheetReading(
        sheet=grid.name,
        sheets=layout.sheets,
        encoding=grid.encoding,
        header_row=header.main + 1,
        columns=[column for column in layout.columns if column.meaning],
        scale=ratings.scale,
        uses_detection=data.settings.uses_detection if data else "detection" in factors or not factors,
        header_fields=header_fields(above, body.notes, warnings) | (data.header_fields if data else {}),
        custom_columns=list(custom.values()),
        rows=[builder.build(position, record) for position, record in enumerate(records)],
        warnings=warnings.listed(),
        data=data,
    )


def _described(columns: list[Column]) -> list[ColumnReading]:
    def examples(column: Column) -> tuple[str, ...]:
        return tuple(text[:_EXAMPLE_LENGTH] for text in list(dict.fromkeys(filter(None, column.sample)))[:3])

    return [
        ColumnReading(c.letter, c.heading.text[:_LABEL_LENGTH], c.meaning or "", c.expert, examples(c), c.action)
        for c in columns
    ]


def _rating_words(records: list[Record], columns: list[Column]) -> list[str]:
    rated = [column.index for column in columns if column.meaning in FACTORS]
    texts = dict.fromkeys(record.cells.get(index, "").strip() for record in records for index in rated)
    is_no_word = (is_placeholder, is_formula_error, looks_like_date, lambda text: rating_number(text) is not None)
    words = [text for text in texts if 0 < len(text) <= MAX_NAME_LENGTH and not any(test(text) for test in is_no_word)]
    return list({word.casefold(): word for word in words}.values())[:_MOST_WORDS]


def _own_data(grid: Grid, header: Header, columns: list[Column], warnings: Warnings) -> WorksheetData | None:
    try:
        data = read_data(grid.rows[header.main])
    except InvalidInput as error:
        message = f"its worksheet data is damaged ({error.problems[0]}). Delete that column, or export again."
        raise grid.refusal("the header", message) from None
    if not data:
        warnings.add("the header", "it has no worksheet data, so the methods' settings and experts' weights are new.")
    if any(column.expert for column in columns) and all(column.meaning != "pooled" for column in columns):
        warnings.add("the header", f"{quoted(POOLED_LABEL)} is missing, so pooled ratings are read as agreed ones.")
    return data


def _explain_source(grid: Grid, others: list[Grid], choices: Choices, warnings: Warnings) -> None:
    if others:
        names = ", ".join(quoted(other.name) for other in others)
        warnings.add("the only one read", f"there are failure modes in {names} too. To read those, choose `sheet`.")
    if grid.is_turned:
        warnings.add("the table", "its labels run down the side, so each of its columns is read as a failure mode.")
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
