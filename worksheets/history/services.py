"""Going back, from a page or the API. Each is a change set of its own, so nothing leaves the history."""

from collections.abc import Collection

from worksheets.access.models import User
from worksheets.errors import NotFound
from worksheets.history import cells, deleted_rows
from worksheets.history.editing import editing, editing_record
from worksheets.history.models import ChangeSet
from worksheets.history.undoing import undo_change_set
from worksheets.models import FailureMode, Project, Worksheet


def find_change_set(user: User, change_set_id: int) -> ChangeSet:
    visible = ChangeSet.objects.filter(project__in=Project.visible_to(user)).select_related("user", "project")
    if not (change_set := visible.filter(pk=change_set_id).first()):
        raise NotFound(f"There is no change set {change_set_id} that you can see.")
    return change_set


def undo(user: User, change_set: ChangeSet) -> ChangeSet:
    with editing(user, change_set.project_id, f"Undid change {change_set.number}") as edit:
        undo_change_set(edit, change_set)
    return edit.project.change_sets.get(number=edit.project.last_change)


def restore_cell(user: User, row_id: int, wanted: cells.CellRestoring) -> FailureMode:
    with editing_record(user, FailureMode, row_id, note="Restored an earlier value") as (edit, row):
        cells.restore_cell(edit, row, wanted)
    return row


def restore_rows(user: User, worksheet_id: int, ids: Collection[int]) -> list[str]:
    with editing_record(user, Worksheet, worksheet_id, note=deleted_rows.NOTE) as (edit, worksheet):
        return deleted_rows.restore_rows(edit, worksheet, ids)
