from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from worksheets.access.requests import person
from worksheets.history.describing import Describer
from worksheets.history.models import Change, ChangeSet
from worksheets.pages import project_context, worksheet_context
from worksheets.projects.models import Project
from worksheets.sheets.models import Worksheet

SETS_PER_PAGE = 30
CHANGES_PER_SET = 5


def project_history(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    context = _history(request, project.change_sets.all(), Change.objects.all())
    return render(request, "history/project.html", project_context(request, project) | context)


def worksheet_history(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    changes = Change.objects.filter(worksheet_id=pk)
    context = _history(request, ChangeSet.objects.filter(pk__in=changes.values("change_set")), changes)
    return render(request, "history/worksheet.html", worksheet_context(request, worksheet) | context)


def _history(request: HttpRequest, change_sets: QuerySet[ChangeSet], changes: QuerySet[Change]) -> dict[str, Any]:
    newest_first = change_sets.select_related("user").order_by("-number")
    page = Paginator(newest_first, SETS_PER_PAGE).get_page(request.GET.get("page"))
    describer = Describer()
    entries = []
    for change_set in page:
        own = changes.filter(change_set=change_set).order_by("id")
        shown = [describer.describe(change) for change in own[:CHANGES_PER_SET]]
        more = own.count() - len(shown) if len(shown) == CHANGES_PER_SET else 0
        entries.append({"change_set": change_set, "changes": shown, "more": more})
    return {"page": page, "entries": entries}
