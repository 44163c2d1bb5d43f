"""The maintenance plan as a section of a PDF report, and as rows for a spreadsheet. No Django here."""

from collections.abc import Iterator, Sequence

from analysis.ranking.settings import METHOD_NAMES
from worksheets.charts.palette import RISK_FILLS, RISK_SIGNS
from worksheets.charts.ranking import score_text
from worksheets.charts.text import shorten
from worksheets.plans.plan import NO_COMPONENT, DrivingRow, PlanLine, PlanSheet, component_name, maintenance_plan
from worksheets.reports.columns import Column
from worksheets.reports.pdf.blocks import Block, Cell, Heading, Paragraph, Row, Table, TableColumn
from worksheets.reports.selection import Selection

READING = (
    "Each component takes the most urgent strategy among its own rows, before action, by each worksheet’s leading "
    "method. “At least” means that its unrated rows may call for more. Intervals are from linked maintenance studies."
)
HEADER = (
    "Component", "Strategy", "Driving failure mode", "Cause", "Worksheet", "Row", "Method", "Score",
    "Rows", "Unrated rows", "High-severity rows", "Linked studies",
)  # fmt: skip


def score_words(driver: DrivingRow) -> str:
    return f"{METHOD_NAMES[driver.method]} {score_text(driver.method, driver.score)}"


def plan_rows(lines: Sequence[PlanLine]) -> list[list[str | float | None]]:
    """Under `HEADER`."""
    return [
        [
            line.name,
            line.verdict,
            *_driver_values(line.driver),
            line.rows,
            line.unrated_rows,
            line.high_severity_rows,
            _studies(line),
        ]
        for line in lines
    ]


def worksheet_plan_blocks(selection: Selection) -> Iterator[Block]:
    return _blocks([selection], ())


def project_plan_blocks(selections: Sequence[Selection], unanalysed: Sequence[tuple[int, str]]) -> Iterator[Block]:
    return _blocks(selections, unanalysed)


def plan_columns(selection: Selection) -> list[Column]:
    """For a workbook. No label names a failure mode, or an import would take this sheet for a worksheet."""
    if not (lines := _reported([selection], ())):
        return []
    drivers = [line.driver for line in lines]
    shades = [-1 if line.shade is None else line.shade for line in lines]
    return [
        Column("Component", [line.name for line in lines], 32, align="left"),
        Column("Strategy", [line.verdict for line in lines], 28, risks=shades, align="left"),
        Column("Driven by", [_driver_name(each, [selection]) if each else None for each in drivers], 32, align="left"),
        Column("Row", [each.number if each else None for each in drivers], 8),
        Column("Judged by", [score_words(each) if each else None for each in drivers], 26, align="left"),
        Column("Note", [", ".join(line.notes) for line in lines], 24, align="left"),
        Column("Linked studies", list(map(_studies, lines)), 40, align="left"),
    ]


def _reported(selections: Sequence[Selection], unanalysed: Sequence[tuple[int, str]]) -> list[PlanLine]:
    """A filter chooses the components. Each is still judged by all its rows, lest it look safer than it is."""
    sheets = [
        PlanSheet(each.report.name, each.report.rows, each.report.ranking, key) for key, each in enumerate(selections)
    ]
    is_filtered = any(each.conditions for each in selections)
    lines = maintenance_plan(sheets, () if is_filtered else unanalysed)
    if is_filtered:
        shown = {component_name(each.report.rows[row]) for each in selections for row in each.rows}
        lines = [line for line in lines if line.name in shown]
    if not any(line.driver for line in lines) or all(line.name == NO_COMPONENT for line in lines):
        return []
    return lines


def _blocks(selections: Sequence[Selection], unanalysed: Sequence[tuple[int, str]]) -> Iterator[Block]:
    if not (lines := _reported(selections, unanalysed)):
        return
    is_filtered = any(each.conditions for each in selections)
    columns = [TableColumn("Component"), TableColumn("Strategy", 170), TableColumn("Driving row")]
    rows = [[Cell(line.name), _verdict(line), _driver(line.driver, selections)] for line in lines]
    if any(line.studies for line in lines):
        columns.append(TableColumn("Study interval"))
        rows = [[*cells, Cell(_studies(line))] for cells, line in zip(rows, lines, strict=True)]
    yield Heading("Maintenance plan")
    yield Paragraph(READING + " Rows that the filter hides count here too." * is_filtered, "note")
    yield Table(columns, list(map(Row, rows)))


def _studies(line: PlanLine) -> str:
    return "\n".join(f"{study.finding} · {study.name}" for study in line.studies)


def _driver_values(driver: DrivingRow | None) -> list[str | float | None]:
    if not driver:
        return [None] * 6
    return [
        driver.failure_mode,
        driver.cause,
        driver.worksheet_name,
        driver.number,
        METHOD_NAMES[driver.method],
        driver.score,
    ]


def _verdict(line: PlanLine) -> Cell:
    note = ", ".join(line.notes)
    if line.band is None:
        return Cell(line.verdict, note=note, bold=True)
    return Cell(
        f"{RISK_SIGNS[line.band]} {line.verdict}",
        note=note,
        fill=None if line.shade is None else RISK_FILLS[line.shade],
    )


def _driver(driver: DrivingRow | None, selections: Sequence[Selection]) -> Cell:
    if not driver:
        return Cell("")
    place = [*[driver.worksheet_name] * (len(selections) > 1), f"Row {driver.number:,}", score_words(driver)]
    return Cell(_driver_name(driver, selections), note=" · ".join(place))


def _driver_name(driver: DrivingRow, selections: Sequence[Selection]) -> str:
    is_shown = selections[driver.worksheet or 0].kept[driver.number - 1]
    return shorten(driver.failure_mode, 300) if is_shown else "A row that the filter hides"
