"""Storing one step of work in the grid. Every part of a step can be sent twice without harm."""

from collections import defaultdict
from collections.abc import Collection
from typing import Annotated, Any, NotRequired, TypedDict

from pydantic import Field

from analysis.documents import Document, Integer, InvalidInput
from worksheets.assets.services import components_at
from worksheets.grid.cells import Cells, Column
from worksheets.grid.models import RowKey
from worksheets.grid.placing import positions_above
from worksheets.history.editing import BATCH, Edit
from worksheets.history.models import Change
from worksheets.rows.models import FailureMode
from worksheets.rows.services import create_rows, delete_rows, update_row
from worksheets.scales.plans import rescaled_since
from worksheets.sheets.models import Worksheet

MAX_STEP_ROWS = 10_000
MAX_STEP_CELLS = 200_000

ChangeNumber = Annotated[Integer, Field(ge=0, le=2**53)]
NewKey = Annotated[str, Field(pattern="^n[0-9a-f]{32}$")]
Key = Annotated[str, Field(pattern="^([1-9][0-9]{0,15}|n[0-9a-f]{32})$")]  # A row's id, or its `RowKey`.
Accepted = dict[str, dict[Column, Any]]


class CellEdit(Document):
    row: Key
    column: str
    old: str
    new: str


class Step(Document):
    """`seen` is the project's latest change set that the writer had before their eyes."""

    seen: ChangeNumber = 0
    new_rows: Annotated[list[NewKey], Field(max_length=MAX_STEP_ROWS)] = []
    above: Key | None = None
    cells: Annotated[list[CellEdit], Field(max_length=MAX_STEP_CELLS)] = []
    deleted_rows: Annotated[list[Key], Field(max_length=MAX_STEP_ROWS)] = []


class Unsaved(TypedDict):
    """Why the edit at index `cell` was left out. `theirs` is what someone else wrote there first."""

    cell: int
    message: str
    theirs: NotRequired[str]


class Outcome(TypedDict):
    unsaved: list[Unsaved]
    kept_rows: list[str]


def save_step(edit: Edit, worksheet: Worksheet, step: Step) -> Outcome:
    """Stores the edits that can be stored, and says why the others were not."""
    named = {*step.new_rows, *step.deleted_rows, *(cell.row for cell in step.cells)}
    rows = _find_rows(worksheet, named | ({step.above} if step.above else set()))
    missing = [key for key in dict.fromkeys(step.new_rows) if key not in rows]
    blank = FailureMode(worksheet=worksheet).values()
    values = dict.fromkeys(missing, blank) | {key: row.values() for key, row in rows.items()}

    accepted, unsaved = _judge(Cells(worksheet), step.cells, values, rescaled_since(worksheet, step.seen))
    changes = _as_changes(edit, accepted)
    for key, change in changes.items():
        if key in rows:
            update_row(edit, rows[key], rows[key].patched(change))
    _create(edit, worksheet, {key: blank | changes.get(key, {}) for key in missing}, rows.get(step.above or ""))
    kept = _delete(edit, worksheet, {key: rows[key] for key in step.deleted_rows if key in rows}, step.seen)
    return {"unsaved": unsaved, "kept_rows": kept}


def _find_rows(worksheet: Worksheet, keys: Collection[str]) -> dict[str, FailureMode]:
    ids = {key: int(key) for key in keys if key.isdigit()}
    given = [key for key in keys if key not in ids]
    for start in range(0, len(given), BATCH):
        known = RowKey.objects.filter(worksheet=worksheet, key__in=given[start : start + BATCH])
        ids.update(known.values_list("key", "row"))
    rows = worksheet.failure_modes.order_by().in_bulk(ids.values())
    return {key: rows[row_id] for key, row_id in ids.items() if row_id in rows}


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
    later = Change.objects.filter(worksheet_id=worksheet.pk, kind=FailureMode.kind(), change_set__number__gt=seen)
    edited = set(later.exclude(change_set__user=edit.user).values_list("record_id", flat=True))
    delete_rows(edit, [row for row in rows.values() if row.pk not in edited])
    return [key for key, row in rows.items() if row.pk in edited]
