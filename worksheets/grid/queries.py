"""What the grid reads for every save and every poll."""

from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet

from worksheets.actions.models import Action
from worksheets.grid.models import RowKey
from worksheets.history.models import Change, ChangeSet
from worksheets.prepared import prepared
from worksheets.projects.models import Project
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet

MOST_CHANGES = 5000


@prepared
def visible_project(
    user_id: int, only_projects: list[int] | None, worksheet_id: int
) -> QuerySet[Worksheet, tuple[int, int]]:
    """The id and latest change set of the worksheet's project, if the person may see it."""
    visible = Worksheet.narrowed(Worksheet.live(), user_id, only_projects)
    return visible.filter(pk=worksheet_id).values_list("project", "project__last_change")


def worksheet_with_project(worksheet_id: int) -> Worksheet:
    if not (found := _worksheet(worksheet_id)):
        raise Worksheet.not_found(worksheet_id)
    worksheet = found[0]
    (worksheet.project,) = _project(worksheet.project_id)
    return worksheet


@prepared
def _worksheet(worksheet_id: int) -> QuerySet[Worksheet]:
    return Worksheet.objects.filter(pk=worksheet_id)


@prepared
def _project(project_id: int) -> QuerySet[Project]:
    return Project.objects.filter(pk=project_id)


@prepared
def change_sets_after(project_id: int, number: int) -> QuerySet[ChangeSet, tuple[int]]:
    return ChangeSet.objects.filter(project=project_id, number__gt=number).values_list("id")


@prepared
def change_set_times(project_id: int, numbers: list[int]) -> QuerySet[ChangeSet, tuple[int, datetime]]:
    return ChangeSet.objects.filter(project=project_id, number__in=numbers).values_list("number", "made_at")


@prepared
def changes_in(worksheet_id: int, change_set_ids: list[int]) -> QuerySet[Change, Any]:
    """Those of the worksheet and of the project as a whole, up to one more than `MOST_CHANGES`."""
    changes = Change.objects.filter(Q(worksheet_id=worksheet_id) | Q(worksheet_id=None), change_set__in=change_set_ids)
    return changes.values_list("kind", "record_id", "worksheet_id", "action", "old", "new")[: MOST_CHANGES + 1]


@prepared
def whole_rows(worksheet_id: int, ids: list[int]) -> QuerySet[FailureMode]:
    return FailureMode.objects.filter(worksheet=worksheet_id, pk__in=ids).order_by()


@prepared
def row_values(worksheet_id: int, ids: list[int] | None, fields: tuple[str, ...]) -> QuerySet[FailureMode, Any]:
    rows = FailureMode.objects.filter(worksheet=worksheet_id).order_by()
    return (rows if ids is None else rows.filter(pk__in=ids)).values_list(*fields)


@prepared
def row_keys(worksheet_id: int, ids: list[int] | None) -> QuerySet[RowKey, tuple[int, str]]:
    keys = RowKey.objects.filter(worksheet=worksheet_id)
    return (keys if ids is None else keys.filter(row__in=ids)).values_list("row", "key")


@prepared
def actions_of(row_ids: list[int]) -> QuerySet[Action]:
    return Action.objects.filter(failure_mode__in=row_ids)
