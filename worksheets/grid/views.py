from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from worksheets.access.requests import person
from worksheets.pages import worksheet_context
from worksheets.sheets.models import Worksheet


def worksheet_page(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "grid/worksheet.html", worksheet_context(request, Worksheet.find(person(request), pk)))
