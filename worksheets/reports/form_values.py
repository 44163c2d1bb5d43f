"""What stands in a form's column, before the PDF or the XLSX dresses it."""

from datetime import date

from analysis.ranking.criticality import group_of
from worksheets.importing.reading.own_export import PATH_SEPARATOR
from worksheets.reports.contents import ReportAction
from worksheets.reports.selection import Selection

FormValue = str | float | date | None
FIGURES = ("effect_probability", "mode_ratio", "failure_rate", "operating_time", "cm", "cr")


def row_value(selection: Selection, key: str, index: int) -> FormValue:
    """For any column but a rating, a score or an action's."""
    row = selection.report.rows[index]
    match key:
        case "component":
            return row.text(key)
        case "higher_level":
            return PATH_SEPARATOR.join(row.component[:-1])
        case "focus_element":
            return "".join(row.component[-1:])
        case "level":
            return selection.modes[index].level
        case "cm":
            return selection.modes[index].criticality
        case "cr":
            group = group_of(selection.modes[index])
            return selection.criticality.items[group].criticality if group else None
    value: FormValue = getattr(row, key)
    return value


def is_partial_sum(selection: Selection, index: int) -> bool:
    """Whether the Cr beside this row leaves out a mode that lacks a figure."""
    found = selection.criticality.items[group] if (group := group_of(selection.modes[index])) else None
    return bool(found and found.incomplete and found.criticality is not None)


def action_value(action: ReportAction, name: str) -> FormValue:
    if name == "status":
        return action.status.replace("_", " ").capitalize() + ", overdue" * action.overdue
    value: FormValue = getattr(action, name)
    return value
