from functools import partial
from typing import Any

from django.db.models import QuerySet
from django_filters import ChoiceFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet
from typing_extensions import TypedDict

from analysis.documents import parse
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.filters import IdFilter
from worksheets.api.schema import named_schema, page_schema
from worksheets.batches import create_one
from worksheets.history.editing import editing, editing_record
from worksheets.rounds import services
from worksheets.rounds.ballots import Ballot, filling_in, judged, read_ballot, write_ballot
from worksheets.rounds.closing import Closing, close_round
from worksheets.rounds.models import Round, Seat
from worksheets.rounds.results import RowResult, disputed_rows, shown_seats
from worksheets.rounds.services import RoundValues, SeatChanges, SeatValues
from worksheets.rounds.summaries import RoundSummary, SeatSummary, round_summaries, round_summary, seat_summary
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment

_ROUND = {200: RoundSummary, "4XX": Error}
_BALLOT = {200: Ballot, "4XX": Error}


class Results(TypedDict):
    rows: list[RowResult]
    judgements: dict[str, dict[str, str]]


class RoundFilters(FilterSet):  # type: ignore[misc]
    worksheet = IdFilter()
    project = IdFilter("worksheet__project")
    status = ChoiceFilter(choices=Round.Status.choices)


class RoundViewSet(GenericViewSet[Round]):
    """Rounds in which a panel rates a worksheet, newest first. Only an owner opens, changes and ends one."""

    filterset_class = RoundFilters
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[Round]:
        if getattr(self, "swagger_fake_view", False):
            return Round.objects.none()
        return Round.visible_to(person(self.request))

    def get_object(self) -> Round:
        return Round.find(person(self.request), int(self.kwargs["pk"]))

    @extend_schema(responses={200: page_schema("RoundPage", RoundSummary), "4XX": Error})
    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset())) or []
        return self.get_paginated_response(round_summaries(page))

    @extend_schema(responses=_ROUND)
    def retrieve(self, request: Request, pk: str) -> Response:
        return Response(round_summary(self.get_object()))

    @extend_schema(request=RoundValues, responses={201: RoundSummary, "4XX": Error})
    def create(self, request: Request) -> Response:
        values = parse(RoundValues, request.data)
        with editing_record(person(request), Worksheet, values.worksheet) as (edit, _):
            round = services.open_round(edit, values)
        return Response(round_summary(round), 201)

    @extend_schema(request=SeatValues, responses={201: SeatSummary, "4XX": Error})
    @action(detail=True, methods=["post"])
    def experts(self, request: Request, pk: str) -> Response:
        """Adds an expert to a running round."""
        round, values = self.get_object(), parse(SeatValues, request.data)
        with editing(person(request), round.worksheet.project_id) as edit:
            seat = create_one(partial(services.add_seats, edit, round), values)
        return Response(seat_summary(seat), 201)

    @extend_schema(request=Closing, responses=_ROUND)
    @action(detail=True, methods=["post"])
    def close(self, request: Request, pk: str) -> Response:
        """Turns the ballots into the worksheet's ratings and judgements, as one change set."""
        round = self.get_object()
        close_round(person(request), round, parse(Closing, request.data))
        return Response(round_summary(round))

    @extend_schema(responses=_ROUND)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Ends the round and counts nothing. Blind ballots stay secret."""
        round = self.get_object()
        with editing(person(request), round.worksheet.project_id) as edit:
            services.cancel_round(edit, round)
        return Response(round_summary(round))

    @extend_schema(responses={200: named_schema("RoundResults", Results), "4XX": Error})
    @action(detail=True)
    def results(self, request: Request, pk: str) -> Response:
        """The rated rows, most disputed first, and each expert's judgements. 403 until a blind round is closed."""
        with one_moment():
            round = self.get_object()
            judgements = {seat.name: judged(seat) for seat in shown_seats(round)}
            return Response(Results(rows=disputed_rows(round), judgements=judgements))


class SeatViewSet(GenericViewSet[Any]):
    """An expert's place in a round. The ids are those of a round's `experts`."""

    queryset = Seat.objects.none()
    lookup_value_regex = "[0-9]{1,18}"

    def get_object(self) -> Seat:
        return Seat.find(person(self.request), int(self.kwargs["pk"]))

    @extend_schema(request=SeatChanges, responses={200: SeatSummary, "4XX": Error})
    def partial_update(self, request: Request, pk: str) -> Response:
        """An owner changes the expert's weight, or withdraws them."""
        seat, changes = self.get_object(), parse(SeatChanges, request.data)
        with editing(person(request), seat.round.worksheet.project_id) as edit:
            services.change_seat(edit, seat, changes)
        return Response(seat_summary(self.get_object()))

    @extend_schema(responses=_BALLOT)
    @action(detail=True)
    def ballot(self, request: Request, pk: str) -> Response:
        """Only for whoever fills it in."""
        return Response(read_ballot(person(request), int(pk)), headers={"Cache-Control": "no-store"})

    @extend_schema(request=Ballot, responses=_BALLOT)
    @ballot.mapping.patch
    def fill_in(self, request: Request, pk: str) -> Response:
        """Stores all that is sent, or nothing."""
        self.get_object()
        ballot = parse(Ballot, request.data)
        with filling_in(person(request), int(pk)) as seat:
            write_ballot(seat, ballot)
        return Response(read_ballot(person(request), int(pk)))
