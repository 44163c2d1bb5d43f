"""Signs in the rows that something in the file is wrong."""

import math
from itertools import pairwise

from analysis.documents import MAX_TEXT_LENGTH, quoted
from analysis.ranking.scale import FACTORS
from worksheets.importing.reading.evidence import Column, is_product
from worksheets.importing.reading.grid import Grid, Warnings, cell_at
from worksheets.importing.reading.header import Header
from worksheets.importing.reading.ratings import Ratings
from worksheets.importing.reading.records import Record
from worksheets.importing.reading.values import is_formula_error, plain_number, rating_number


def check_cells(grid: Grid, records: list[Record], warnings: Warnings) -> None:
    for record in records:
        for column, text in record.cells.items():
            # One more for the apostrophe of our own CSV.
            if len(text) > MAX_TEXT_LENGTH + (text[0] == "'" and bool(grid.encoding)) or "\0" in text:
                message = f"a cell may hold at most {MAX_TEXT_LENGTH:,} characters, and no NUL."
                raise grid.refusal(cell_at(record.row, column), message)
        if record.row in grid.hidden_rows:
            warnings.add(f"row {record.row + 1}", "hidden in the sheet, but read.", "hidden rows")


def check_long_lines(
    grid: Grid, header: Header, records: list[Record], columns: list[Column], warnings: Warnings
) -> None:
    """An unquoted separator in delimited text pushes the rest of its line to the right."""
    width = max(len(grid.rows[header.main]), len(header.headings))
    long = [record for record in records if len(grid.rows[record.row]) > width and any(grid.rows[record.row][width:])]
    last = max((column.index for column in columns if column.meaning in (*FACTORS, "rpn")), default=None)
    if not grid.encoding or last is None or 2 * len(long) > len(records):
        return
    for record in long:
        place, message = f"row {record.row + 1}", "it has more cells than the header"
        if plain_number(grid.cell(record.row, last + 1)) is not None:
            raise grid.refusal(place, f"{message}, so its ratings may have moved. Quote text that holds the separator.")
        warnings.add(place, f"{message}. Check that its text is in the right columns.", "rows that are too long")


def check_gaps(records: list[Record], ratings: Ratings, warnings: Warnings) -> None:
    agreed = [column for column in ratings.columns if not column.column.expert]
    if len(agreed) < len(ratings.columns) or not any(any(column.numbers) for column in agreed):
        return
    for record in records:
        blank = [column for column in agreed if column.column.index not in record.cells]
        if blank:
            message = f"the {blank[0].factor} is blank, so the row is unrated. Ratings are never taken from above."
            warnings.add(cell_at(record.row, blank[0].column.index), message, "blank ratings")


def check_repeats(records: list[Record], columns: list[Column], warnings: Warnings) -> None:
    """VDA forms put the ratings after an action in a row of their own, under the first ones."""
    if not (causes := [column.index for column in columns if column.meaning == "cause"]):
        return
    subjects = [c.index for c in columns if c.meaning in ("component", "function", "failure_mode", "effects")]
    ratings = [column.index for column in columns if column.meaning in FACTORS]
    for above, record in pairwise(records):
        if (
            causes[0] in above.cells
            and record.cells.get(causes[0]) in (None, above.cells[causes[0]])
            and all(record.cells.get(at) == above.cells.get(at) for at in subjects)
            and any(at in record.cells for at in ratings)
        ):
            message = (
                f"it rates the failure mode of row {above.row + 1} again, with no other cause. Both are ranked."
                " If these are ratings after an action, move them to that action."
            )
            warnings.add(f"row {record.row + 1}", message, "rows that are rated again")


def rpn_differs(records: list[Record], ratings: Ratings, rpn: Column, warnings: Warnings) -> bool:
    """Whether the file's own RPN says anything that the ratings do not."""
    agreed = [column for column in ratings.columns if not column.column.expert]
    differs = False
    for position, record in enumerate(records):
        text = record.cells.get(rpn.index, "")
        typed = rating_number(text)
        factors = [number for column in agreed if (number := column.numbers[position]) is not None]
        if len(factors) < max(2, len(agreed)):
            differs |= bool(text) and typed != 0 and not is_formula_error(text)
        elif text and not is_formula_error(text) and (typed is None or not is_product(typed, factors)):
            differs = True
            product = f"{' × '.join(f'{factor:g}' for factor in factors)} is {math.prod(factors):g}"
            message = f"the RPN is given as {quoted(text)}, but {product}. The ratings are used."
            warnings.add(cell_at(record.row, rpn.index), message, "typed RPNs")
    return differs
