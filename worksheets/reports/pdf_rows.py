"""A worksheet's rows as tables of its PDF."""

import math
from collections import defaultdict
from itertools import compress

import numpy as np

from analysis.ranking.pooling import Opinion
from analysis.ranking.ranking import HIGH_SEVERITY, Ranking
from analysis.ranking.settings import METHOD_NAMES, Method
from worksheets.charts.palette import RISK_FILLS, RISK_SIGNS
from worksheets.charts.ranking import score_text, strategy_labels
from worksheets.charts.text import shorten, text_width
from worksheets.importing.reading.own_export import TEXT_LABELS
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.forms import choice_of
from worksheets.reports.pdf.blocks import Cell, Facts, Row, Table, TableColumn
from worksheets.reports.pdf.tables import SIZE
from worksheets.reports.selection import Selection

# A4 has room for five columns of text. Any other field then runs under its row.
_COLUMN_FIELDS = ("component", "failure_mode", "effects", "cause", "recommended_action")
_ROOM_FOR_ALL_FIELDS = 1000  # In points.
_HIGH_SEVERITY_SIGN, _POOLED_SIGN, _INVERSION_SIGN = "▲", "*", "†"
_SHORT_NAMES: dict[Method, str] = {"traditional": "RPN", "cloud": "Cloud RPN", "neutrosophic": "NRPN"}


class ScoreCells:
    """The columns of ratings, Action Priority and methods. Without a `method_width` a strategy is only a sign.

    After an action a row has no rank.
    """

    def __init__(
        self, selection: Selection, ranking: Ranking, method_width: float | None = None, after_action: bool = False
    ) -> None:
        self._ranking, self._selection, self._method_width = ranking, selection, method_width
        self._has_ranks = not after_action
        self._pooled = np.zeros(ranking.ratings.shape, dtype=bool) if after_action else selection.report.pooled
        self._inverted = ranking.cloud_inversions & (self._has_ranks and "cloud" in selection.methods)
        self._labels = strategy_labels(ranking.settings)
        self._factors: dict[str, int] = {factor: at for at, factor in enumerate(ranking.settings.factors)}
        self._methods: dict[str, Method] = {method: method for method in selection.methods}
        self._keys = [*self._factors, *["action_priority"] * selection.has_priority, *self._methods]

    @property
    def columns(self) -> list[TableColumn]:
        return [self.column(key) for key in self._keys]

    def cells(self, row: int) -> list[Cell]:
        return [self.cell(key, row) for key in self._keys]

    def column(self, key: str, group: str = "") -> TableColumn:
        rows = range(len(self._pooled))
        if key in self._factors:
            return TableColumn(key[0].upper(), width_for([self.cell(key, row).text for row in rows]), "center", group)
        if not (method := self._methods.get(key)):
            return TableColumn("AP", 20, "center", group)
        if self._method_width:
            return TableColumn(METHOD_NAMES[method], self._method_width, group=group)
        highest = np.nanmax(self._ranking.methods[method].scores, initial=0)
        widest = [f"● {score_text(method, highest)}", "● 0.000", f"rank {len(rows):,}" * self._has_ranks]
        if np.nansum(self._ranking.ratings % 1):
            widest.append(f"● {highest:,.2f}")
        return TableColumn(_SHORT_NAMES[method], width_for(widest, bold=True), group=group)

    def cell(self, key: str, row: int) -> Cell:
        if key in self._factors:
            return Cell(self._rating(row, self._factors[key]))
        if key in self._methods:
            return self._method(row, self._methods[key])
        return Cell(str(self._ranking.action_priorities[row]))

    def brief(self, row: int) -> str:
        """The ratings and the leading score on one line."""
        texts = [f"{factor[0].upper()}\u00a0{self._rating(row, at)}" for factor, at in self._factors.items()]
        if (method := self._selection.method) in self._methods and self._ranking.rated[row]:
            texts.append(f"{_SHORT_NAMES[method]}\u00a0{score_text(method, self._ranking.methods[method].scores[row])}")
        return ", ".join(texts)

    @property
    def key(self) -> str:
        ranking, methods = self._ranking, self._selection.methods
        meanings = {
            ", ".join(f"{factor[0].upper()} {factor}" for factor in ranking.settings.factors): True,
            "AP Action Priority (high, medium, low)": self._selection.has_priority,
            f"{_HIGH_SEVERITY_SIGN} severity of {HIGH_SEVERITY} or more out of ten": ranking.high_severity.any(),
            f"{_POOLED_SIGN} pooled from the experts' ratings": self._pooled.any(),
            f"{_INVERSION_SIGN} ranks below a row rated no worse": self._inverted.any(),
        }
        text = f"{'; '.join(compress(meanings, meanings.values()))}."
        if methods and self._method_width:
            text += " Each method gives its score, (rank) and strategy."
        elif methods:
            text += f" Strategies: {', '.join(self._labels)}."
        return text + " A low neutrosophic RPN (NRPN) is a high risk." * ("neutrosophic" in methods)

    def _rating(self, row: int, factor: int) -> str:
        if math.isnan(rating := float(self._ranking.ratings[row, factor])):
            return "–"
        is_high = factor == 0 and self._ranking.high_severity[row]
        return (
            f"{round(rating, 2):g}"
            + _POOLED_SIGN * bool(self._pooled[row, factor])
            + _HIGH_SEVERITY_SIGN * bool(is_high)
        )

    def _method(self, row: int, method: Method) -> Cell:
        found = self._ranking.methods[method]
        if (strategy := found.strategies[row]) < 0:
            return Cell("", "Unrated")
        sign = _INVERSION_SIGN if method == "cloud" and self._inverted[row] else ""
        score, fill = score_text(method, found.scores[row]), RISK_FILLS[strategy]
        if self._method_width:
            return Cell(f"{score} ({found.ranks[row]:,}){sign}", self._labels[strategy], fill, bold=True)
        rank = f"rank {found.ranks[row]:,}{sign}" if self._has_ranks else ""
        return Cell(f"{RISK_SIGNS[strategy]} {score}", rank, fill, bold=True)


class RowDetails:
    """What runs under a row in every form: its custom columns and the experts' ratings."""

    def __init__(self, selection: Selection) -> None:
        self._selection = selection
        self._opinions = opinions_by_row(selection.report) if selection.shows("experts") else {}

    def of(self, index: int) -> Facts:
        custom = self._selection.report.rows[index].custom
        return [
            *((label, custom[label]) for label in self._selection.custom_columns if custom.get(label)),
            *((expert, ", ".join(ratings)) for expert, ratings in self._opinions.get(index, {}).items()),
        ]


def number_column(report: WorksheetReport) -> TableColumn:
    return TableColumn("Row", max(25, width_for([str(len(report.rows))])))


def classic_table(selection: Selection) -> tuple[str, Table]:
    """Its key, and the rows in the worksheet's order, without the columns that are empty throughout."""
    report = selection.report
    chosen = [name for name in TEXT_LABELS if selection.shows(choice_of(name))]
    used = [
        name for name in chosen if name == "failure_mode" or any(report.rows[at].text(name) for at in selection.rows)
    ]
    all_fit = len(used) <= len(_COLUMN_FIELDS) or selection.paper.text_width >= _ROOM_FOR_ALL_FIELDS
    shown = used if all_fit else [name for name in used if name in _COLUMN_FIELDS]
    scores, details = ScoreCells(selection, report.ranking, 72 if len(used) > 3 else 112), RowDetails(selection)
    rows = []
    for index in selection.rows:
        row = report.rows[index]
        texts = [Cell(row.text(name), bold=name == "failure_mode" and len(used) > 1) for name in shown]
        further = [(TEXT_LABELS[name], row.text(name)) for name in used if name not in shown and row.text(name)]
        rows.append(Row([Cell(str(index + 1)), *texts, *scores.cells(index)], [*further, *details.of(index)]))
    columns = [number_column(report), *(TableColumn(TEXT_LABELS[name]) for name in shown), *scores.columns]
    return scores.key, Table(columns, rows)


def unrated_table(report: WorksheetReport, rows: list[int]) -> Table:
    factors, missing = report.ranking.settings.factors, np.isnan(report.ranking.ratings)
    return Table(
        [number_column(report), TableColumn("Failure mode"), TableColumn("Missing ratings", 180)],
        [
            Row(
                [
                    Cell(str(row + 1)),
                    Cell(shorten(report.rows[row].name, 160)),
                    Cell(", ".join(compress(factors, missing[row])).capitalize()),
                ]
            )
            for row in rows
        ],
    )


def width_for(texts: list[str], bold: bool = False) -> float:
    return max(16, 7 + max((text_width(text, SIZE, bold) for text in set(texts)), default=0))


def opinions_by_row(report: WorksheetReport) -> dict[int, dict[str, list[str]]]:
    found: dict[int, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for expert, opinion in report.opinions:
        found[opinion.row][f"Rated by {expert}"].append(_opinion_text(opinion))
    return found


def _opinion_text(opinion: Opinion) -> str:
    text = f"{opinion.factor[0].upper()} {opinion.rating:g}"
    if opinion.confidence != 1:
        text += f" (confidence {opinion.confidence:g})"
    if opinion.triple:
        text += f" (own T, I, F {', '.join(f'{part:g}' for part in opinion.triple)})"
    return text
