from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import InvalidInput, decode_json, invalid, parse, quoted
from worksheets.access.requests import person
from worksheets.api.parsing import FileParser
from worksheets.grid.cells import Cells
from worksheets.grid.custom_columns import ColumnChange, change_column
from worksheets.grid.models import GridPreference, Preferences
from worksheets.grid.narrowing import linked_rows
from worksheets.grid.queries import visible_project
from worksheets.grid.saving import save_step
from worksheets.grid.state import grid_state
from worksheets.grid.steps import Step
from worksheets.grid.wording import texts_elsewhere
from worksheets.history.editing import editing, editing_record
from worksheets.pages import worksheet_context
from worksheets.ranking.explaining import explain
from worksheets.ranking.stored import rank_worksheet
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment

UNCACHED = {"Cache-Control": "no-store"}


def worksheet_page(request: HttpRequest, pk: int) -> HttpResponse:
    context = worksheet_context(request, Worksheet.find(person(request), pk))
    own = GridPreference.objects.filter(user=person(request), worksheet=pk).first()
    context["preferences"] = Preferences().model_dump() | (own.values if own else {})
    try:
        context["linked"] = linked_rows(pk, request.GET)
    except InvalidInput as error:
        messages.error(request, f"All rows are shown, because the link is faulty. {error}")
    return render(request, "grid/worksheet.html", context)


class PageView(APIView):
    """An endpoint of the worksheet page. It is no part of the public API, and changes with the page."""

    schema = None


class StepParser(FileParser):
    """Leaves text unchecked, so that one cell with a NUL in it does not hold back a whole paste."""

    media_type = "application/json"

    def parse(self, *arguments: Any, **options: Any) -> Any:
        return decode_json(super().parse(*arguments, **options)["content"])


class GridView(PageView):
    parser_classes = [StepParser]

    def get(self, request: Request, pk: int) -> Response:
        _project_of(request, pk)
        return Response(grid_state(pk, _since(request), findings=True), headers=UNCACHED)

    def post(self, request: Request, pk: int) -> Response:
        project, _ = _project_of(request, pk)
        since, step = _since(request), parse(Step, request.data)
        with editing(person(request), project) as edit:
            outcome = save_step(edit, edit.get(Worksheet, pk), step)
        return Response({**outcome, **grid_state(pk, since)})


class NewsView(PageView):
    """Every open page asks this each second, so it costs one query while nothing happens."""

    def get(self, request: Request, pk: int) -> Response:
        (_, change), since = _project_of(request, pk), _since(request)
        return Response({"change": change} if change == since else grid_state(pk, since), headers=UNCACHED)


class PreferencesView(PageView):
    def put(self, request: Request, pk: int) -> Response:
        _project_of(request, pk)
        person(request).require_writing()
        values = parse(Preferences, request.data).model_dump()
        GridPreference.objects.update_or_create(user=person(request), worksheet_id=pk, defaults={"values": values})
        return Response(status=204)


class ColumnsView(PageView):
    def post(self, request: Request, pk: int) -> Response:
        with editing_record(person(request), Worksheet, pk) as (edit, worksheet):
            change_column(edit, worksheet, parse(ColumnChange, request.data))
        return Response(status=204)


class TextsView(PageView):
    def get(self, request: Request, pk: int) -> Response:
        worksheet, key = Worksheet.find(person(request), pk), request.query_params.get("column", "")
        column = Cells(worksheet).columns.get(key)
        if not column or column.kind not in ("text", "custom"):
            raise invalid(f"{quoted(key)} is not allowed: give a column of text.", "column")
        return Response(texts_elsewhere(worksheet, column), headers=UNCACHED)


class ExplanationView(PageView):
    def get(self, request: Request, pk: int) -> Response:
        with one_moment():
            ranked = rank_worksheet(FailureMode.find(person(request), pk).worksheet_id)
        explanation = explain(ranked, [row["id"] for row in ranked.rows].index(pk))
        context = {"worksheet": ranked.worksheet, "settings": ranked.ranking.settings, "explanation": explanation}
        return Response({"html": render_to_string("experts/explanation.html", context)}, headers=UNCACHED)


def _project_of(request: Request, pk: int) -> tuple[int, int]:
    """The id and latest change set of the worksheet's project, if the caller may see it."""
    user = person(request)
    if not (found := visible_project(user.pk, user.only_projects, pk)):
        raise Worksheet.not_found(pk)
    return found[0]


def _since(request: Request) -> int | None:
    if (text := request.query_params.get("since")) is None:
        return None
    if not (text.isdecimal() and len(text) < 16):
        raise invalid(f"{quoted(text)} is not allowed: give the number of a change set.", "since")
    return int(text)
