"""Every value that a row's cells have had, and putting one back."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from pydantic import Field
from typing_extensions import TypedDict

from analysis.documents import Document, Text, invalid, quoted
from analysis.ranking.scale import FACTORS
from worksheets.assets.models import Component
from worksheets.history.editing import Edit
from worksheets.history.finding import CELLS, in_words
from worksheets.history.models import Change
from worksheets.records import Id, Values
from worksheets.rows.models import FailureMode
from worksheets.rows.services import update_row
from worksheets.scales.plans import scales_replaced
from worksheets.sheets.models import Worksheet

CUSTOM = "custom:"


class CellValue(TypedDict):
    change: int
    change_set: int
    user: str
    made_at: datetime
    note: str
    action: str
    field: str
    old: Any
    new: Any


class CellRestoring(Document):
    field: Text = Field(description="A value of the row, or `custom:` and the name of a custom column.")
    change: Id = Field(description="From the cell's history: the cell gets the value that it had after this change.")
    version: Id | None = Field(None, description="The row's version. The reply is 412 if it has another by now.")


def cell_label(field: str) -> str:
    return field.removeprefix(CUSTOM) if field.startswith(CUSTOM) else in_words(field)


def cells_of(values: Values) -> dict[str, Any]:
    custom = {CUSTOM + name: text for name, text in values.get("custom", {}).items()}
    return {name: values[name] for name in CELLS if name in values} | custom


def cell_history(row_id: int, field: str = "") -> list[CellValue]:
    """Of one cell or of all, the newest first. A cell that was empty from the start has no entry for that."""
    if field and field not in CELLS and not field.startswith(CUSTOM):
        raise invalid(f"{quoted(field)} is not allowed: give {', '.join(CELLS)}, or {CUSTOM} and a name.", "field")
    return [entry for entry in _entries(row_id) if field in ("", entry["field"])][::-1]


def restore_cell(edit: Edit, row: FailureMode, wanted: CellRestoring) -> None:
    field = wanted.field
    row.require_version(wanted.version)
    entries = cell_history(row.pk, field) if field else []
    if not (entry := next((each for each in entries if each["change"] == wanted.change), None)):
        raise invalid(f"{wanted.change} is not allowed: give a change from this cell's history.", "change")
    value = entry["new"]
    if field in FACTORS and value is not None:
        number = Change.objects.values_list("change_set__number", flat=True).get(pk=wanted.change)
        if rescaled_since(row.worksheet, number):
            raise invalid(f"The rating {quoted(value)} was given on another scale. Rate the row anew.")
    if field == "component" and value and not edit.records(Component).filter(pk=value).exists():
        raise invalid("That component has been deleted since.")
    changes = {"custom": {field.removeprefix(CUSTOM): value or None}} if field.startswith(CUSTOM) else {field: value}
    update_row(edit, row, row.patched(changes))


def rescaled_since(worksheet: Worksheet, number: int) -> bool:
    """Whether a rating that stood after change set `number` would mean something else now."""
    replaced = scales_replaced(worksheet, number)
    return bool(replaced) and not worksheet.ranking_settings().scale.means_the_same(replaced[0])


def _entries(row_id: int) -> Iterator[CellValue]:
    changes = Change.objects.filter(kind=FailureMode.kind(), record_id=row_id).exclude(action=Change.Action.DELETED)
    standing: dict[str, Any] = {}
    for change in changes.select_related("change_set__user").order_by("id"):
        before, after = standing | cells_of(change.old or {}), cells_of(change.new)
        if "custom" in change.new:
            after = {name: "" for name in before if name.startswith(CUSTOM)} | after
        standing = before | after
        for field, value in reversed(after.items()):
            if value != before.get(field) and {value, before.get(field)} - {None, ""}:
                yield {
                    "change": change.pk,
                    "change_set": change.change_set_id,
                    "user": change.change_set.user.username,
                    "made_at": change.change_set.made_at,
                    "note": change.change_set.note,
                    "action": change.action,
                    "field": field,
                    "old": before.get(field),
                    "new": value,
                }
