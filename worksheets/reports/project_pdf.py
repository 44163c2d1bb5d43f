"""A project's PDF report: an overview, then each worksheet and each linked study as a chapter."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from analysis.ranking.settings import METHOD_NAMES
from worksheets.charts.palette import RISK_FILLS
from worksheets.charts.ranking import score_text, strategy_labels
from worksheets.charts.text import shorten
from worksheets.plans.tables import project_plan_blocks
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.facts import PRODUCT, Facts
from worksheets.reports.options import ReportOptions
from worksheets.reports.paper import PAPERS
from worksheets.reports.pdf import blocks as pdf
from worksheets.reports.pdf.blocks import Block, Cell, Heading, Paragraph, Row, Table, TableColumn, TitleBlock
from worksheets.reports.pdf_file import check_pdf_rows, footer_text, report_blocks
from worksheets.reports.selection import Selection


@dataclass(frozen=True)
class ReportStudy:
    """`links` pair what the study is linked to with its finding. `facts` are those of the run that `blocks` show."""

    name: str
    kind: str
    links: Facts
    facts: Sequence[tuple[str, str]]
    blocks: Sequence[Block]


@dataclass(frozen=True)
class ProjectReport:
    name: str
    description: str
    prepared_by: str
    prepared_at: datetime
    logo: bytes | None
    worksheets: list[WorksheetReport]
    studies: list[ReportStudy]
    unlinked_studies: list[str]
    unanalysed_components: Sequence[tuple[int, str]] = ()


def project_document(project: ProjectReport, options: ReportOptions) -> pdf.Document:
    selections = [Selection(report, options) for report in project.worksheets]
    check_pdf_rows(sum(len(each.rows) for each in selections))
    logo, filtered = project.logo if options.logo else None, any(each.conditions for each in selections)
    when = project.prepared_at
    facts = [("Prepared by", project.prepared_by), ("Prepared on", f"{when.day} {when:%B %Y, %H:%M %Z}")]
    title = TitleBlock("Project report", project.name, project.description, [*facts, ("Produced by", PRODUCT)], logo)
    chapters = [
        *((each.report.name, list(report_blocks(each))) for each in selections),
        *(
            (each.name, [TitleBlock(each.kind, each.name, "", each.facts, logo), *each.blocks])
            for each in project.studies
        ),
    ]
    plan = project_plan_blocks(selections, project.unanalysed_components)
    blocks = [title, *_worksheets(selections, filtered), *plan, *_studies(project)]
    footer = footer_text(shorten(project.name, 80), "Project report", filtered=filtered)
    return pdf.Document(project.name, project.prepared_by, when, footer, blocks, chapters, PAPERS[options.paper])


def _worksheets(selections: list[Selection], filtered: bool) -> Iterator[Block]:
    yield Heading("Worksheets")
    if not selections:
        yield Paragraph("This project has no worksheet yet.")
        return
    if filtered:
        yield Paragraph(
            "This report is filtered. Each worksheet's summary says which of its rows are shown.", "warning"
        )
    yield Paragraph("Each worksheet has its own scale and settings, so scores do not compare between them.", "note")
    counts = [TableColumn(label, 52, "right") for label in ("Rows", "Unrated", "High severity", "Overdue actions")]
    columns = [TableColumn("Worksheet"), TableColumn("Highest risk"), TableColumn("Its strategy", 130), *counts]
    yield Table(columns, list(map(_overview, selections)))


def _overview(selection: Selection) -> Row:
    report, ranking, method = selection.report, selection.ranking, selection.method
    top = [Cell("No rated row"), Cell("")]
    if ranking.rated.any():
        first, found = int(ranking.order(method)[0]), ranking.methods[method]
        strategy = int(found.strategies[first])
        score = f"{METHOD_NAMES[method]} {score_text(method, found.scores[first])}"
        top = [
            Cell(f"Row {first + 1:,}: {shorten(report.rows[first].name, 160)}", score),
            Cell(strategy_labels(ranking.settings)[strategy], fill=RISK_FILLS[strategy]),
        ]
    counts = [
        np.count_nonzero(selection.kept & ~ranking.rated),
        np.count_nonzero(selection.kept & ranking.high_severity),
        sum(action.overdue for row in selection.rows for action in report.rows[row].actions),
    ]
    shown = Cell(f"{len(selection.rows):,}", f"of {len(report.rows):,}" * bool(selection.conditions))
    return Row([Cell(report.name, bold=True), *top, shown, *(Cell(f"{count:,}") for count in counts)])


def _studies(project: ProjectReport) -> Iterator[Block]:
    yield Heading("Linked studies")
    rows = [
        Row([Cell(study.name, study.kind, bold=True), Cell(target), Cell(finding)])
        for study in project.studies
        for target, finding in study.links
    ]
    if rows:
        yield Table([TableColumn("Study"), TableColumn("Linked to"), TableColumn("Finding of the latest run")], rows)
    else:
        yield Paragraph("No study is linked to a failure mode or a component.")
    if project.unlinked_studies:
        yield Paragraph(f"Not linked, and so left out: {'; '.join(project.unlinked_studies)}.")
