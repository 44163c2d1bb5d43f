from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any, TypeVar

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import parse
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.paging import Pages
from worksheets.api.queries import check_query
from worksheets.api.resources import representation
from worksheets.api.schema import page_schema, stored_schema
from worksheets.history import services
from worksheets.history.cells import CellRestoring, CellValue, cell_history
from worksheets.history.deleted_rows import RowRestoring, deletions_with
from worksheets.history.finding import HistoryFilter
from worksheets.history.models import Change, ChangeSet
from worksheets.models import FailureMode, Project, Worksheet

Method = TypeVar("Method", bound=Callable[..., Any])


class ChangeSetEntry(BaseModel):
    id: int
    project: int
    number: int
    user: str
    made_at: datetime
    note: str


class ChangeEntry(BaseModel):
    id: int
    change_set: int
    action: str
    kind: str
    record: int
    worksheet: int | None
    old: dict[str, Any] | None = Field(description="For an update, only the values that differ.")
    new: dict[str, Any] | None


class DeletedRow(BaseModel):
    id: int
    deleted_in: ChangeSetEntry
    values: dict[str, Any]


class RestoredRows(BaseModel):
    notes: list[str] = Field(description="What could not come back as it was.")


def listing(name: str, page: Any, filters: Iterable[str] = ()) -> Callable[[Method], Method]:
    parameters = [*map(OpenApiParameter, filters), *(OpenApiParameter(each, int) for each in Pages.parameters)]
    return extend_schema(operation_id=name, parameters=parameters, responses={200: page, "4XX": Error})


def paged(request: Request, items: Any, entry: Callable[[Any], Any], filters: Iterable[str] = ()) -> Response:
    check_query(request, [*filters, *Pages.parameters])
    pages = Pages()
    page: list[Any] = pages.paginate_queryset(items, request) or []
    return pages.get_paginated_response([entry(item) for item in page])


def _change_set(found: ChangeSet) -> dict[str, Any]:
    own = {name: getattr(found, name) for name in ("id", "number", "made_at", "note")}
    return own | {"project": found.project_id, "user": found.user.username}


def _change(found: Change) -> dict[str, Any]:
    own = {name: getattr(found, name) for name in ("id", "action", "kind", "old", "new")}
    return own | {"change_set": found.change_set_id, "record": found.record_id, "worksheet": found.worksheet_id}


_FILTERS = list(HistoryFilter.base_fields)
_CHANGE_SETS = page_schema("ChangeSetPage", ChangeSetEntry)


class ProjectHistory(APIView):
    @listing("projects_history", _CHANGE_SETS, _FILTERS)
    def get(self, request: Request, id: int) -> Response:
        """The project's change sets, the newest first."""
        found = HistoryFilter(request.query_params).find(Project.find(person(request), id).pk)
        return paged(request, found.change_sets, _change_set, _FILTERS)


class WorksheetHistory(APIView):
    @listing("worksheets_history", _CHANGE_SETS, _FILTERS)
    def get(self, request: Request, id: int) -> Response:
        """The change sets that touched the worksheet, the newest first."""
        found = HistoryFilter(request.query_params).find(Worksheet.find(person(request), id).project_id, id)
        return paged(request, found.change_sets, _change_set, _FILTERS)


class Changes(APIView):
    @listing("change_sets_changes", page_schema("ChangePage", ChangeEntry))
    def get(self, request: Request, id: int) -> Response:
        """What the change set did to each record, in order."""
        return paged(request, services.find_change_set(person(request), id).changes.order_by("id"), _change)


class Undoing(APIView):
    @extend_schema(request=None, responses={201: ChangeSetEntry, "4XX": Error})
    def post(self, request: Request, id: int) -> Response:
        """Undoes the change set by a new one, unless a later change would be lost."""
        return Response(_change_set(services.undo(person(request), services.find_change_set(person(request), id))), 201)


class CellHistory(APIView):
    @listing("failure_modes_history", page_schema("CellValuePage", CellValue), ["field"])
    def get(self, request: Request, id: int) -> Response:
        """The values that the row's cells have had, or one cell, the newest first."""
        row = FailureMode.find(person(request), id)
        return paged(request, cell_history(row.pk, request.query_params.get("field", "")), dict, ["field"])


class CellRestore(APIView):
    @extend_schema(request=CellRestoring, responses={200: stored_schema(FailureMode), "4XX": Error})
    def post(self, request: Request, id: int) -> Response:
        """Gives one cell an earlier value."""
        FailureMode.find(person(request), id)
        return Response(representation(services.restore_cell(person(request), id, parse(CellRestoring, request.data))))


class DeletedRows(APIView):
    @listing("worksheets_deleted_rows", page_schema("DeletedRowPage", DeletedRow), ["text"])
    def get(self, request: Request, id: int) -> Response:
        """The rows that can be brought back, the latest to be deleted first."""

        def entry(change: Change) -> dict[str, Any]:
            return {"id": change.record_id, "deleted_in": _change_set(change.change_set), "values": change.old}

        found = deletions_with(Worksheet.find(person(request), id).pk, request.query_params.get("text", ""))
        return paged(request, found, entry, ["text"])


class RowsRestore(APIView):
    @extend_schema(request=RowRestoring, responses={200: RestoredRows, "4XX": Error})
    def post(self, request: Request, id: int) -> Response:
        """Brings back deleted rows under their own ids, with what belonged to them."""
        Worksheet.find(person(request), id)
        return Response({"notes": services.restore_rows(person(request), id, parse(RowRestoring, request.data).rows)})


routes = [
    path("projects/<int:id>/history/", ProjectHistory.as_view(), name="project-history"),
    path("worksheets/<int:id>/history/", WorksheetHistory.as_view(), name="worksheet-history"),
    path("worksheets/<int:id>/deleted-rows/", DeletedRows.as_view(), name="deleted-rows"),
    path("worksheets/<int:id>/restore-rows/", RowsRestore.as_view(), name="restore-rows"),
    path("failure-modes/<int:id>/history/", CellHistory.as_view(), name="cell-history"),
    path("failure-modes/<int:id>/restore-cell/", CellRestore.as_view(), name="restore-cell"),
    path("change-sets/<int:id>/changes/", Changes.as_view(), name="changes"),
    path("change-sets/<int:id>/undo/", Undoing.as_view(), name="undo"),
]
