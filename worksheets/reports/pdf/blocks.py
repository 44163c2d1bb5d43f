"""What a PDF can be made of. All text is plain."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, NamedTuple

from worksheets.charts.diagram import Diagram
from worksheets.charts.model import Chart
from worksheets.charts.palette import Colour
from worksheets.reports.paper import A4, Paper

Facts = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class TitleBlock:
    """`logo` is a PNG. Without a kind and a title, only the facts are shown."""

    kind: str
    title: str
    text: str = ""
    facts: Facts = ()
    logo: bytes | None = None


@dataclass(frozen=True)
class Heading:
    """Also a bookmark."""

    text: str
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["plain", "lead", "note", "warning"] = "plain"


class Cell(NamedTuple):
    """`note` is a quieter line under the text."""

    text: str
    note: str = ""
    fill: Colour | None = None
    bold: bool = False


@dataclass(frozen=True)
class KeyFigures:
    """A row of tiles, each with a figure as its text and its meaning as its note."""

    figures: Sequence[Cell]


@dataclass(frozen=True)
class TableColumn:
    """`width` is in points. Columns without one share the rest of the page by how much text they hold.

    In a PDF, neighbours with the same `group` stand under one heading.
    """

    label: str
    width: float | None = None
    align: Literal["left", "center", "right"] = "left"
    group: str = ""


class Row(NamedTuple):
    """`details` are labelled texts that run across the table under the cells."""

    cells: Sequence[Cell]
    details: Facts = ()


@dataclass(frozen=True)
class Table:
    """Its header repeats on every page. A cell too long for its column is given in full among the row's details.

    A table `on_title_page` is set tighter where that keeps it there, and else goes whole to the next page.
    """

    columns: Sequence[TableColumn]
    rows: Sequence[Row]
    on_title_page: bool = False


@dataclass(frozen=True)
class Charts:
    """Side by side, each with its title and caption. Two `low` rows of charts share a printed page."""

    charts: Sequence[Chart]
    low: bool = False


@dataclass(frozen=True)
class Interactive:
    """A part of a study's results page that `script`, a static path, draws from JSON `data`.

    The script finds its element by `name`. A PDF shows the `printed` blocks in its place.
    """

    name: str
    script: str
    data: Any
    printed: Sequence["Block"] = ()


Block = TitleBlock | Heading | Paragraph | KeyFigures | Table | Charts | Diagram | Interactive


@dataclass(frozen=True)
class Document:
    """`footer` stands on every page, opposite its number.

    Each of the `chapters` that follow the blocks starts a page, and has a bookmark above those of its headings.
    """

    title: str
    author: str
    created: datetime
    footer: str
    blocks: Sequence[Block]
    chapters: Sequence[tuple[str, Sequence[Block]]] = ()
    paper: Paper = A4
