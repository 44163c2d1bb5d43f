"""What all our workbooks share: cells that stay text, tables, print set-up and the sheet of settings."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES
from analysis.ranking.warnings import ranking_warnings
from worksheets.charts.palette import LIGHT, RISK_FILLS
from worksheets.charts.text import shorten
from worksheets.comments.tables import comment_columns
from worksheets.plans.tables import plan_columns
from worksheets.reports.columns import Column, Value
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.facts import PRODUCT, THRESHOLD_RULE, settings_facts, title_facts
from worksheets.reports.selection import Selection

_LINE_HEIGHT, _TALLEST_ROW = 15, 409  # In points.
FILTER_BUTTON = 3  # In characters.
_A4 = 9
_CHARACTERS_PER_PAGE = 210
CELL = {"text_wrap": True, "valign": "top", "bottom": 1, "bottom_color": LIGHT["line"]}
HEADER = CELL | {"bold": True, "font_color": "#ffffff", "bg_color": LIGHT["accent"]}


def add_sheet(book: Any, name: str, title: str, pages_across: int = 1) -> Any:
    sheet = book.add_worksheet(name)
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.set_margins(left=0.4, right=0.4)
    sheet.fit_to_pages(pages_across, 0)
    # In a page header & starts a code. XlsxWriter takes even an escaped "&&G" or "&&[Picture]" for one.
    sheet.set_header("&L" + re.sub(r"&(?=[G\[])", "&\u200b", shorten(title, 80).replace("&", "&&")))
    sheet.set_footer(f"&L{PRODUCT}&RPage &P of &N")
    return sheet


def add_table(book: Any, name: str, columns: Sequence[Column], title: str) -> Any:
    pages_across = -(-sum(column.width for column in columns if not column.hidden) // _CHARACTERS_PER_PAGE)
    sheet = add_sheet(book, name, title, pages_across)
    styles = [column_styles(book, column) for column in columns]
    sheet.set_row(
        0, row_height((column.label, column.width - FILTER_BUTTON) for column in columns if not column.hidden)
    )
    for place, column in enumerate(columns):
        sheet.set_column(place, place, column.width, None, {"hidden": column.hidden})
        write_cell(sheet, 0, place, column.label, book.add_format(HEADER | {"align": column.align}))
    count = len(columns[0].values)
    for row in range(count):
        sheet.set_row(row + 1, row_height((column.values[row], column.width) for column in columns))
        for place, column in enumerate(columns):
            write_cell(
                sheet, row + 1, place, column.values[row], styles[place][column.risks[row] if column.risks else -1]
            )
    sheet.autofilter(0, 0, count, len(columns) - 1)
    sheet.repeat_rows(0)
    return sheet


def add_plan_and_comments(book: Any, selection: Selection, title: str) -> None:
    for name, columns in (("Maintenance plan", plan_columns(selection)), ("Comments", comment_columns(selection))):
        if columns:
            add_table(book, name, columns, title).freeze_panes(1, 0)


def row_height(cells: Iterable[tuple[Value, int]]) -> float:
    """Of a row of values and their columns' widths. LibreOffice does not fit filtered rows to their text itself."""
    lines = max((_line_count(value, width) for value, width in cells if isinstance(value, str)), default=1)
    return min(_TALLEST_ROW, _LINE_HEIGHT * lines + 2)


def _line_count(text: str, width: int) -> int:
    if 2 * len(text) <= width and "\n" not in text:
        return 1
    # By bytes, a Chinese letter counts as wide, which it is.
    lengths = [(len(line) + len(line.encode())) / 2 for line in text.split("\n")]
    return sum(1 if length <= width else math.ceil(1.15 * length / width) for length in lengths)


def column_styles(book: Any, column: Column) -> list[Any]:
    """One for each strategy where the column shows risk, and last the plain one."""
    plain = CELL | {"num_format": column.number_format, "align": column.align}
    fills = [{"bg_color": LIGHT[fill]} for fill in RISK_FILLS] if column.risks else []
    return [book.add_format(plain | fill) for fill in [*fills, {}]]


def write_cell(sheet: Any, row: int, place: int, value: Value, style: Any) -> None:
    if value is None or value == "":
        sheet.write_blank(row, place, None, style)
    elif not isinstance(value, str):
        sheet.write_number(row, place, value, style)
    else:
        sheet.write_string(row, place, value, style)


def add_settings(book: Any, report: WorksheetReport) -> None:
    ranking = report.ranking
    thresholds: list[Sequence[Value]] = [
        [ranking.settings.strategy_name(strategy), *(ranking.methods[each].thresholds[index] for each in METHODS)]
        for index, strategy in enumerate(STRATEGIES[1:])
    ]
    below = [ranking.settings.strategy_name(STRATEGIES[0]), *["Any other score"] * len(METHODS)]
    sections: list[tuple[Sequence[str], Sequence[Sequence[Value]]]] = [
        (["Report", ""], [("Worksheet", report.name), ("Description", report.description), *title_facts(report)]),
        (["Settings", ""], settings_facts(report)),
        (["Thresholds", *METHOD_NAMES.values()], [*thresholds[::-1], below, ("Rule", THRESHOLD_RULE)]),
    ]
    if warnings := ranking_warnings(ranking):
        sections.append((["Warnings", ""], [("Warning", warning) for warning in warnings]))
    sheet = add_sheet(book, "Settings", report.name)
    for place, width in enumerate((28, 70, 20, 20)):
        sheet.set_column(place, place, width)
    heading, cell = book.add_format(HEADER), book.add_format(CELL | {"align": "left"})
    row = 0
    for labels, lines in sections:
        for values in (labels, *lines):
            for place, value in enumerate(values):
                write_cell(sheet, row, place, value, heading if values is labels else cell)
            row += 1
        row += 1
