"""Adding, renaming and removing a custom column."""

from analysis.documents import Document, Name, invalid, quoted
from worksheets.history.editing import Edit
from worksheets.sheets.models import Worksheet
from worksheets.sheets.services import update_worksheet


class ColumnChange(Document):
    """With no `old` the column is added, and with no `new` it is removed."""

    old: str | None = None
    new: Name | None = None


def change_column(edit: Edit, worksheet: Worksheet, change: ColumnChange) -> None:
    old, new, names = change.old, change.new, worksheet.custom_columns
    if old is not None and old not in names:
        raise invalid(f"The column {quoted(old)} is no longer there.")
    if new != old and new in names:
        raise invalid(f"There is a column {quoted(new)} already. Choose another name.")
    if old and new:
        # Not `has_key`, which reads a name such as "2024" as an index.
        filled = [key for key, custom in worksheet.failure_modes.values_list("id", "custom") if old in custom]
        rows = worksheet.failure_modes.order_by().in_bulk(filled).values()
        edit.update_many(
            [
                (row, {"custom": {new if name == old else name: text for name, text in row.custom.items()}})
                for row in rows
            ]
        )
    changed = [*names, new] if old is None else [new if name == old else name for name in names]
    update_worksheet(edit, worksheet, worksheet.values() | {"custom_columns": [name for name in changed if name]})
