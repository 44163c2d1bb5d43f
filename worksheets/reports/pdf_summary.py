"""The first pages of a worksheet's PDF: what to do, and which rows need it most."""

from collections.abc import Iterator

import numpy as np

from analysis.ranking.ranking import Ranking
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES
from analysis.ranking.warnings import ranking_warnings
from worksheets.charts.palette import RISK_FILLS
from worksheets.charts.ranking import strategy_labels
from worksheets.charts.text import counted, shorten
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.pdf.blocks import Block, Cell, Heading, KeyFigures, Paragraph, Row, Table, TableColumn
from worksheets.reports.pdf_rows import ScoreCells, number_column

TOP_RISKS = 10
_TEXT_LENGTH = 160


def summary_blocks(report: WorksheetReport) -> Iterator[Block]:
    ranking = report.ranking
    yield Heading("Summary")
    yield Paragraph(_what_to_do(report), "lead")
    if ranking.rated.any():
        yield Paragraph(_agreement(ranking))
        yield _key_figures(ranking)
    yield from (Paragraph(warning, "warning") for warning in ranking_warnings(ranking))
    if ranking.rated.any():
        yield from _top_risks(report)


def strategy_counts(ranking: Ranking) -> Table:
    """Rows per strategy by each method, the most urgent first."""
    labels = strategy_labels(ranking.settings)
    rows = [
        Row(
            [
                Cell(labels[strategy], fill=RISK_FILLS[strategy]),
                *(Cell(f"{np.count_nonzero(ranking.methods[each].strategies == strategy):,}") for each in METHODS),
            ]
        )
        for strategy in reversed(range(len(STRATEGIES)))
    ]
    return Table([TableColumn("Strategy", 200), *(TableColumn(name, 190) for name in METHOD_NAMES.values())], rows)


def _what_to_do(report: WorksheetReport) -> str:
    ranking, settings = report.ranking, report.ranking.settings
    if not report.rows:
        return "This worksheet has no failure modes yet. Add and rate some to get a ranking."
    if not ranking.rated.any():
        return "Rate the failure modes first: no row has every rating, so none has a rank or a strategy."
    found, first = ranking.methods[settings.leading_method], int(ranking.order()[0])
    strategy = found.strategies[first]
    count, tied = int((found.strategies == strategy).sum()), int((found.ranks == 1).sum()) - 1
    name = shorten(report.rows[first].name, _TEXT_LENGTH)
    text = f"Start with row {first + 1:,}" + (f", “{name}”" if name else "")
    text += f", the highest risk by {METHOD_NAMES[settings.leading_method]}"
    text += f" (tied with {counted(tied, 'other')})." if tied else "."
    text += f" Its maintenance strategy is “{settings.strategy_name(STRATEGIES[strategy])}”"
    text += f", as for {counted(count - 1, 'other row')}." if count > 1 else "."
    if action := shorten(report.rows[first].recommended_action, 2 * _TEXT_LENGTH):
        text += f" Recommended action: {action}"
    return text


def _agreement(ranking: Ranking) -> str:
    leading = ranking.settings.leading_method
    rated, differing = int(ranking.rated.sum()), int(ranking.methods_disagree.sum())
    tiles = f"The tiles count the rows per strategy by {METHOD_NAMES[leading]}."
    if not differing:
        return f"The three methods agree on the strategy of every rated row. {tiles}"
    most_urgent = np.max([found.strategies for found in ranking.methods.values()], axis=0)
    raised = np.count_nonzero(most_urgent > ranking.methods[leading].strategies)
    return (
        f"The three methods differ on the strategy of {differing:,} of {counted(rated, 'rated row')}; "
        f"for {f'{raised:,}' if raised else 'none'} of them another method asks for a more urgent one. {tiles}"
    )


def _key_figures(ranking: Ranking) -> KeyFigures:
    strategies = ranking.methods[ranking.settings.leading_method].strategies
    unrated, *counts = np.bincount(strategies + 1, minlength=len(STRATEGIES) + 1).tolist()
    tiles = zip(counts, strategy_labels(ranking.settings), RISK_FILLS, strict=True)
    figures = [Cell(f"{count:,}", label, fill) for count, label, fill in tiles]
    return KeyFigures([*figures[::-1], Cell(f"{unrated:,}", "Unrated")])


def _top_risks(report: WorksheetReport) -> Iterator[Block]:
    ranking, scores = report.ranking, ScoreCells(report, method_width=94)
    rated = int(ranking.rated.sum())
    top = ranking.order()[: min(TOP_RISKS, rated)].tolist()
    shown = f"The {len(top)} riskiest of {rated:,} rated rows" if rated > len(top) else "Every rated row"
    has_actions = any(report.rows[index].recommended_action for index in top)
    columns = [number_column(report), TableColumn("Failure mode"), *[TableColumn("Recommended action")] * has_actions]
    rows = []
    for index in top:
        row = report.rows[index]
        mode = Cell(shorten(row.failure_mode, _TEXT_LENGTH), shorten(row.text("component"), 80), bold=True)
        action = [Cell(shorten(row.recommended_action, 2 * _TEXT_LENGTH))] * has_actions
        rows.append(Row([Cell(str(index + 1)), mode, *action, *scores.cells(index)]))
    yield Heading("Top risks")
    yield Paragraph(f"{shown}, in the order of {METHOD_NAMES[ranking.settings.leading_method]}. {scores.key}", "note")
    yield Table([*columns, *scores.columns], rows)
