"""Writing the changes of an edited export into its worksheet."""

from collections.abc import Iterator
from typing import Any

from analysis.documents import invalid, parse, quoted
from worksheets.actions.services import create_actions, delete_action, update_action
from worksheets.assets.services import components_at
from worksheets.batches import check_each
from worksheets.experts.services import create_ratings, delete_rating, update_rating
from worksheets.history.editing import Edit
from worksheets.importing.comparing import Comparison
from worksheets.importing.reading import SheetReading
from worksheets.importing.reading.own_export import path_names
from worksheets.importing.services import add_experts, add_rows, create_from_lines, naming_lines
from worksheets.importing.states import State
from worksheets.models import Action, ExpertRating, FailureMode
from worksheets.rows.models import FailureModeValues
from worksheets.rows.services import delete_rows, ratings_on, update_row
from worksheets.sheets.services import update_worksheet


def refuse_conflicts(found: Comparison) -> None:
    if conflicts := found.conflicts:
        first, more = conflicts[0], f", and so were {len(conflicts) - 1:,} more" if conflicts[1:] else ""
        raise invalid(
            f"{first.field.capitalize()} of {quoted(first.failure_mode)} was changed both in the file and in the "
            f"worksheet since the export{more}. Choose with `conflicts` which to keep."
        )


def apply_comparison(edit: Edit, found: Comparison, reading: SheetReading) -> None:
    worksheet, states = found.worksheet, [state for _, state in found.changed.values()]
    used = {
        name for custom in [*(s["custom"] for s in states), *(row.custom for row in found.added)] for name in custom
    }
    columns = [name for name in reading.custom_columns if name in used and name not in worksheet.custom_columns]
    if columns:
        update_worksheet(edit, worksheet, worksheet.values() | {"custom_columns": worksheet.custom_columns + columns})
    raters = {key.rpartition(": ")[0] for state in states for key in state["ratings"]}
    raters |= {name for row in found.added for name, _, _ in row.expert_ratings}
    newcomers = {
        name: weight for name, weight in reading.experts.items() if name in raters - found.states.experts.keys()
    }
    experts = found.states.experts | add_experts(edit, worksheet, newcomers)
    delete_rows(edit, list(edit.references(FailureMode, found.deleted).values()))
    _update_rows(edit, found)
    _update_ratings(edit, found, experts)
    _update_actions(edit, found)
    add_rows(edit, worksheet, found.added, experts)


def _update_rows(edit: Edit, found: Comparison) -> None:
    rows, now = edit.references(FailureMode, found.changed), found.states.now
    moved = {
        key: tuple(filter(None, path_names(state["component"])))
        for key, (_, state) in found.changed.items()
        if state["component"] != now[key]["component"]
    }
    components, scale = components_at(edit, moved.values()), found.worksheet.ranking_settings().scale

    def checked(key: int) -> tuple[FailureMode, dict[str, Any]]:
        row, state = rows[key], found.changed[key][1]
        values = row.values() | {name: state[name] for name in state.keys() - {"component", "ratings", "actions"}}
        if key in moved:
            values["component"] = components[moved[key]]
        if values["external_id"] != row.external_id:
            update_row(edit, row, values)
        return row, dict(parse(FailureModeValues, values)) | ratings_on(scale, values)

    with naming_lines([line for line, _ in found.changed.values()]):
        updates = check_each(checked, found.changed)
    edit.update_many(updates)


def _changed_parts(found: Comparison, part: str) -> Iterator[tuple[int, int, str, State | None, State | None]]:
    for row, (line, state) in found.changed.items():
        old, new = found.states.now[row][part], state[part]
        for key in old | new:
            if old.get(key) != new.get(key):
                yield line, row, key, old.get(key), new.get(key)


def _update_ratings(edit: Edit, found: Comparison, experts: dict[str, int]) -> None:
    created = []
    for line, row, key, old, new in _changed_parts(found, "ratings"):
        name, _, factor = key.rpartition(": ")
        place = {"failure_mode": row, "expert": experts[name], "factor": factor}
        if new and not old:
            created.append((line, place | new))
        elif new:
            update_rating(edit, ExpertRating.objects.get(**place), place | new)
        else:
            delete_rating(edit, ExpertRating.objects.get(**place))
    create_from_lines(edit, create_ratings, created)


def _update_actions(edit: Edit, found: Comparison) -> None:
    created = []
    for line, row, key, old, new in _changed_parts(found, "actions"):
        if new and not old:
            created.append((line, new | {"failure_mode": row}))
        elif new:
            update_action(edit, Action.objects.get(pk=key), new | {"failure_mode": row})
        else:
            delete_action(edit, Action.objects.get(pk=key))
    create_from_lines(edit, create_actions, created)
