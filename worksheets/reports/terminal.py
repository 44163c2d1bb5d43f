"""A report's blocks as plain text. Pictures are left out, and so are warnings, which go to standard error."""

from collections.abc import Iterable

from tabulate import tabulate

from worksheets.charts.text import shorten
from worksheets.reports.pdf.blocks import Block, Heading, Interactive, KeyFigures, Paragraph, Table

_CELL_LENGTH = 60


def as_text(blocks: Iterable[Block]) -> str:
    shown = [(block, text) for block in blocks if (text := _text(block))]
    # A heading whose section held only charts has nothing under it.
    following = [*(block for block, _ in shown[1:]), Heading("")]
    return "\n\n".join(
        text
        for (block, text), after in zip(shown, following, strict=False)
        if not (isinstance(block, Heading) and isinstance(after, Heading))
    )


def _text(block: Block) -> str:
    match block:
        case Heading():
            return f"{_printable(block.text)}\n{'=' * len(block.text)}"
        case Paragraph(style="plain" | "lead" | "note"):
            return _printable(block.text)
        case Interactive():
            return as_text(block.printed)
        case KeyFigures():
            figures = [(_printable(figure.note), _printable(figure.text)) for figure in block.figures]
            return tabulate(figures, tablefmt="plain", disable_numparse=True)
        case Table():
            rows = [
                [_printable(shorten(f"{cell.text} {cell.note}", _CELL_LENGTH)) for cell in row.cells]
                for row in block.rows
            ]
            alignment = [column.align for column in block.columns] if rows else None
            header = [_printable(column.label) for column in block.columns]
            return tabulate(rows, header, colalign=alignment, disable_numparse=True)
    return ""


def _printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
