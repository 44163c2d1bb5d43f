"""A worksheet's PDF report."""

from collections.abc import Iterator

import numpy as np

from analysis.documents import invalid
from analysis.ranking.ranking import Ranking
from analysis.ranking.settings import METHOD_NAMES, METHODS
from worksheets.charts.palette import RISK_FILLS
from worksheets.charts.ranking import ranking_charts, strategy_labels
from worksheets.charts.text import shorten
from worksheets.comments.tables import comment_blocks
from worksheets.plans.tables import worksheet_plan_blocks
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.facts import PRODUCT, THRESHOLD_RULE, Facts, settings_facts, title_facts
from worksheets.reports.forms import FORMS
from worksheets.reports.options import ReportOptions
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
from worksheets.reports.pdf_forms import action_blocks, criticality_blocks, form_tables
from worksheets.reports.pdf_rows import classic_table, unrated_table
from worksheets.reports.pdf_summary import strategy_counts, summary_blocks
from worksheets.reports.selection import Selection

MAX_PDF_ROWS = 100_000
_TITLE_FACTS = 8
_TITLE_FACT_LENGTH = 100
_DESCRIPTION_LENGTH = 500
_UNRATED_LISTED = 100


def write_pdf(report: WorksheetReport, options: ReportOptions | None = None) -> bytes:
    return render(pdf_document(Selection(report, options or ReportOptions())))


def pdf_document(selection: Selection) -> Document:
    """Raises `InvalidInput` past `MAX_PDF_ROWS`."""
    report = selection.report
    check_pdf_rows(len(selection.rows))
    footer = footer_text(shorten(report.project, 40), shorten(report.name, 60), filtered=bool(selection.conditions))
    blocks = list(report_blocks(selection))
    return Document(report.name, report.prepared_by, report.prepared_at, footer, blocks, paper=selection.paper)


def check_pdf_rows(count: int) -> None:
    if count > MAX_PDF_ROWS:
        raise invalid(f"A PDF takes up to {MAX_PDF_ROWS:,} rows, not {count:,}: filter them, or export XLSX or CSV.")


def footer_text(*names: str, filtered: bool) -> str:
    return "  ·  ".join(filter(None, ["Filtered" * filtered, *names, PRODUCT]))


def report_blocks(selection: Selection) -> Iterator[Block]:
    sections = (
        _opening,
        summary_blocks,
        _charts,
        _worksheet,
        criticality_blocks,
        action_blocks,
        worksheet_plan_blocks,
        comment_blocks,
        _unrated,
        _settings,
    )
    for section in sections:
        yield from section(selection)


def _opening(selection: Selection) -> Iterator[Block]:
    yield _title(selection)[0]


def _worksheet(selection: Selection) -> Iterator[Block]:
    if selection.form is not FORMS["classic"]:
        yield from form_tables(selection)
    elif selection.rows:
        key, table = classic_table(selection)
        yield from (Heading("Worksheet", new_page=bool(selection.ranking.rated.any())), Paragraph(key, "note"), table)


def _settings(selection: Selection) -> Iterator[Block]:
    yield Heading("Settings", new_page=True)
    yield _facts_table("Setting", [*selection.facts(), *settings_facts(selection.report)])
    yield Heading("Strategy thresholds")
    yield Paragraph(THRESHOLD_RULE, "note")
    yield _thresholds(selection.report.ranking)
    if further_facts := _title(selection)[1]:
        yield Heading("About this worksheet")
        yield _facts_table("Field", further_facts)


def _title(selection: Selection) -> tuple[TitleBlock, Facts]:
    """The title block, and the facts that would push the summary off its page."""
    report = selection.report
    facts = title_facts(report)
    shown = [fact for fact in facts if max(map(len, fact)) <= _TITLE_FACT_LENGTH and "\n" not in fact[1]][:_TITLE_FACTS]
    further = [fact for fact in facts if fact not in shown]
    description = shorten(report.description, _DESCRIPTION_LENGTH)
    if len(report.description) > _DESCRIPTION_LENGTH:
        further.insert(0, ("Description", report.description))
    return TitleBlock(selection.form.title, report.name, description, shown, selection.logo), further


def _charts(selection: Selection) -> Iterator[Block]:
    if not selection.ranking.rated.any():
        return
    names = [row.name for row in selection.report.rows]
    pareto, matrix, movement, weights = ranking_charts(selection.ranking, names, selection.method)
    yield Heading("Charts")
    if selection.conditions:
        yield Paragraph("The charts and counts are of the rows that pass the filter.", "note")
    yield Charts([pareto, matrix])
    if further := [movement] * (len(selection.methods) == len(METHODS)) + [weights] * ("cloud" in selection.methods):
        yield Charts(further)
    yield Heading("Rows per strategy")
    yield strategy_counts(selection)


def _unrated(selection: Selection) -> Iterator[Block]:
    report = selection.report
    rows = np.flatnonzero(selection.kept & ~report.ranking.rated).tolist()
    if selection.form.has_criticality and np.isnan(report.ranking.ratings).all():
        return  # The standard asks for no ratings, and this analysis uses none.
    if not rows:
        return
    note = "These rows lack a rating, so they have no rank and no strategy. Their risk is unknown, not low."
    if len(rows) > _UNRATED_LISTED:
        note += f" Here are the first {_UNRATED_LISTED} of {len(rows):,}; the worksheet has them all."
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
