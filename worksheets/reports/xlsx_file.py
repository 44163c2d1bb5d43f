"""A worksheet as an Excel workbook: its rows with their actions and experts' ratings, and its settings."""

import io

from xlsxwriter import Workbook

from worksheets.charts.text import shorten
from worksheets.importing.reading.own_export import TEXT_LABELS
from worksheets.reports.columns import export_columns
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.facts import PRODUCT
from worksheets.reports.options import ReportOptions
from worksheets.reports.selection import Selection
from worksheets.reports.xlsx_sheets import add_plan_and_comments, add_settings, add_table

_FAILURE_MODE_COLUMN = list(TEXT_LABELS).index("failure_mode")


def write_xlsx(report: WorksheetReport) -> bytes:
    output = io.BytesIO()
    with Workbook(output, {"constant_memory": True}) as book:
        book.set_properties({"title": shorten(report.name, 250), "comments": PRODUCT})
        rows = add_table(book, "Worksheet", export_columns(report), report.name)
        rows.repeat_columns(_FAILURE_MODE_COLUMN, _FAILURE_MODE_COLUMN)
        rows.freeze_panes(1, _FAILURE_MODE_COLUMN + 1 if _has_narrow_start(report) else 0)
        add_settings(book, report)
        add_plan_and_comments(book, Selection(report, ReportOptions()), report.name)
    return output.getvalue()


def _has_narrow_start(report: WorksheetReport) -> bool:
    """Whether the columns up to the failure mode can stay in view and still leave room on a small screen."""
    return all(len(row.text(name)) < 20 for row in report.rows for name in ("reference", "component", "function"))
