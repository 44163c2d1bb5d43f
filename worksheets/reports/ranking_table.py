"""A ranking result as one table."""

from analysis.ranking.result import RankedRow, RankingResult
from analysis.ranking.settings import METHODS, STRATEGIES, Method, RankingSettings
from worksheets.charts.palette import RISK_FILLS
from worksheets.charts.ranking import score_text
from worksheets.reports.pdf.blocks import Cell, Row, Table, TableColumn

_SCORE_LABELS = {"traditional": "RPN", "cloud": "Cloud", "neutrosophic": "NRPN"}


def ranking_table(result: RankingResult, settings: RankingSettings) -> Table:
    """From the riskiest row down, by the leading method."""
    columns = [
        TableColumn("Failure mode"),
        *(TableColumn(factor[0].upper(), 26, "right") for factor in settings.factors),
    ]
    columns.append(TableColumn("AP", 24))
    for method in METHODS:
        columns += [TableColumn(_SCORE_LABELS[method], 40, "right"), TableColumn("Rank", 32, "right")]
        columns.append(TableColumn("Strategy", 90))
    columns.append(TableColumn("Flag", 60))
    return Table(columns, [_row(result["rows"][index], settings) for index in result["order"]])


def _row(row: RankedRow, settings: RankingSettings) -> Row:
    cells = [Cell(row["failure_mode"] or (f"Line {row['line']}" if "line" in row else ""))]
    cells += [Cell("–" if row[factor] is None else f"{row[factor]:.3g}") for factor in settings.factors]
    cells.append(Cell(row["action_priority"] or ""))
    for method in METHODS:
        cells += _score_cells(row, method, settings)
    return Row([*cells, Cell("High severity" if row["high_severity"] else "")])


def _score_cells(row: RankedRow, method: Method, settings: RankingSettings) -> list[Cell]:
    if not (found := row[method]):
        return [Cell("–"), Cell("–"), Cell("Unrated")]
    strategy = Cell(settings.strategy_name(found["strategy"]), fill=RISK_FILLS[STRATEGIES.index(found["strategy"])])
    return [Cell(score_text(method, found["score"])), Cell(str(found["rank"])), strategy]
