"""The first pages of a worksheet's PDF: what to do, and which rows need it most."""

from collections.abc import Iterator

import numpy as np

from analysis.ranking.settings import METHOD_NAMES, STRATEGIES
from analysis.ranking.warnings import ranking_warnings
from worksheets.charts.palette import RISK_FILLS
from worksheets.charts.ranking import strategy_labels
from worksheets.charts.text import counted, shorten
from worksheets.reports.pdf.blocks import Block, Cell, Heading, KeyFigures, Paragraph, Row, Table, TableColumn
from worksheets.reports.pdf_rows import ScoreCells, number_column
from worksheets.reports.selection import Selection

TOP_RISKS = 10
_TEXT_LENGTH = 160


def summary_blocks(selection: Selection) -> Iterator[Block]:
    any_rated = selection.ranking.rated.any()
    yield Heading("Summary")
    if selection.filter_notice:
        yield Paragraph(selection.filter_notice, "warning")
    yield Paragraph(_what_to_do(selection), "lead")
    if any_rated:
        yield Paragraph(" ".join(filter(None, [_agreement(selection), _actions(selection)])))
        yield _key_figures(selection)
    scope = "In the whole worksheet: " if selection.conditions else ""
    yield from (Paragraph(scope + warning, "warning") for warning in ranking_warnings(selection.report.ranking))
    if any_rated:
        yield from _top_risks(selection)


def strategy_counts(selection: Selection) -> Table:
    """Rows per strategy by each method, the most urgent first, and beside them the counts after action."""
    report, labels = selection.report, strategy_labels(selection.ranking.settings)
    rankings = {"": report.ranking}
    if report.after and selection.shows("actions") and report.revised_rows.intersection(selection.rows):
        rankings = {"Now": report.ranking, "After all planned and done actions": report.after}
    columns, strategies = [TableColumn("Strategy", 200)], []
    for group, ranking in rankings.items():
        for method in selection.methods or [selection.method]:
            columns.append(TableColumn(METHOD_NAMES[method], group=group))
            strategies.append(ranking.methods[method].strategies[selection.kept])
    rows = [
        Row(
            [Cell(labels[at], fill=RISK_FILLS[at]), *(Cell(f"{np.count_nonzero(each == at):,}") for each in strategies)]
        )
        for at in reversed(range(len(STRATEGIES)))
    ]
    return Table(columns, rows)


def _what_to_do(selection: Selection) -> str:
    report, ranking, method = selection.report, selection.ranking, selection.method
    if not report.rows:
        return "This worksheet has no failure modes yet. Add and rate some to get a ranking."
    if not selection.rows:
        return "No row passes the filter."
    if not ranking.rated.any():
        if selection.form.has_criticality and selection.items:
            return "No row has every rating, so none has a rank or a strategy. The criticality analysis follows."
        return "Rate the failure modes first: no row has every rating, so none has a rank or a strategy."
    found, first = ranking.methods[method], int(ranking.order(method)[0])
    strategy = found.strategies[first]
    count, tied = int((found.strategies == strategy).sum()), int((found.ranks == found.ranks[first]).sum()) - 1
    name = shorten(report.rows[first].name, _TEXT_LENGTH)
    text = f"Start with row {first + 1:,}" + (f", “{name}”" if name else "")
    text += f", the highest risk{' shown' * bool(selection.conditions)} by {METHOD_NAMES[method]}"
    text += f" (tied with {counted(tied, 'other')})." if tied else "."
    text += f" Its maintenance strategy is “{ranking.settings.strategy_name(STRATEGIES[strategy])}”"
    text += f", as for {counted(count - 1, 'other row')}." if count > 1 else "."
    if action := _recommended(selection, first):
        text += f" Recommended action: {action}"
    return text


def _recommended(selection: Selection, row: int) -> str:
    text = selection.report.rows[row].recommended_action
    return shorten(text, _TEXT_LENGTH) if selection.shows("recommended_action") else ""


def _agreement(selection: Selection) -> str:
    ranking, leading = selection.ranking, selection.method
    tiles = f"The tiles count the rows per strategy by {METHOD_NAMES[leading]}."
    if len(selection.methods) < 2:
        return tiles
    methods = f"The {'two' if len(selection.methods) == 2 else 'three'} methods"
    strategies = np.array([ranking.methods[method].strategies for method in selection.methods])
    if not (differing := np.count_nonzero(np.ptp(strategies, axis=0))):
        return f"{methods} agree on the strategy of every rated row. {tiles}"
    raised = np.count_nonzero(strategies.max(axis=0) > ranking.methods[leading].strategies)
    return (
        f"{methods} differ on the strategy of {differing:,} of {counted(int(ranking.rated.sum()), 'rated row')}; "
        f"for {f'{raised:,}' if raised else 'none'} of them another method asks for a more urgent one. {tiles}"
    )


def _actions(selection: Selection) -> str:
    actions = [action for row in selection.rows for action in selection.report.rows[row].actions]
    if not (actions and selection.shows("actions")):
        return ""
    done, overdue = sum(each.status == "done" for each in actions), sum(each.overdue for each in actions)
    return f"Of {counted(len(actions), 'action')}, {done:,} done and {overdue:,} overdue."


def _key_figures(selection: Selection) -> KeyFigures:
    strategies = selection.ranking.methods[selection.method].strategies[selection.kept]
    unrated, *counts = np.bincount(strategies + 1, minlength=len(STRATEGIES) + 1).tolist()
    tiles = zip(counts, strategy_labels(selection.ranking.settings), RISK_FILLS, strict=True)
    figures = [Cell(f"{count:,}", label, fill) for count, label, fill in tiles]
    return KeyFigures([*figures[::-1], Cell(f"{unrated:,}", "Unrated")])


def _top_risks(selection: Selection) -> Iterator[Block]:
    report, ranking = selection.report, selection.ranking
    scores, rated = ScoreCells(selection, report.ranking, method_width=94), int(ranking.rated.sum())
    top = ranking.order(selection.method)[: min(TOP_RISKS, rated)].tolist()
    shown = f"The {len(top)} riskiest of {rated:,} rated rows" if rated > len(top) else "Every rated row"
    has_actions = any(_recommended(selection, index) for index in top)
    columns = [number_column(report), TableColumn("Failure mode"), *[TableColumn("Recommended action")] * has_actions]
    rows = []
    for index in top:
        row = report.rows[index]
        component = shorten(row.text("component"), 80) if selection.shows("component") else ""
        mode = Cell(shorten(row.failure_mode, _TEXT_LENGTH), component, bold=True)
        action = [Cell(_recommended(selection, index))] * has_actions
        rows.append(Row([Cell(str(index + 1)), mode, *action, *scores.cells(index)]))
    yield Heading("Top risks")
    yield Paragraph(f"{shown}, in the order of {METHOD_NAMES[selection.method]}. {scores.key}", "note")
    yield Table([*columns, *scores.columns], rows, on_title_page=True)
