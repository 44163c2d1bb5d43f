from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from worksheets.access.requests import person
from worksheets.pages import worksheet_context
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet


def panel_page(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "experts/panel.html", worksheet_context(request, Worksheet.find(person(request), pk)))


def row_page(request: HttpRequest, pk: int) -> HttpResponse:
    row = FailureMode.find(person(request), pk)
    return render(request, "experts/row.html", worksheet_context(request, row.worksheet))
