"""A worksheet as an Excel workbook: its rows, its settings and the experts' ratings."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from xlsxwriter import Workbook

from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES
from analysis.ranking.warnings import ranking_warnings
from worksheets.charts.palette import LIGHT, RISK_FILLS
from worksheets.charts.text import shorten
from worksheets.importing.reading.own_export import TEXT_LABELS
from worksheets.reports.columns import Column, Value, export_columns
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.facts import PRODUCT, THRESHOLD_RULE, settings_facts, title_facts

_FAILURE_MODE_COLUMN = list(TEXT_LABELS).index("failure_mode")
_LINE_HEIGHT, _TALLEST_ROW = 15, 409  # In points.
_FILTER_BUTTON = 3  # In characters.
_A4 = 9
_CHARACTERS_PER_PAGE = 210
_MAX_SHEET_ROWS = 1_048_575
_CELL = {"text_wrap": True, "valign": "top", "bottom": 1, "bottom_color": LIGHT["line"]}
_HEADER = _CELL | {"bold": True, "font_color": "#ffffff", "bg_color": LIGHT["accent"]}


def write_xlsx(report: WorksheetReport) -> bytes:
    output = io.BytesIO()
    with Workbook(output, {"constant_memory": True}) as book:
        book.set_properties({"title": shorten(report.name, 250), "comments": PRODUCT})
        rows = _add_table(book, "Worksheet", export_columns(report), report.name)
        rows.repeat_columns(_FAILURE_MODE_COLUMN, _FAILURE_MODE_COLUMN)
        rows.freeze_panes(1, _FAILURE_MODE_COLUMN + 1 if _has_narrow_start(report) else 0)
        _add_settings(book, report)
        for number, start in enumerate(range(0, len(report.opinions), _MAX_SHEET_ROWS), start=1):
            columns = _opinion_columns(report, slice(start, start + _MAX_SHEET_ROWS))
            name = "Expert ratings" if number == 1 else f"Expert ratings {number}"
            _add_table(book, name, columns, report.name).freeze_panes(1, 0)
    return output.getvalue()


def _has_narrow_start(report: WorksheetReport) -> bool:
    """Whether the columns up to the failure mode can stay in view and still leave room on a small screen."""
    return all(len(row.text(name)) < 20 for row in report.rows for name in ("reference", "component", "function"))


def _add_sheet(book: Any, name: str, title: str, pages_across: int = 1) -> Any:
    sheet = book.add_worksheet(name)
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.set_margins(left=0.4, right=0.4)
    sheet.fit_to_pages(pages_across, 0)
    # In a page header & starts a code. XlsxWriter takes even an escaped "&&G" or "&&[Picture]" for one.
    sheet.set_header("&L" + re.sub(r"&(?=[G\[])", "&\u200b", shorten(title, 80).replace("&", "&&")))
    sheet.set_footer(f"&L{PRODUCT}&RPage &P of &N")
    return sheet


def _add_table(book: Any, name: str, columns: Sequence[Column], title: str) -> Any:
    pages_across = -(-sum(column.width for column in columns) // _CHARACTERS_PER_PAGE)
    sheet = _add_sheet(book, name, title, pages_across)
    styles = [_styles(book, column) for column in columns]
    sheet.set_row(0, _height((column.label, column.width - _FILTER_BUTTON) for column in columns))
    for place, column in enumerate(columns):
        sheet.set_column(place, place, column.width)
        _write(sheet, 0, place, column.label, book.add_format(_HEADER | {"align": column.align}))
    count = len(columns[0].values)
    for row in range(count):
        sheet.set_row(row + 1, _height((column.values[row], column.width) for column in columns))
        for place, column in enumerate(columns):
            _write(sheet, row + 1, place, column.values[row], styles[place][column.risks[row] if column.risks else -1])
    sheet.autofilter(0, 0, count, len(columns) - 1)
    sheet.repeat_rows(0)
    return sheet


def _height(cells: Iterable[tuple[Value, int]]) -> float:
    """Of a row of values and their columns' widths. LibreOffice does not fit filtered rows to their text itself."""
    lines = max((_line_count(value, width) for value, width in cells if isinstance(value, str)), default=1)
    return min(_TALLEST_ROW, _LINE_HEIGHT * lines + 2)


def _line_count(text: str, width: int) -> int:
    if 2 * len(text) <= width and "\n" not in text:
        return 1
    # By bytes, a Chinese letter counts as wide, which it is.
    lengths = [(len(line) + len(line.encode())) / 2 for line in text.split("\n")]
    return sum(1 if length <= width else math.ceil(1.15 * length / width) for length in lengths)


def _styles(book: Any, column: Column) -> list[Any]:
    """One for each strategy where the column shows risk, and last the plain one."""
    plain = _CELL | {"num_format": column.number_format, "align": column.align}
    fills = [{"bg_color": LIGHT[fill]} for fill in RISK_FILLS] if column.risks else []
    return [book.add_format(plain | fill) for fill in [*fills, {}]]


def _write(sheet: Any, row: int, place: int, value: Value, style: Any) -> None:
    if value is None or value == "":
        sheet.write_blank(row, place, None, style)
    elif not isinstance(value, str):
        sheet.write_number(row, place, value, style)
    else:
        sheet.write_string(row, place, value, style)


def _add_settings(book: Any, report: WorksheetReport) -> None:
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
    sheet = _add_sheet(book, "Settings", report.name)
    for place, width in enumerate((28, 70, 20, 20)):
        sheet.set_column(place, place, width)
    heading, cell = book.add_format(_HEADER), book.add_format(_CELL | {"align": "left"})
    row = 0
    for labels, lines in sections:
        for values in (labels, *lines):
            for place, value in enumerate(values):
                _write(sheet, row, place, value, heading if values is labels else cell)
            row += 1
        row += 1


def _opinion_columns(report: WorksheetReport, part: slice) -> list[Column]:
    names, opinions = zip(*report.opinions[part], strict=True)
    triples = [opinion.triple or (None,) * 3 for opinion in opinions]
    return [
        Column("Row", [opinion.row + 1 for opinion in opinions]),
        Column("Failure mode", [report.rows[opinion.row].failure_mode for opinion in opinions], 40, align="left"),
        Column("Expert", names, 24, align="left"),
        Column("Factor", [opinion.factor for opinion in opinions]),
        Column("Rating", [opinion.rating for opinion in opinions]),
        Column("Weight", [opinion.weight for opinion in opinions]),
        Column("Confidence", [opinion.confidence for opinion in opinions]),
        *(
            Column(f"Own {label}", [triple[index] for triple in triples], 16)
            for index, label in enumerate(("truth", "indeterminacy", "falsity"))
        ),
    ]
