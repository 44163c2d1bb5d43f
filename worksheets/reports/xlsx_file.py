"""A worksheet as an Excel workbook: its rows, its settings and the experts' ratings."""

import io

from xlsxwriter import Workbook

from worksheets.charts.text import shorten
from worksheets.importing.reading.own_export import TEXT_LABELS
from worksheets.reports.columns import Column, export_columns
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.facts import PRODUCT
from worksheets.reports.xlsx_sheets import add_settings, add_table

_FAILURE_MODE_COLUMN = list(TEXT_LABELS).index("failure_mode")
_MAX_SHEET_ROWS = 1_048_575


def write_xlsx(report: WorksheetReport) -> bytes:
    output = io.BytesIO()
    with Workbook(output, {"constant_memory": True}) as book:
        book.set_properties({"title": shorten(report.name, 250), "comments": PRODUCT})
        rows = add_table(book, "Worksheet", export_columns(report), report.name)
        rows.repeat_columns(_FAILURE_MODE_COLUMN, _FAILURE_MODE_COLUMN)
        rows.freeze_panes(1, _FAILURE_MODE_COLUMN + 1 if _has_narrow_start(report) else 0)
        add_settings(book, report)
        for number, start in enumerate(range(0, len(report.opinions), _MAX_SHEET_ROWS), start=1):
            columns = _opinion_columns(report, slice(start, start + _MAX_SHEET_ROWS))
            name = "Expert ratings" if number == 1 else f"Expert ratings {number}"
            add_table(book, name, columns, report.name).freeze_panes(1, 0)
    return output.getvalue()


def _has_narrow_start(report: WorksheetReport) -> bool:
    """Whether the columns up to the failure mode can stay in view and still leave room on a small screen."""
    return all(len(row.text(name)) < 20 for row in report.rows for name in ("reference", "component", "function"))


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
