from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import InvalidInput, invalid, parse, quoted
from worksheets.access.requests import person
from worksheets.grid.narrowing import linked_rows
from worksheets.grid.saving import Step, save_step
from worksheets.grid.state import grid_state
from worksheets.history.editing import editing_record
from worksheets.pages import worksheet_context
from worksheets.sheets.models import Worksheet

UNCACHED = {"Cache-Control": "no-store"}


def worksheet_page(request: HttpRequest, pk: int) -> HttpResponse:
    context = worksheet_context(request, Worksheet.find(person(request), pk))
    try:
        context["linked"] = linked_rows(pk, request.GET)
    except InvalidInput as error:
        messages.error(request, f"All rows are shown, because the link is faulty. {error}")
    return render(request, "grid/worksheet.html", context)


class GridView(APIView):
    """The worksheet page's own endpoint. It is no part of the public API, and changes with the page."""

    schema = None

    def get(self, request: Request, pk: int) -> Response:
        Worksheet.find(person(request), pk)
        return Response(grid_state(pk, _since(request)), headers=UNCACHED)

    def post(self, request: Request, pk: int) -> Response:
        Worksheet.find(person(request), pk)
        since, step = _since(request), parse(Step, request.data)
        with editing_record(person(request), Worksheet, pk) as (edit, worksheet):
            outcome = save_step(edit, worksheet, step)
        return Response({**outcome, **grid_state(pk, since)})


def _since(request: Request) -> int | None:
    if (text := request.query_params.get("since")) is None:
        return None
    if not (text.isdecimal() and len(text) < 16):
        raise invalid(f"{quoted(text)} is not allowed: give the number of a change set.", "since")
    return int(text)
