"""The tables of a fault tree's result."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from analysis.fault_tree.model import FaultTree
from analysis.fault_tree.result import AlphaCut, Bounds, SteadyState, VagueResult
from analysis.study import Result
from worksheets.reports.pdf.blocks import Block, Cell, Paragraph, Row, Table, TableColumn
from worksheets.studies.kinds.fault_tree import words
from worksheets.studies.kinds.fault_tree.words import INDEX_NAMES, figure

SHOWN_ROWS = 100
MAX_DESCRIPTION_COLUMNS = 8


def _table(texts: Sequence[str], numbers: Sequence[str], rows: Iterable[Sequence[str | Cell]]) -> Table:
    columns = [*map(TableColumn, texts), *(TableColumn(label, align="right") for label in numbers)]
    return Table(columns, [Row([Cell(cell) if isinstance(cell, str) else cell for cell in row]) for row in rows])


def description(text: str) -> Iterator[Block]:
    """Lines with the same number of cells between bars make a table, headed by the first."""
    for bars, group in groupby(filter(str.strip, text.splitlines()), key=lambda line: line.count(" | ")):
        lines = list(group)
        if 0 < bars < MAX_DESCRIPTION_COLUMNS and len(lines) > 1:
            headings, *rows = (line.split(" | ") for line in lines)
            yield _table(headings[:1], headings[1:], rows)
        else:
            yield Paragraph("\n".join(lines))


def index_table(result: Result) -> Table:
    rows = [[name.title, name.symbol, figure(result["lambda_tau"][index])] for index, name in INDEX_NAMES.items()]
    return _table(["Index", "Symbol"], ["Value"], rows)


def steady_state_table(state: SteadyState) -> Table:
    rows = [
        ["Unavailability", figure(state["unavailability"]), figure(state["lambda_tau_unavailability"])],
        ["Failure frequency (1/h)", figure(state["failure_frequency"]), figure(state["lambda_tau_failure_frequency"])],
    ]
    return _table(["In the steady state"], ["Exact", "By lambda-tau"], rows)


def bounds_table(entry: VagueResult) -> Table:
    """The widest cut and the centroid of each index."""
    methods: dict[str, Bounds] = {"Interval": entry} | ({"Tight": entry["tight"]} if entry["tight"] else {})
    rows = []
    for index, name in INDEX_NAMES.items():
        row = [f"{name.title}, {words.spread(entry['spread'])}", figure(entry["crisp"][index])]
        for bounds in methods.values():
            row += [" to ".join(map(figure, bounds["truth"][0][index])), figure(bounds["centroids"][index])]
        rows.append(row)
    return _table(
        ["Index"], ["Crisp", *(f"{each} {what}" for each in methods for what in ("bounds", "centroid"))], rows
    )


def alpha_tables(bounds: Bounds) -> dict[str, Table]:
    cuts = {"Truth": bounds["truth"], "Non-falsity": bounds["non_falsity"], "Plain fuzzy": bounds["fuzzy"]}
    return {title: _alpha_table(each) for title, each in cuts.items()}


def _alpha_table(cuts: Sequence[AlphaCut]) -> Table:
    headings = [f"{side} {name.heading}" for side in ("Left", "Right") for name in INDEX_NAMES.values()]
    rows = [
        [f"{cut['alpha']:g}", *(figure(cut[index][end]) for end in (0, 1) for index in INDEX_NAMES)] for cut in cuts
    ]
    return _table(["α"], headings, rows)


def set_table(sets: Sequence[Sequence[str]], probabilities: Sequence[float], heading: str) -> Table:
    pairs = zip(sets[:SHOWN_ROWS], probabilities, strict=False)
    return _table(["Events"], ["Order", heading], [[words.set_text(s), str(len(s)), figure(p)] for s, p in pairs])


def importance_table(tree: FaultTree, result: Result) -> Table:
    rows: list[list[str | Cell]] = [
        [
            Cell(row["event"], tree.events[row["event"]].label),
            *(figure(row[key]) for key in ("probability", "fussell_vesely", "birnbaum")),
        ]
        for row in result["importance"][:SHOWN_ROWS]
    ]
    return _table(["Event"], ["Probability", "Fussell-Vesely", "Birnbaum"], rows)


def gate_table(tree: FaultTree, result: Result) -> Table:
    likeliest = sorted(result["gate_probabilities"].items(), key=lambda entry: -entry[1])[:SHOWN_ROWS]
    return _table(["Gate"], ["Probability"], [[Cell(name, tree.gates[name].label), figure(p)] for name, p in likeliest])


def event_table(tree: FaultTree) -> Table:
    def given(value: float | None) -> str:
        return "" if value is None else f"{value:.10g}"

    rows: list[list[str | Cell]] = [
        [
            Cell(name, event.label),
            given(event.failure_rate),
            given(event.repair_time),
            given(event.probability) if event.constant is None else f"always {str(event.constant).lower()}",
            "" if event.spread is None else words.spread(event.spread),
        ]
        for name, event in list(tree.events.items())[:SHOWN_ROWS]
    ]
    return _table(["Event"], ["Failure rate (1/h)", "Repair time (h)", "Probability", "Own spread"], rows)
