"""A header that is one label short, so that labels stand over the wrong columns."""

from dataclasses import replace

from analysis.ranking.scale import FACTORS
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.evidence import Column, product_share, sample_rows, survey_columns
from worksheets.importing.reading.grid import Grid, Warnings, letter
from worksheets.importing.reading.header import Header, Heading
from worksheets.importing.reading.values import rating_number
from worksheets.importing.reading.vocabulary import wording

_USUAL_MAXIMUM = 10
_TRIAL_ROWS = 40
_MOST_TRIALS = 60
_PROSE = frozenset(("failure_mode", "effects", "cause"))


def aligned(grid: Grid, header: Header, choices: Choices, warnings: Warnings) -> Header:
    """The header, with a blank label put in where the values show that one is missing."""
    width, rows = len(header.headings), sample_rows(grid, header)
    if header.is_ours or 2 * sum(_overhangs(grid, header, row) for row in rows) <= len(rows):
        return header
    start = replace(grid, rows=grid.rows[: rows[:_TRIAL_ROWS][-1] + 1])
    known = [
        at
        for at, heading in enumerate(header.headings)
        if wording(heading.label).concepts or wording(heading.label).letters
    ]
    places = sorted({0, 1, *known[:_MOST_TRIALS], width})
    trials = {gap: survey_columns(start, _with_gap(header, gap), choices) for gap in places}
    fits = {gap: _fit(columns) for gap, columns in trials.items()}
    gaps = [gap for gap, fit in fits.items() if fit == max(fits.values())]
    readings = {tuple(column.index for column in trials[gap] if column.factor) for gap in gaps}
    place = f"row {header.main + 1}"
    if (
        len(readings) > 1
        and 0 in gaps
        and _counts_rows(trials[0][0])
        and "reference" not in trials[1][0].words.concepts
    ):
        gaps = [0]
    elif len(readings) > 1 or not (width in gaps or (0 in gaps and _holds_codes(trials[0][0]))):
        if set(FACTORS[:2]) <= set(choices.columns.values()):
            return header
        if len(gaps) > 1:
            message = "the header is one label short, and the values do not show which. Add it, or choose `columns`."
            raise grid.refusal(place, message)
    if width in gaps:
        return header
    warnings.add(place, f"the header is one label short. Column {letter(gaps[0])} is taken to have none.")
    return _with_gap(header, gaps[0])


def _overhangs(grid: Grid, header: Header, row: int) -> bool:
    width = len(header.headings)
    return bool(grid.cell(row, width)) or len(grid.rows[row]) - 1 == len(grid.rows[header.main]) == width


def _with_gap(header: Header, gap: int) -> Header:
    return replace(header, headings=[*header.headings[:gap], Heading(), *header.headings[gap:]])


def _fit(columns: list[Column]) -> tuple[bool, int, int]:
    ratings = [column for column in columns if column.factor and column.values.filled and column.values.is_numeric]
    first_set = {column.factor: column.sample for column in reversed(ratings)}
    products = [column for column in columns if "rpn" in column.words.concepts]
    is_confirmed = len(first_set) > 1 and any(
        product_share(list(first_set.values()), column.sample) > 0.5 for column in products
    )
    misfits = sum(
        column.values.is_numeric for column in columns if not column.factor and column.words.concepts & _PROSE
    )
    in_range = sum(all((rating_number(cell) or 0) <= _USUAL_MAXIMUM for cell in column.sample) for column in ratings)
    return is_confirmed, len(ratings) - misfits, in_range


def _holds_codes(column: Column) -> bool:
    return all(any(map(str.isdigit, cell)) and " " not in cell for cell in column.sample)


def _counts_rows(column: Column) -> bool:
    numbers = [rating_number(cell) for cell in column.sample]
    return len(numbers) > 2 and any(numbers == list(range(first, first + len(numbers))) for first in (0, 1))
