from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from worksheets.access.requests import person
from worksheets.pages import project_context, worksheet_context
from worksheets.plans.plan import PlanLine
from worksheets.plans.stored import project_plan, worksheet_plan
from worksheets.plans.tables import READING, score_words
from worksheets.projects.models import Project
from worksheets.sheets.models import Worksheet

LINES_PER_PAGE = 100


def project_plan_page(request: HttpRequest, pk: int) -> HttpResponse:
    context = project_context(request, Project.find(person(request), pk))
    return render(request, "plans/project.html", context | _plan(request, project_plan(pk), "project", pk))


def worksheet_plan_page(request: HttpRequest, pk: int) -> HttpResponse:
    context = worksheet_context(request, Worksheet.find(person(request), pk))
    return render(request, "plans/worksheet.html", context | _plan(request, worksheet_plan(pk), "worksheet", pk))


def _plan(request: HttpRequest, lines: list[PlanLine], owner: str, pk: int) -> dict[str, Any]:
    page = Paginator(lines, LINES_PER_PAGE).get_page(request.GET.get("page"))
    return {
        "page": page,
        "lines": [(line, line.driver and score_words(line.driver)) for line in page],
        "reading": READING,
        "csv_url": reverse(f"api:{owner}-risk-plan", args=[pk]) + "?type=csv",
    }
