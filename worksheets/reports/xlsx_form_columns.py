"""The columns of a form's workbook. Numbers and dates stay what they are, unrounded."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import compress

from analysis.documents import MAX_TEXT_LENGTH
from analysis.ranking.ranking import Ranking
from analysis.ranking.result import plain_numbers
from analysis.ranking.settings import METHOD_NAMES, STRATEGIES
from worksheets.criticality.blocks import incomplete_note, ordered_items
from worksheets.importing.reading.own_export import rating_label
from worksheets.reports.columns import Column, Value
from worksheets.reports.contents import ReportAction
from worksheets.reports.form_values import FIGURES, FormValue, action_value, is_partial_sum, row_value
from worksheets.reports.forms import FormColumn
from worksheets.reports.pdf_rows import opinions_by_row
from worksheets.reports.selection import Selection

_EXCEL_DAY_ZERO, _FIRST_EXCEL_DAY = date(1899, 12, 30), date(1900, 3, 1)
_SCIENTIFIC = ("failure_rate", "cm", "cr")
_CUT = "… (see the Actions sheet)"


def form_columns(selection: Selection) -> Iterator[tuple[str, Column]]:
    """Each with the heading above it."""
    report, rows = selection.report, selection.rows
    revised = [row if row in report.revised_rows else None for row in rows]
    yield "", Column("Row", [row + 1 for row in rows], 8)
    for column in selection.columns(selection.form.sheet):
        if column.key.startswith("after."):
            found = _scored(report.after or report.ranking, column.key.removeprefix("after."), revised, after=True)
        else:
            found = _scored(report.ranking, column.key, rows, after=False) or _plain(selection, column)
        yield from ((column.group, each) for each in found)
    for label in selection.custom_columns:
        yield "Further", _column(label, [report.rows[row].custom.get(label, "") for row in rows])
    if (pooled := report.pooled).any():
        factors = report.ranking.settings.factors
        yield "Further", _column("Pooled", [", ".join(compress(factors, pooled[row])) for row in rows])
    if report.opinions and selection.shows("experts"):
        opinions = opinions_by_row(report)
        lines = [[f"{name}: {', '.join(given)}" for name, given in opinions.get(row, {}).items()] for row in rows]
        yield "Further", _column("Opinions", ["\n".join(each) for each in lines])


def action_columns(selection: Selection) -> list[Column]:
    """A line per action, scored alone. Empty if there is none."""
    report = selection.report
    lines = [(row, action) for row in selection.rows for action in report.rows[row].actions]
    if not (lines and selection.shows("actions")):
        return []
    columns = [
        Column("Row", [row + 1 for row, _ in lines], 8),
        _column("Concerning", [report.rows[row].name for row, _ in lines]),
    ]
    for column in selection.columns(selection.form.sheet):
        part, _, name = column.key.partition(".")
        if part == "action":
            columns.append(_column(column.label, [action_value(action, name) for _, action in lines]))
        elif part == "after":
            places = [action.scored for _, action in lines]
            columns += _scored(report.action_ranking or report.ranking, name, places, after=True)
    return columns


def item_columns(selection: Selection) -> list[Column]:
    items = ordered_items(selection.items)
    return [
        _column("Item", [selection.item_names[group.item] for group, _ in items]),
        _column("Mission phase", [group.mission_phase for group, _ in items]),
        Column("Class", [group.severity_category for group, _ in items]),
        Column("Item Cr", [found.criticality for _, found in items], 14, "0.000E+00"),
        _column("Note", [incomplete_note(found) for _, found in items]),
    ]


def _scored(ranking: Ranking, key: str, rows: Sequence[int | None], after: bool) -> list[Column]:
    """The columns of a rating, the Action Priority or a method. Empty for any other key."""
    settings, suffix = ranking.settings, " after action" * after

    def picked(values: Sequence[Value]) -> list[Value]:
        return [None if row is None else values[row] for row in rows]

    for at, factor in enumerate(settings.factors):
        if key == factor:
            label = factor.capitalize() + suffix if after else rating_label(factor, settings.scale)
            return [Column(label, picked(plain_numbers(ranking.ratings[:, at])), 14)]
    if key == "action_priority":
        return [Column("Action Priority" + suffix, picked(ranking.action_priorities.tolist()), 11)]
    for method, found in ranking.methods.items():
        if key != method:
            continue
        name, strategies = METHOD_NAMES[method], found.strategies.tolist()
        risks = [-1 if row is None else strategies[row] for row in rows]
        names = [*map(settings.strategy_name, STRATEGIES), "Unrated"]
        number_format = "General" if method == "traditional" else "0.000"
        score = Column(name + suffix, picked(plain_numbers(found.scores)), 15, number_format, risks)
        rank = Column("Rank", picked([rank or None for rank in found.ranks.tolist()]), 8)
        strategy = Column("Strategy" + suffix, picked([names[each] for each in strategies]), 14, risks=risks)
        return [score, strategy] if after else [score, rank, strategy]
    return []


def _plain(selection: Selection, column: FormColumn) -> list[Column]:
    key, rows = column.key, selection.rows
    if key.startswith("action."):
        name = key.removeprefix("action.")
        return [_column(column.label, [_listed(selection.report.rows[row].actions, name) for row in rows])]
    values = [row_value(selection, key, row) for row in rows]
    if key not in FIGURES:
        return [_column(column.label, values)]
    found = [Column(column.label, list(map(_cell, values)), 14, "0.000E+00" if key in _SCIENTIFIC else "General")]
    if key == "cr" and any(partial := [is_partial_sum(selection, row) for row in rows]):
        found.append(_column("Cr is partial", ["yes" * each for each in partial]))
    return found


def _listed(actions: Sequence[ReportAction], name: str) -> FormValue:
    """Several actions share their row's cell, numbered alike in every column."""
    values = [action_value(action, name) for action in actions]
    if len(values) <= 1:
        return values[0] if values else None
    text = "\n".join(f"{number}. {value}" for number, value in enumerate(values, start=1) if value)
    return text if len(text) <= MAX_TEXT_LENGTH else text[: MAX_TEXT_LENGTH - len(_CUT)] + _CUT


def _column(label: str, values: Sequence[FormValue]) -> Column:
    longest = max((len(str(value or "")) for value in values), default=0)
    width = max(min(32, longest + 2), min(20, max(map(len, label.split()), default=0) + 5), 10)
    is_dated = any(isinstance(value, date) for value in values)
    return Column(label, list(map(_cell, values)), width, "yyyy-mm-dd" if is_dated else "General", align="left")


def _cell(value: FormValue) -> Value:
    if isinstance(value, date):
        return (value - _EXCEL_DAY_ZERO).days if value >= _FIRST_EXCEL_DAY else value.isoformat()
    return value
