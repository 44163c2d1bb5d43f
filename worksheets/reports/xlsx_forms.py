"""A worksheet as an Excel workbook in one of the forms: a title block, then a line per row under grouped headings."""

import io
import struct
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from xlsxwriter import Workbook

from worksheets.charts.palette import LIGHT
from worksheets.charts.ranking import strategy_labels
from worksheets.charts.text import shorten
from worksheets.criticality.blocks import NumberedMode, criticality_matrix, ratio_warnings
from worksheets.reports.columns import Column
from worksheets.reports.facts import PRODUCT, Facts, title_facts
from worksheets.reports.selection import Selection
from worksheets.reports.xlsx_form_columns import action_columns, form_columns, item_columns
from worksheets.reports.xlsx_sheets import (
    CELL,
    FILTER_BUTTON,
    HEADER,
    add_plan_and_comments,
    add_settings,
    add_sheet,
    add_table,
    column_styles,
    row_height,
    write_cell,
)

_POINTS_PER_CHARACTER = 3.3  # On paper, at the smallest print that can still be read.
_BAND = HEADER | {"align": "center", "bg_color": "#164376", "left": 1, "right": 1, "border_color": "#ffffff"}
_LABEL = {"valign": "top", "text_wrap": True, "font_color": LIGHT["muted"], "align": "right"}
_FACTS_PER_LINE, _LABEL_WIDTH, _VALUE_WIDTH = 3, 16, 28
_LONGEST_FACT = 200
_LOGO_BOX = (180, 48)  # In pixels.


def write_form(selection: Selection) -> bytes:
    report, output = selection.report, io.BytesIO()
    title = "Filtered: " * bool(selection.conditions) + report.name
    with Workbook(output, {"constant_memory": True}) as book:
        book.set_properties({"title": shorten(title, 250), "comments": PRODUCT})
        _add_form(book, selection, title)
        if columns := action_columns(selection):
            actions = add_table(book, "Actions", columns, title)
            actions.freeze_panes(1, 1)
            actions.repeat_columns(0)
        if selection.form.has_criticality and selection.shows("criticality"):
            add_table(book, "Item criticality", item_columns(selection), title).freeze_panes(1, 0)
            _add_matrix(book, selection, title)
        add_plan_and_comments(book, selection, title)
        add_settings(book, report)
        _add_choices(book, selection, title)
        for sheet in book.worksheets():
            sheet.set_paper(selection.paper.excel_code)
    return output.getvalue()


def _add_form(book: Any, selection: Selection, title: str) -> None:
    groups, columns = zip(*form_columns(selection), strict=True)
    across = -(-sum(column.width for column in columns) * _POINTS_PER_CHARACTER // selection.paper.text_width)
    sheet = add_sheet(book, "FMEA", title, int(across))
    for place, column in enumerate(columns):
        sheet.set_column(place, place, column.width)
    band = _write_title_block(book, sheet, selection, [column.width for column in columns])
    place = 0
    for group, run in groupby(groups):
        count = len(list(run))
        _write_across(sheet, band, range(place, place + count), group, book.add_format(_BAND))
        place += count
    sheet.set_row(band + 1, row_height((column.label, column.width - FILTER_BUTTON) for column in columns))
    for place, column in enumerate(columns):
        write_cell(sheet, band + 1, place, column.label, book.add_format(HEADER | {"align": column.align}))
    styles = [column_styles(book, column) for column in columns]
    for index in range(len(selection.rows)):
        line = band + 2 + index
        sheet.set_row(line, row_height((column.values[index], column.width) for column in columns))
        for place, (column, style) in enumerate(zip(columns, styles, strict=True)):
            write_cell(sheet, line, place, column.values[index], style[column.risks[index] if column.risks else -1])
    sheet.autofilter(band + 1, 0, band + 1 + len(selection.rows), len(columns) - 1)
    sheet.freeze_panes(band + 2, 1)
    sheet.repeat_rows(band, band + 1)
    sheet.repeat_columns(0)


def _write_title_block(book: Any, sheet: Any, selection: Selection, widths: Sequence[int]) -> int:
    """Returns the first line below it. It stays low, since it is frozen with the header."""
    report, places = selection.report, _fact_places(widths)
    # The first column repeats on pages to the right, where it would show only the start of a long text.
    whole = range(1, places[-1][1].stop)
    sheet.set_row(0, 40 if selection.logo else 24)
    heading = book.add_format({"bold": True, "font_size": 14, "font_color": LIGHT["accent"], "valign": "vcenter"})
    _write_across(sheet, 0, range(1, places[-1][1].start), f"{selection.form.title}: {report.name}", heading)
    if selection.logo:
        size = struct.unpack_from(">II", selection.logo, 16)  # Where a PNG states its width and height.
        scale = min(box / side for box, side in zip(_LOGO_BOX, size, strict=True))
        picture = {"image_data": io.BytesIO(selection.logo), "x_scale": scale, "y_scale": scale, "y_offset": 2}
        sheet.insert_image(0, places[-1][1].start, "logo.png", picture | {"description": "Logo"})
    facts, line = _facts(selection), 1
    label_style, value_style = book.add_format(_LABEL), book.add_format(CELL | {"align": "left"})
    for start in range(0, len(facts), len(places)):
        cells = [
            (span, text, style)
            for fact, spans in zip(facts[start : start + len(places)], places, strict=False)
            for span, text, style in zip(spans, (f"{fact[0]}:", fact[1]), (label_style, value_style), strict=True)
        ]
        sheet.set_row(line, row_height((text, sum(widths[at] for at in span)) for span, text, _ in cells))
        for span, text, style in cells:
            _write_across(sheet, line, span, text, style)
        line += 1
    if notice := selection.filter_notice:
        sheet.set_row(line, row_height([(notice, sum(widths[1 : whole.stop]))]))
        _write_across(sheet, line, whole, notice, book.add_format(CELL | {"bold": True, "bg_color": LIGHT["blank"]}))
        line += 1
    sheet.set_row(line, 6)
    sheet.write_blank(line, 0, None, label_style)
    return line + 1


def _facts(selection: Selection) -> Facts:
    """The sheet of settings has the whole title block, at any length."""
    own = selection.form_header()
    own = own and [*selection.report.revision.items(), *own]
    facts = [*title_facts(selection.report)[:3], *own] if own else title_facts(selection.report)[:12]
    return [(label, shorten(value, _LONGEST_FACT)) for label, value in facts]


def _fact_places(widths: Sequence[int]) -> list[tuple[range, range]]:
    """The columns of each label and value on a line of the title block."""
    spans: list[range] = []
    start = 0
    for stop in range(1, len(widths) + 1):
        if sum(widths[start:stop]) >= (_LABEL_WIDTH, _VALUE_WIDTH)[len(spans) % 2]:
            spans.append(range(start, stop))
            start = stop
    pairs = list(zip(spans[::2], spans[1::2], strict=False))[:_FACTS_PER_LINE]
    return pairs or [(range(2), range(2, len(widths)))]


def _write_across(sheet: Any, line: int, places: range, text: str, style: Any) -> None:
    if len(places) > 1:
        sheet.merge_range(line, places[0], line, places[-1], "", style)
    write_cell(sheet, line, places[0], text, style)


def _add_matrix(book: Any, selection: Selection, title: str) -> None:
    rows = selection.report.rows
    chart = criticality_matrix([NumberedMode(at + 1, rows[at].name, selection.modes[at]) for at in selection.rows])
    sheet, line = add_sheet(book, "Criticality matrix", title), 0
    sheet.set_column(0, 4, 24)
    if heat := chart.heat_map:
        for place, label in enumerate([chart.y.title, *chart.x.categories]):
            write_cell(sheet, 0, place, label, book.add_format(_BAND))
        for line, y in enumerate(reversed(range(len(heat.y))), start=1):
            sheet.set_row(line, 44)
            write_cell(sheet, line, 0, chart.y.categories[y], book.add_format(HEADER | {"valign": "vcenter"}))
            for place, (label, shade) in enumerate(zip(heat.labels[y], heat.values[y], strict=True), start=1):
                fill = LIGHT[heat.colours[int(shade)] if label else "blank"]
                style = {"align": "center", "valign": "vcenter", "bg_color": fill, "border": 1, "border_color": "white"}
                write_cell(sheet, line, place, label, book.add_format(style))
    for offset, note in enumerate([chart.caption, *ratio_warnings(selection.criticality, selection.item_names)]):
        sheet.set_row(line + 2 + offset, row_height([(note, 120)]))
        _write_across(sheet, line + 2 + offset, range(5), note, book.add_format(CELL))


def _add_choices(book: Any, selection: Selection, title: str) -> None:
    names = strategy_labels(selection.report.ranking.settings)
    facts = [*selection.facts(), ("After action", "Each row as all its planned and done actions leave it")]
    labels, values = zip(*facts, *(("Colour", name[2:]) for name in names), strict=True)
    risks = [-1] * len(facts) + list(range(len(names)))
    columns = [
        Column("About this report", labels, 28, align="left"),
        Column("Value", values, 90, "General", risks, "left"),
    ]
    add_table(book, "Key", columns, title)
