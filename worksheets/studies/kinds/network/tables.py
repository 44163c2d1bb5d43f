"""The tables of a network's results."""

from collections.abc import Iterable, Sequence

from analysis.network.model import Edge, Network, Part
from analysis.network.result import Importance, Matrix, Resolution
from worksheets.reports.pdf.blocks import Cell, Row, Table, TableColumn
from worksheets.studies.kinds.network import words

MAX_MATRIX_COLUMNS = 12
INDETERMINATE = Cell("indeterminate", fill="fill-2")


def resolving(rows: Sequence[Resolution]) -> Table:
    columns = _columns(["Indeterminate part"], ["Reliability if it works", "If it has failed", "Mean fall in b"])
    texts = (
        [r["name"], words.span(r["if_working"]), words.span(r["if_failed"]), f"{r['narrowing']:.4g}"] for r in rows
    )
    return Table(columns, _rows(texts))


def importance(rows: Sequence[Importance]) -> Table:
    is_certain = all(row["reliability"] is not None for row in rows)
    cases = [""] if is_certain else [" at a", " at a + b"]
    measures = [f"{measure}{case}" for measure in ("Birnbaum", "Gain if perfect") for case in cases]

    def cells(row: Importance) -> Iterable[Cell]:
        yield Cell(row["name"], "node" if row["part"] == "node" else "")
        yield INDETERMINATE if row["reliability"] is None else Cell(words.chance(row["reliability"]))
        for pair in (row["birnbaum"], row["improvement"]):
            texts = [f"{pair['at_lower']:.4g}", f"{pair['at_upper']:.4g}"] if pair else ["–", "–"]
            yield from map(Cell, texts[: len(cases)])

    return Table(_columns(["Part"], ["Reliability", *measures]), [Row(list(cells(row))) for row in rows])


def sets(network: Network, noun: str, listed: Sequence[Sequence[str]]) -> Table:
    unknown = {part.name for part in network.parts if part.indeterminate}
    columns = [TableColumn(noun, 40, "right"), TableColumn("Size", 40, "right"), TableColumn("Parts")]
    rows = []
    for number, names in enumerate(listed, 1):
        doubtful = ", ".join(name for name in names if name in unknown)
        cells = [Cell(str(number)), Cell(str(len(names))), Cell(", ".join(names) or "None: already cut off")]
        rows.append(Row([*cells, Cell(doubtful, fill="fill-2" if doubtful else None)] if unknown else cells))
    return Table([*columns, TableColumn("Of which indeterminate")] if unknown else columns, rows)


def matrix(found: Matrix) -> Table:
    """A wide one is given as the list of its entries that are neither 0 nor on the diagonal."""
    nodes = found["nodes"]
    lines = list(zip(nodes, found["entries"], strict=True))
    if len(nodes) <= MAX_MATRIX_COLUMNS:
        rows = [Row([Cell(start, bold=True), *(Cell(words.entry(each)) for each in row)]) for start, row in lines]
        return Table(_columns(["From \\ to", *nodes]), rows)
    filled = ((start, zip(nodes, row, strict=True)) for start, row in lines)
    texts = (
        (start, "; ".join(f"{end}: {words.entry(each)}" for end, each in row if each and end != start))
        for start, row in filled
    )
    return Table(_columns(["From", "To: entry (the rest are 0, and 1 on the diagonal)"]), _rows(texts))


def edges(network: Network) -> Table:
    def figure(part: Part) -> Cell:
        if part.failure_rate is not None:
            return Cell(f"{part.failure_rate:.15g} per {network.time_unit}")
        return INDETERMINATE if part.reliability is None else Cell(f"{part.reliability:.15g}")

    def place(part: Part) -> str:
        return f"{part.start} {'↔' if part.two_way else '→'} {part.end}" if isinstance(part, Edge) else "a node"

    rows = [Row([Cell(part.name), Cell(place(part)), figure(part)]) for part in network.parts]
    return Table(_columns(["Part", "Joins"], ["Reliability or failure rate"]), rows)


def _columns(texts: Iterable[str], numbers: Iterable[str] = ()) -> list[TableColumn]:
    return [*map(TableColumn, texts), *(TableColumn(label, align="right") for label in numbers)]


def _rows(texts: Iterable[Iterable[str]]) -> list[Row]:
    return [Row(list(map(Cell, row))) for row in texts]
