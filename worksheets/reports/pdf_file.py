"""A worksheet's PDF report."""

from collections.abc import Iterator

import numpy as np

from analysis.documents import invalid
from analysis.ranking.ranking import Ranking
from analysis.ranking.settings import METHOD_NAMES, METHODS
from worksheets.charts.palette import RISK_FILLS
from worksheets.charts.ranking import ranking_charts, strategy_labels
from worksheets.charts.text import shorten
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.facts import PRODUCT, THRESHOLD_RULE, Facts, settings_facts, title_facts
from worksheets.reports.pdf.blocks import (
    Block,
    Cell,
    Charts,
    Document,
    Heading,
    Paragraph,
    Row,
    Table,
    TableColumn,
    TitleBlock,
)
from worksheets.reports.pdf.render import render
from worksheets.reports.pdf_rows import ScoreCells, unrated_table, used_fields, worksheet_table
from worksheets.reports.pdf_summary import strategy_counts, summary_blocks

MAX_PDF_ROWS = 100_000
_TITLE_FACTS = 8
_TITLE_FACT_LENGTH = 100
_DESCRIPTION_LENGTH = 500
_UNRATED_LISTED = 100


def write_pdf(report: WorksheetReport) -> bytes:
    """Raises `InvalidInput` past `MAX_PDF_ROWS`."""
    if len(report.rows) > MAX_PDF_ROWS:
        raise invalid(f"A PDF takes up to {MAX_PDF_ROWS:,} rows, not {len(report.rows):,}: export XLSX or CSV.")
    footer = "  ·  ".join(filter(None, [shorten(report.project, 40), shorten(report.name, 60), PRODUCT]))
    return render(Document(report.name, report.prepared_by, report.prepared_at, footer, list(report_blocks(report))))


def report_blocks(report: WorksheetReport) -> Iterator[Block]:
    title, further_facts = _title(report)
    yield title
    yield from summary_blocks(report)
    if report.ranking.rated.any():
        yield from _charts(report)
        yield Heading("Rows per strategy")
        yield strategy_counts(report.ranking)
    if report.rows:
        scores = ScoreCells(report, method_width=72 if len(used_fields(report)) > 3 else 112)
        yield Heading("Worksheet", new_page=bool(report.ranking.rated.any()))
        yield Paragraph(scores.key, "note")
        yield worksheet_table(report, scores)
    yield from _unrated(report)
    yield Heading("Settings", new_page=True)
    yield _facts_table("Setting", settings_facts(report))
    yield Heading("Strategy thresholds")
    yield Paragraph(THRESHOLD_RULE, "note")
    yield _thresholds(report.ranking)
    if further_facts:
        yield Heading("About this worksheet")
        yield _facts_table("Field", further_facts)


def _title(report: WorksheetReport) -> tuple[TitleBlock, Facts]:
    """The title block, and the facts that would push the summary off its page."""
    facts = title_facts(report)
    shown = [fact for fact in facts if max(map(len, fact)) <= _TITLE_FACT_LENGTH and "\n" not in fact[1]][:_TITLE_FACTS]
    further = [fact for fact in facts if fact not in shown]
    description = shorten(report.description, _DESCRIPTION_LENGTH)
    if len(report.description) > _DESCRIPTION_LENGTH:
        further.insert(0, ("Description", report.description))
    return TitleBlock("Failure mode and effects analysis", report.name, description, shown), further


def _charts(report: WorksheetReport) -> Iterator[Block]:
    names = [row.name for row in report.rows]
    pareto, matrix, movement, weights = ranking_charts(report.ranking, names, report.ranking.settings.leading_method)
    yield Heading("Charts")
    yield Charts([pareto, matrix])
    yield Charts([movement, weights])


def _unrated(report: WorksheetReport) -> Iterator[Block]:
    rows = np.flatnonzero(~report.ranking.rated).tolist()
    if not rows:
        return
    note = "These rows lack a rating, so they have no rank and no strategy. Their risk is unknown, not low."
    if len(rows) > _UNRATED_LISTED:
        note += f" Here are the first {_UNRATED_LISTED} of {len(rows):,}; the worksheet marks them all."
    yield Heading("Unrated rows")
    yield Paragraph(note, "note")
    yield unrated_table(report, rows[:_UNRATED_LISTED])


def _facts_table(label: str, facts: Facts) -> Table:
    rows = [Row([Cell(name), Cell(value)]) for name, value in facts]
    return Table([TableColumn(label, 200), TableColumn("Value")], rows)


def _thresholds(ranking: Ranking) -> Table:
    rows = []
    for strategy, label in enumerate(strategy_labels(ranking.settings)):
        limits = [
            f"{'≤' if method == 'neutrosophic' else '≥'} {ranking.methods[method].thresholds[strategy - 1]:,.7g}"
            if strategy
            else "Any other score"
            for method in METHODS
        ]
        rows.append(Row([Cell(label, fill=RISK_FILLS[strategy]), *map(Cell, limits)]))
    return Table(
        [TableColumn("Strategy", 200), *(TableColumn(name, 190) for name in METHOD_NAMES.values())], rows[::-1]
    )
