"""Storing one step of work in the grid. Every part of a step can be sent twice without harm."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from analysis.documents import InvalidInput, invalid
from worksheets.assets.services import components_at
from worksheets.grid.cells import Cells, Column
from worksheets.grid.models import RowKey
from worksheets.grid.placing import move_rows, positions_above
from worksheets.grid.queries import whole_rows
from worksheets.grid.steps import CellEdit, Outcome, Step, Unsaved
from worksheets.history.editing import BATCH, Edit
from worksheets.history.models import Change
from worksheets.history.undoing import undo_change_set
from worksheets.models import Action, Comment, ExpertRating, FailureMode
from worksheets.rows.services import create_rows, delete_rows, patch_rows
from worksheets.scales.plans import rescaled_since
from worksheets.sheets.models import Worksheet

Accepted = dict[str, dict[Column, Any]]


def save_step(edit: Edit, worksheet: Worksheet, step: Step) -> Outcome:
    """Stores the edits that can be stored, and says why the others were not."""
    named = {*step.new_rows, *step.moved_rows, *step.deleted_rows, *step.restored_rows}
    ids = _ids(worksheet, named | {cell.row for cell in step.cells} | ({step.above} if step.above else set()))
    _restore(edit, worksheet, {ids[key] for key in step.restored_rows if key in ids})
    found = _rows(worksheet, list(ids.values()))
    rows = {key: found[row_id] for key, row_id in ids.items() if row_id in found}
    missing = [key for key in dict.fromkeys(step.new_rows) if key not in ids]
    blank = FailureMode(worksheet=worksheet).values()
    values = dict.fromkeys(missing, blank) | {key: row.values() for key, row in rows.items()}

    accepted, unsaved = _judge(Cells(worksheet), step.cells, values, rescaled_since(worksheet, step.seen))
    changes = _as_changes(edit, accepted)
    patch_rows(edit, worksheet, [(rows[key], change) for key, change in changes.items() if key in rows])
    _create(edit, worksheet, {key: blank | changes.get(key, {}) for key in missing}, rows.get(step.above or ""))
    if moved := [ids[key] for key in step.moved_rows if key in rows]:
        if step.above and step.above not in rows:
            raise invalid("Nothing was moved, because the row at that place has been deleted.")
        move_rows(edit, worksheet, moved, rows.get(step.above or ""))
    kept = _delete(edit, worksheet, {key: rows[key] for key in step.deleted_rows if key in rows}, step.seen)
    return {"unsaved": unsaved, "kept_rows": kept}


def _ids(worksheet: Worksheet, keys: Collection[str]) -> dict[str, int]:
    ids = {key: int(key) for key in keys if key.isdigit()}
    given = [key for key in keys if key not in ids]
    for start in range(0, len(given), BATCH):
        known = RowKey.objects.filter(worksheet=worksheet, key__in=given[start : start + BATCH])
        ids.update(known.values_list("key", "row"))
    return ids


def _rows(worksheet: Worksheet, ids: list[int]) -> dict[int, FailureMode]:
    batches = (ids[start : start + BATCH] for start in range(0, len(ids), BATCH))
    return {row.pk: row for batch in batches for row in whole_rows(worksheet.pk, batch)}


def _restore(edit: Edit, worksheet: Worksheet, ids: set[int]) -> None:
    """Undoes the writer's own deletion, which brings back all that belonged to the rows too."""
    if not (gone := ids - _rows(worksheet, list(ids)).keys()):
        return
    deletions = Change.objects.filter(worksheet_id=worksheet.pk, kind=FailureMode.kind(), action=Change.Action.DELETED)
    latest = deletions.filter(record_id__in=gone, change_set__user=edit.user).order_by("id").last()
    if not latest or set(deletions.filter(change_set=latest.change_set).values_list("record_id", flat=True)) - ids:
        raise invalid("These rows were deleted in another step. The worksheet’s history can restore them.")
    undo_change_set(edit, latest.change_set)


def _judge(
    cells: Cells, edits: list[CellEdit], values: dict[str, dict[str, Any]], rescaled: bool
) -> tuple[Accepted, list[Unsaved]]:
    accepted: Accepted = defaultdict(dict)
    unsaved: list[Unsaved] = []
    for index, cell in enumerate(edits):
        column = cells.columns.get(cell.column)
        if not column or cell.row not in values:
            unsaved.append({"cell": index, "message": f"The {'row' if column else 'column'} is no longer there."})
            continue
        if rescaled and column.kind == "rating":
            message = f"The scale has changed to {cells.settings.scale.title}. Rate this again on the new scale."
            unsaved.append({"cell": index, "message": message})
            continue
        stored = cells.text(values[cell.row], column)
        if cells.says_the_same(column, cell.new, stored):
            continue
        try:
            value = cells.read(column, cell.new)
        except InvalidInput as error:
            unsaved.append({"cell": index, "message": error.problems[0].message})
            continue
        if cells.says_the_same(column, cell.old, stored):
            accepted[cell.row][column] = value
        else:
            unsaved.append({"cell": index, "message": "Someone else changed this cell first.", "theirs": stored})
    return accepted, unsaved


def _as_changes(edit: Edit, accepted: Accepted) -> dict[str, dict[str, Any]]:
    paths = [value for row in accepted.values() for column, value in row.items() if column.kind == "component"]
    components = components_at(edit, paths) if paths else {}
    changes: dict[str, dict[str, Any]] = defaultdict(dict)
    for key, row in accepted.items():
        for column, value in row.items():
            if column.kind == "custom":
                changes[key].setdefault("custom", {})[column.name] = value
            else:
                changes[key][column.key] = components[value] if column.kind == "component" else value
    return changes


def _create(edit: Edit, worksheet: Worksheet, items: dict[str, dict[str, Any]], above: FailureMode | None) -> None:
    if not items:
        return
    positions = positions_above(edit, above, len(items)) if above else [None] * len(items)
    rows = create_rows(edit, [item | {"position": at} for item, at in zip(items.values(), positions, strict=True)])
    keys = [RowKey(row=row, worksheet=worksheet, key=key) for key, row in zip(items, rows, strict=True)]
    RowKey.objects.bulk_create(keys, batch_size=BATCH)


def _delete(edit: Edit, worksheet: Worksheet, rows: dict[str, FailureMode], seen: int) -> list[str]:
    """Returns the rows that stay, because someone else has written in them since."""
    if not rows:
        return []
    later = Change.objects.filter(worksheet_id=worksheet.pk, change_set__number__gt=seen)
    others = later.exclude(change_set__user=edit.user).values_list("kind", "record_id", "new")
    # An action or a rating that was added names its row. One that was changed must be looked up.
    edited = {key if kind == FailureMode.kind() else (new or {}).get("failure_mode") for kind, key, new in others}
    for model in (Action, Comment, ExpertRating):
        changed = others.filter(kind=model.kind()).values("record_id")
        edited.update(model.objects.filter(pk__in=changed).values_list("failure_mode", flat=True))
    delete_rows(edit, [row for row in rows.values() if row.pk not in edited])
    return [key for key, row in rows.items() if row.pk in edited]
