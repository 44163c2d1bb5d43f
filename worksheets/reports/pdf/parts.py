"""Blocks as the template's JSON, in parts small enough to typeset one at a time."""

from collections.abc import Iterator, Sequence
from typing import Any

from worksheets.charts.diagram import Diagram
from worksheets.charts.diagram_svg import diagram_svg
from worksheets.charts.palette import LIGHT
from worksheets.charts.svg import svg
from worksheets.reports.pdf.blocks import Block, Charts, Heading, Interactive, KeyFigures, Paragraph, Table, TitleBlock
from worksheets.reports.pdf.tables import column_widths, table_head, table_rows
from worksheets.reports.pdf.wrapping import PAGE_WIDTH, breakable

Json = dict[str, Any]
_Whole = TitleBlock | Heading | Paragraph | KeyFigures | Charts | Diagram
# Typst's memory grows with both.
PART_ROWS = 1000
PART_CHARACTERS = 400_000
_GUTTER = 24
_POINTS_PER_PIXEL = 0.66
_CHART_HEIGHT = 410  # In pixels. It leaves room on the page for a short table.
_LOW_CHART_HEIGHT = 305
_DIAGRAM_HEIGHT = 430  # In points: a page, less a heading and a caption.


def parts(blocks: Sequence[Block]) -> Iterator[list[Json]]:
    """A long table goes on in the next part, under a bookmark of its own."""
    part: list[Json] = []
    rows = characters = 0
    for block in _printed(blocks):
        if not isinstance(block, Table):
            part.append(encode(block))
            continue
        widths = column_widths(block)
        head = table_head(block, widths)
        part.append(head | {"rows": []})
        for index, row in enumerate(table_rows(block, widths)):
            if index and (rows >= PART_ROWS or characters >= PART_CHARACTERS):
                yield part
                part = [{"type": "bookmark", "text": f"Continued from row {index + 1:,}"}, head | {"rows": []}]
                rows = characters = 0
            part[-1]["rows"].append(row)
            rows += index > 0
            characters += sum(len(entry[0]) + len(entry[1]) for entry in row["cells"] + row["details"])
    yield part


def _printed(
    blocks: Sequence[Block],
) -> Iterator[_Whole | Table]:
    for block in blocks:
        if isinstance(block, Interactive):
            yield from _printed(block.printed)
        else:
            yield block


def encode(block: _Whole) -> Json:
    match block:
        case TitleBlock():
            width = PAGE_WIDTH / 4 - _GUTTER
            return {
                "type": "title",
                "kind": breakable(block.kind, PAGE_WIDTH, 9, bold=True),
                "title": breakable(block.title, PAGE_WIDTH, 20, bold=True),
                "text": breakable(block.text, PAGE_WIDTH, 9),
                "facts": [[breakable(part, width, 9) for part in fact] for fact in block.facts],
            }
        case Heading():
            return {"type": "heading", "text": breakable(block.text, PAGE_WIDTH, 12, True), "new_page": block.new_page}
        case Paragraph():
            return {"type": "paragraph", "text": breakable(block.text, PAGE_WIDTH - _GUTTER, 11), "style": block.style}
        case KeyFigures():
            width = PAGE_WIDTH / len(block.figures) - _GUTTER
            figures = [
                [breakable(cell.text, width, 15, True), breakable(cell.note, width, 8), LIGHT[cell.fill or "blank"]]
                for cell in block.figures
            ]
            return {"type": "figures", "figures": figures}
        case Charts():
            return _charts(block)
        case Diagram():
            return _diagram(block)


def _diagram(block: Diagram) -> Json:
    drawing, width, height = diagram_svg(block)
    return {
        "type": "diagram",
        "title": breakable(block.title, PAGE_WIDTH, 9.5, bold=True),
        "caption": breakable(block.caption, PAGE_WIDTH, 8),
        "svg": drawing,
        "width": width * min(0.8, PAGE_WIDTH / width, _DIAGRAM_HEIGHT / height),
    }


def _charts(block: Charts) -> Json:
    width = (PAGE_WIDTH + _GUTTER) / len(block.charts) - _GUTTER
    height = _LOW_CHART_HEIGHT if block.low else _CHART_HEIGHT
    charts = [
        {
            "title": breakable(chart.title, width, 9.5, bold=True),
            "caption": breakable(chart.caption, width, 8),
            "svg": None if chart.is_empty else svg(chart, width / _POINTS_PER_PIXEL, height),
        }
        for chart in block.charts
    ]
    return {"type": "charts", "charts": charts}
