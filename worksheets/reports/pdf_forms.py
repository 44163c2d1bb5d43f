"""The tables of the AIAG-VDA and MIL-STD-1629A forms, and the actions of all three, as blocks of a PDF."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal

import numpy as np

from analysis.ranking.scale import FACTORS
from analysis.ranking.settings import METHODS
from worksheets.charts.text import counted, shorten
from worksheets.criticality import blocks as criticality
from worksheets.criticality.blocks import NumberedMode, figure_text
from worksheets.reports.contents import ReportAction
from worksheets.reports.form_values import FIGURES, action_value, is_partial_sum, row_value
from worksheets.reports.forms import CRITICALITY_TABLE, FMEA_TABLE, FORMS, RANKING_TABLE, FormColumn
from worksheets.reports.pdf.blocks import Block, Cell, Charts, Heading, Paragraph, Row, Table, TableColumn, TitleBlock
from worksheets.reports.pdf_rows import RowDetails, ScoreCells, number_column, width_for
from worksheets.reports.selection import Selection

_SCORED = {*FACTORS, "action_priority", *METHODS}
_DATE_WIDTH = 52
_CLASSES = "Severity class: I catastrophic, II critical, III marginal, IV minor."
_NOTES = {
    FMEA_TABLE: _CLASSES,
    CRITICALITY_TABLE: f"{_CLASSES} Level: A frequent to E extremely unlikely, by α. Cm = β α λp t. Cr sums Cm over "
    "an item's modes of one class and mission phase; ≥ marks a sum that leaves out a mode lacking a figure.",
}


def form_tables(selection: Selection) -> Iterator[Block]:
    scores = ScoreCells(selection, selection.report.ranking)
    for place, (title, columns) in enumerate(selection.form.tables.items()):
        rows, left_out = _rows_of(selection, title)
        if not rows:
            continue
        yield Heading(title, new_page=place == 0 or len(rows) > 5)
        if place == 0:
            facts = [(label, shorten(value, 150) or "–") for label, value in selection.form_header()]
            yield TitleBlock("", "", facts=facts)
        yield Paragraph((_NOTES.get(title) or scores.key) + left_out, "note")
        yield _table(selection, selection.columns(columns), rows, scores, with_details=place == 0)


def criticality_blocks(selection: Selection) -> Iterator[Block]:
    if not (selection.form.has_criticality and selection.shows("criticality") and selection.rows):
        return
    rows, items, names = selection.report.rows, selection.items, selection.item_names
    matrix = criticality.criticality_matrix(
        [NumberedMode(row + 1, rows[row].name, selection.modes[row]) for row in selection.rows]
    )
    yield Heading("Criticality")
    if matrix.is_empty and not items:
        yield Paragraph(f"There is no criticality analysis. {matrix.caption}")
    else:
        yield Charts([matrix, criticality.item_chart(items, names)], low=True)
    yield from (Paragraph(text, "warning") for text in criticality.ratio_warnings(selection.criticality, names))
    if items:
        yield Heading("Item criticality")
        yield criticality.item_table(items, names)


def action_blocks(selection: Selection) -> Iterator[Block]:
    """A line for each action. The classic worksheet has the recommendations already; other forms have them here."""
    report, form = selection.report, selection.form
    recommends = form is not FORMS["classic"] and selection.shows("recommended_action")
    lines = [
        (row, place, action)
        for row in selection.rows
        for place, action in enumerate(_actions(selection, row, recommends))
    ]
    if not lines:
        if form.actions_title != "Actions" and selection.shows("actions") and selection.rows:
            yield from (Heading(form.actions_title), Paragraph("No action is recorded for these rows."))
        return
    actions = [action for _, _, action in lines if action]
    columns = selection.columns(column for column in form.sheet if column.key.startswith(("action.", "after.")))
    plain = [column for column in columns if column.key.startswith("action.")]
    after = ScoreCells(selection, report.action_ranking or report.ranking, after_action=True)
    rated = any(action.scored is not None for action in actions)
    scored = [column.key.removeprefix("after.") for column in columns if column not in plain and rated]
    recommends = recommends and any(report.rows[row].recommended_action for row in selection.rows)
    head = [
        number_column(report),
        TableColumn("Failure mode"),
        *[TableColumn("Recommended action")] * recommends,
        *(TableColumn(each.label, _DATE_WIDTH * _is_date(each) or None, group="Action") for each in plain),
        *(after.column(key, "After this action") for key in scored),
    ]
    before, rows = ScoreCells(selection, report.ranking), []
    for row, place, action in lines:
        cells = [Cell(str(row + 1)), Cell(report.rows[row].failure_mode, before.brief(row), bold=True)]
        cells += [Cell("" if place else report.rows[row].recommended_action)] * recommends
        cells += [_action_cell(action, column.key.removeprefix("action.")) for column in plain]
        cells += [Cell("") if not action or action.scored is None else after.cell(key, action.scored) for key in scored]
        rows.append(Row(cells))
    yield Heading(form.actions_title)
    yield Paragraph(_action_note(selection, actions, after if scored else None), "note")
    yield Table(head, rows)


def _actions(selection: Selection, index: int, recommends: bool) -> list[ReportAction | None]:
    row = selection.report.rows[index]
    if row.actions and selection.shows("actions"):
        return list(row.actions)
    return [None] if recommends and row.recommended_action else []


def _action_note(selection: Selection, actions: list[ReportAction], after: ScoreCells | None) -> str:
    day = selection.report.prepared_at.date()
    note = "Under each failure mode are its present ratings."
    if actions:
        note += f" {counted(len(actions), 'action')}, {sum(each.overdue for each in actions):,} overdue on {day}."
    if after:
        note += (
            f" The scores are those of the row after that action alone, and are expected until it is done. {after.key}"
        )
    return note


def _is_date(column: FormColumn) -> bool:
    return column.key in ("action.due", "action.completed")


def _action_cell(action: ReportAction | None, name: str) -> Cell:
    if action is None:
        return Cell("")
    return Cell(str(action_value(action, name) or ""), bold=name == "status" and action.overdue)


def _rows_of(selection: Selection, title: str) -> tuple[list[int], str]:
    """The later tables of MIL-STD-1629A leave out the rows that have nothing for them, and say so."""
    report, rows = selection.report, selection.rows
    if title == CRITICALITY_TABLE:
        if not selection.shows("criticality"):
            return [], ""
        given = ("rate_source", *FIGURES[:4])
        rows = [row for row in rows if any(getattr(report.rows[row], name) not in (None, "") for name in given)]
    elif title == RANKING_TABLE:
        has_rating = np.count_nonzero(~np.isnan(report.ranking.ratings), axis=1)
        rows = [row for row in rows if has_rating[row] or report.rows[row].prevention_controls]
    missing = len(selection.rows) - len(rows)
    return rows, f" Left out for having none of these figures: {counted(missing, 'row')}." if missing else ""


def _table(
    selection: Selection, columns: list[FormColumn], rows: list[int], scores: ScoreCells, with_details: bool
) -> Table:
    report = selection.report
    # The row's number identifies it already, so an unused reference takes no room.
    columns = [each for each in columns if each.key != "reference" or any(report.rows[at].reference for at in rows)]
    head = [
        scores.column(each.key, each.group) if each.key in _SCORED else _column(selection, each, rows)
        for each in columns
    ]
    makers: list[Callable[[int], Cell]] = [
        partial(scores.cell, each.key) if each.key in _SCORED else partial(_cell, selection, each.key)
        for each in columns
    ]
    details = RowDetails(selection)
    lines = [
        Row([Cell(str(row + 1)), *(make(row) for make in makers)], details.of(row) if with_details else ())
        for row in rows
    ]
    return Table([number_column(report), *head], lines)


def _column(selection: Selection, column: FormColumn, rows: list[int]) -> TableColumn:
    if column.key not in (*FIGURES, "severity_category", "level"):
        return TableColumn(column.label, group=column.group)
    # As wide as its longest value: a number broken over two lines would be misread.
    texts = [*column.label.split(), *(_cell(selection, column.key, row).text for row in rows)]
    align: Literal["right", "center"] = "right" if column.key in FIGURES else "center"
    return TableColumn(column.label, width_for(texts, bold=True), align, column.group)


def _cell(selection: Selection, key: str, row: int) -> Cell:
    value = row_value(selection, key, row)
    if key not in FIGURES:
        return Cell(str(value or ""), bold=key == "failure_mode")
    assert value is None or isinstance(value, int | float)
    if key in ("cm", "cr"):
        return Cell("≥ " * (key == "cr" and is_partial_sum(selection, row)) + figure_text(value), bold=True)
    return Cell("–" if value is None else f"{value:.7g}")
