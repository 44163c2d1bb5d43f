"""Blocks as the template's JSON, in parts small enough to typeset one at a time."""

from collections.abc import Iterator, Sequence
from typing import Any

from worksheets.charts.diagram import Diagram
from worksheets.charts.diagram_svg import diagram_svg
from worksheets.charts.palette import LIGHT
from worksheets.charts.svg import svg
from worksheets.reports.pdf.blocks import Block, Charts, Heading, Interactive, KeyFigures, Paragraph, Table, TitleBlock
from worksheets.reports.pdf.tables import column_widths, table_head, table_rows
from worksheets.reports.pdf.wrapping import breakable

Json = dict[str, Any]
_Whole = TitleBlock | Heading | Paragraph | KeyFigures | Charts | Diagram
# Typst's memory grows with each.
PART_ROWS = 1000
PART_CHARACTERS = 150_000
PART_CELLS = 5500
_GUTTER = 24
_LOGO_ROOM = 150
_POINTS_PER_PIXEL = 0.66
_CHART_HEIGHT = 410  # In pixels. It leaves room on the page for a short table.
_LOW_CHART_HEIGHT = 305
_DIAGRAM_HEIGHT = 430  # In points: a page, less a heading and a caption.


def parts(blocks: Sequence[Block], page_width: float) -> Iterator[list[Json]]:
    """A long table goes on in the next part, under a bookmark of its own."""
    part: list[Json] = []
    rows = cells = characters = 0
    for block in _printed(blocks):
        if not isinstance(block, Table):
            part.append(encode(block, page_width))
            continue
        widths = column_widths(block, page_width)
        head = table_head(block, widths)
        part.append(head | {"rows": []})
        for index, row in enumerate(table_rows(block, widths)):
            is_full = rows >= PART_ROWS or cells >= PART_CELLS or characters >= PART_CHARACTERS
            if index and is_full and not block.on_title_page:
                yield part
                part = [{"type": "bookmark", "text": f"Continued from line {index + 1:,}"}, head | {"rows": []}]
                rows = cells = characters = 0
            part[-1]["rows"].append(row)
            rows += index > 0
            cells += len(row["cells"])
            characters += sum(len(entry[0]) + len(entry[1]) for entry in row["cells"]) + sum(map(len, row["details"]))
    yield part


def _printed(
    blocks: Sequence[Block],
) -> Iterator[_Whole | Table]:
    for block in blocks:
        if isinstance(block, Interactive):
            yield from _printed(block.printed)
        else:
            yield block


def encode(block: _Whole, page_width: float) -> Json:
    match block:
        case TitleBlock():
            width = page_width / 4 - _GUTTER
            return {
                "type": "title",
                "kind": breakable(block.kind, page_width, 9, bold=True),
                "title": breakable(block.title, page_width - _LOGO_ROOM, 20, bold=True),
                "logo": block.logo and list(block.logo),
                "text": breakable(block.text, page_width, 9),
                "facts": [[breakable(part, width, 9) for part in fact] for fact in block.facts],
            }
        case Heading():
            return {"type": "heading", "text": breakable(block.text, page_width, 12, True), "new_page": block.new_page}
        case Paragraph():
            return {"type": "paragraph", "text": breakable(block.text, page_width - _GUTTER, 11), "style": block.style}
        case KeyFigures():
            width = page_width / len(block.figures) - _GUTTER
            figures = [
                [breakable(cell.text, width, 15, True), breakable(cell.note, width, 8), LIGHT[cell.fill or "blank"]]
                for cell in block.figures
            ]
            return {"type": "figures", "figures": figures}
        case Charts():
            return _charts(block, page_width)
        case Diagram():
            return _diagram(block, page_width)


def _diagram(block: Diagram, page_width: float) -> Json:
    drawing, width, height = diagram_svg(block)
    return {
        "type": "diagram",
        "title": breakable(block.title, page_width, 9.5, bold=True),
        "caption": breakable(block.caption, page_width, 8),
        "svg": drawing,
        "width": width * min(0.8, page_width / width, _DIAGRAM_HEIGHT / height),
    }


def _charts(block: Charts, page_width: float) -> Json:
    width = (page_width + _GUTTER) / len(block.charts) - _GUTTER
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
