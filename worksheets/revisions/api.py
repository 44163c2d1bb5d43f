from datetime import datetime
from typing import Any

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import parse
from analysis.ranking.result import ranking_result
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.queries import check_query
from worksheets.api.schema import named_schema, page_schema
from worksheets.history.api import listing, paged
from worksheets.history.editing import editing_record
from worksheets.models import Revision, Worksheet
from worksheets.ranking.api import RANKING_REPLIES
from worksheets.revisions import services
from worksheets.revisions.comparing import Comparison, State


class RevisionEntry(BaseModel):
    id: int
    worksheet: int
    number: int
    name: str
    note: str
    frozen_by: str
    frozen_at: datetime
    product_version: str
    last_change: int = Field(description="The number of the latest change set that it holds.")
    row_count: int
    approved_by: str
    approved_at: datetime | None
    approval_note: str


def _entry(revision: Revision) -> dict[str, Any]:
    renamed = {"worksheet": "worksheet_id", "frozen_at": "created_at"}
    return {name: getattr(revision, renamed.get(name, name)) for name in RevisionEntry.model_fields}


class Revisions(APIView):
    @listing("worksheets_revisions", page_schema("RevisionPage", RevisionEntry))
    def get(self, request: Request, id: int) -> Response:
        """The worksheet's revisions, the newest first. Its export takes a `revision`."""
        return paged(request, Worksheet.find(person(request), id).revisions.order_by("-number"), _entry)

    @extend_schema(request=services.Freezing, responses={201: RevisionEntry, "4XX": Error})
    def post(self, request: Request, id: int) -> Response:
        """Freezes the worksheet as it stands."""
        Worksheet.find(person(request), id)
        wanted = parse(services.Freezing, request.data)
        with editing_record(person(request), Worksheet, id) as (edit, worksheet):
            return Response(_entry(services.freeze(edit, worksheet, wanted)), 201)


class RevisionDetail(APIView):
    @extend_schema(responses={200: RevisionEntry, "4XX": Error})
    def get(self, request: Request, id: int) -> Response:
        """A revision can be neither changed nor deleted."""
        return Response(_entry(Revision.find(person(request), id)))


class Approving(APIView):
    @extend_schema(request=services.Approval, responses={200: RevisionEntry, "4XX": Error})
    def post(self, request: Request, id: int) -> Response:
        """For an owner, once."""
        Revision.find(person(request), id)
        approval = parse(services.Approval, request.data)
        with editing_record(person(request), Revision, id) as (edit, revision):
            services.approve(edit, revision, approval)
        return Response(_entry(revision))


class FrozenRanking(APIView):
    @extend_schema(responses=RANKING_REPLIES)
    def get(self, request: Request, id: int) -> Response:
        """The ranking as it was frozen."""
        report = services.frozen_report(Revision.find(person(request), id))
        labels = [
            {name: getattr(row, name) for name in ("id", "external_id", "failure_mode")}
            | {"component": row.text("component")}
            for row in report.rows
        ]
        return Response(ranking_result(report.ranking, labels))


class FrozenRows(APIView):
    @listing("revisions_rows", page_schema("FrozenRowPage", dict[str, Any]))
    def get(self, request: Request, id: int) -> Response:
        """The rows as they were frozen, with their agreed ratings, actions and scores."""
        state = State(services.frozen_report(Revision.find(person(request), id)))
        return paged(request, range(len(state.report.rows)), state.whole_row)


class Comparing(APIView):
    @extend_schema(
        parameters=[OpenApiParameter(name, int, description=services.SIDE) for name in ("from", "to")],
        responses={200: named_schema("RevisionComparison", Comparison), "4XX": Error},
    )
    def get(self, request: Request, id: int) -> Response:
        """What differs between two revisions, or one and the present."""
        worksheet = Worksheet.find(person(request), id)
        check_query(request, ["from", "to"])
        return Response(services.compare_sides(person(request), worksheet, request.query_params).comparison)


routes = [
    path("worksheets/<int:id>/revisions/", Revisions.as_view(), name="revisions"),
    path("worksheets/<int:id>/compare/", Comparing.as_view(), name="compare"),
    path("revisions/<int:id>/", RevisionDetail.as_view(), name="revision"),
    path("revisions/<int:id>/approve/", Approving.as_view(), name="revision-approve"),
    path("revisions/<int:id>/ranking/", FrozenRanking.as_view(), name="revision-ranking"),
    path("revisions/<int:id>/rows/", FrozenRows.as_view(), name="revision-rows"),
]
