"""A worksheet's rows as tables of its PDF."""

from collections import defaultdict
from itertools import compress

import numpy as np

from analysis.ranking.pooling import Opinion
from analysis.ranking.ranking import HIGH_SEVERITY
from analysis.ranking.settings import METHOD_NAMES, METHODS, Method
from worksheets.charts.palette import RISK_FILLS
from worksheets.charts.ranking import score_text, strategy_labels
from worksheets.charts.text import shorten, text_width
from worksheets.importing.reading.own_export import TEXT_LABELS
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.pdf.blocks import Cell, Row, Table, TableColumn
from worksheets.reports.pdf.tables import SIZE

# The page has room for five columns of text. Any other field runs under its row.
_COLUMN_FIELDS = ("component", "failure_mode", "effects", "cause", "recommended_action")
_HIGH_SEVERITY_SIGN, _POOLED_SIGN, _INVERSION_SIGN = "▲", "*", "†"


class ScoreCells:
    """The columns that end every table of rows: the ratings, the Action Priority and the three methods."""

    def __init__(self, report: WorksheetReport, method_width: float) -> None:
        self._ranking = ranking = report.ranking
        self._pooled = report.pooled
        self._labels = strategy_labels(ranking.settings)
        self._has_priority = bool((ranking.action_priorities != "").any())
        self._ratings = [
            [self._rating(row, at) for row in range(len(report.rows))] for at in range(len(self._pooled.T))
        ]
        self.columns = [
            *(
                TableColumn(factor[0].upper(), _width_for(texts), "center")
                for factor, texts in zip(ranking.settings.factors, self._ratings, strict=True)
            ),
            *[TableColumn("AP", 20, "center")] * self._has_priority,
            *(TableColumn(name, method_width) for name in METHOD_NAMES.values()),
        ]

    @property
    def key(self) -> str:
        ranking = self._ranking
        meanings = {
            ", ".join(f"{factor[0].upper()} {factor}" for factor in ranking.settings.factors): True,
            "AP Action Priority (high, medium, low)": self._has_priority,
            f"{_HIGH_SEVERITY_SIGN} severity of {HIGH_SEVERITY} or more out of ten": ranking.high_severity.any(),
            f"{_POOLED_SIGN} pooled from the experts' ratings": self._pooled.any(),
            f"{_INVERSION_SIGN} ranks below a row rated no worse": ranking.cloud_inversions.any(),
        }
        scores = "Each method gives its score, (rank) and strategy; a low neutrosophic RPN is a high risk."
        return f"{'; '.join(compress(meanings, meanings.values()))}. {scores}"

    def cells(self, row: int) -> list[Cell]:
        return [
            *(Cell(texts[row]) for texts in self._ratings),
            *[Cell(str(self._ranking.action_priorities[row]))] * self._has_priority,
            *(self._method(row, method) for method in METHODS),
        ]

    def _rating(self, row: int, factor: int) -> str:
        if np.isnan(rating := self._ranking.ratings[row, factor]):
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
        sign = _INVERSION_SIGN if method == "cloud" and self._ranking.cloud_inversions[row] else ""
        text = f"{score_text(method, found.scores[row])} ({found.ranks[row]:,}){sign}"
        return Cell(text, self._labels[strategy], RISK_FILLS[strategy], bold=True)


def number_column(report: WorksheetReport) -> TableColumn:
    return TableColumn("Row", max(25, _width_for([str(len(report.rows))])))


def used_fields(report: WorksheetReport) -> list[str]:
    return [name for name in TEXT_LABELS if name == "failure_mode" or any(row.text(name) for row in report.rows)]


def worksheet_table(report: WorksheetReport, scores: ScoreCells) -> Table:
    """Every row in the worksheet's order, without the columns that are empty throughout."""
    used = used_fields(report)
    shown = used if len(used) <= len(_COLUMN_FIELDS) else [name for name in used if name in _COLUMN_FIELDS]
    opinions = _opinions_by_row(report)
    rows = []
    for index, row in enumerate(report.rows):
        texts = [Cell(row.text(name), bold=name == "failure_mode" and len(used) > 1) for name in shown]
        details = [
            *((TEXT_LABELS[name], row.text(name)) for name in used if name not in shown),
            *((label, row.custom.get(label, "")) for label in report.custom_columns),
            *((expert, ", ".join(ratings)) for expert, ratings in opinions.get(index, {}).items()),
        ]
        rows.append(Row([Cell(str(index + 1)), *texts, *scores.cells(index)], [each for each in details if each[1]]))
    return Table([number_column(report), *(TableColumn(TEXT_LABELS[name]) for name in shown), *scores.columns], rows)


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


def _width_for(texts: list[str]) -> float:
    return max(16, 7 + max((text_width(text, SIZE) for text in set(texts)), default=0))


def _opinions_by_row(report: WorksheetReport) -> dict[int, dict[str, list[str]]]:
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
