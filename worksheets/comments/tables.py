"""The comments as a section of a PDF report, and as a sheet of a workbook. No Django here."""

from collections.abc import Iterator

from worksheets.charts.text import shorten
from worksheets.reports.columns import Column
from worksheets.reports.contents import ReportComment
from worksheets.reports.pdf.blocks import Block, Cell, Heading, Row, Table, TableColumn
from worksheets.reports.pdf_rows import number_column
from worksheets.reports.selection import Selection


def comment_blocks(selection: Selection) -> Iterator[Block]:
    if not (lines := _lines(selection)):
        return
    head = [number_column(selection.report), TableColumn("Failure mode", 170), TableColumn("By", 130)]
    rows = [
        Row(
            [
                Cell(str(number)),
                Cell(shorten(name, 300), bold=True),
                Cell(each.author, f"{_when(each)} UTC"),
                Cell(each.text),
            ]
        )
        for number, name, each in lines
    ]
    yield Heading("Comments")
    yield Table([*head, TableColumn("Comment")], rows)


def comment_columns(selection: Selection) -> list[Column]:
    if not (lines := _lines(selection)):
        return []
    numbers, names, comments = zip(*lines, strict=True)
    return [
        Column("Row", numbers, 8),
        Column("Concerning", names, 32, align="left"),
        Column("By", [each.author for each in comments], 18, align="left"),
        Column("When (UTC)", list(map(_when, comments)), 18),
        Column("Comment", [each.text for each in comments], 80, align="left"),
    ]


def _lines(selection: Selection) -> list[tuple[int, str, ReportComment]]:
    rows, shown = selection.report.rows, selection.rows if selection.shows("comments") else []
    return [(index + 1, rows[index].name, comment) for index in shown for comment in rows[index].comments]


def _when(comment: ReportComment) -> str:
    return f"{comment.written_at:%Y-%m-%d %H:%M}"
