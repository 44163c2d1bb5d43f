from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from worksheets.access.models import User
from worksheets.access.requests import person
from worksheets.history import services
from worksheets.history.describing import Describer
from worksheets.history.finding import HistoryFilter
from worksheets.pages import project_context, refusals_as_messages, worksheet_context
from worksheets.projects.models import Project
from worksheets.sheets.models import Worksheet

SETS_PER_PAGE = 30
CHANGES_PER_SET = 5
CHANGES_PER_PAGE = 100


def project_history(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    return render(request, "history/project.html", project_context(request, project) | _history(request, project))


def worksheet_history(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    context = _history(request, worksheet.project, pk)
    return render(request, "history/worksheet.html", worksheet_context(request, worksheet) | context)


def change_set_page(request: HttpRequest, key: int) -> HttpResponse:
    """All that a change set did, so that nobody undoes more than they have seen."""
    change_set = services.find_change_set(person(request), key)
    if request.method == "POST":
        with refusals_as_messages(request):
            made = services.undo(person(request), change_set)
            messages.success(request, f"Change {change_set.number} was undone, by the change below.")
            return redirect("change-set", made.pk)
        return redirect("change-set", key)
    changes = change_set.changes.order_by("id")
    page = Paginator(changes, CHANGES_PER_PAGE).get_page(request.GET.get("page"))
    worksheets = Worksheet.live().filter(pk__in=changes.order_by().values("worksheet_id").distinct())
    context = {
        "change_set": change_set,
        "page": page,
        "changes": list(map(Describer().describe, page)),
        "worksheets": worksheets.only("name"),
        "tab": "project-history",
    }
    return render(request, "history/change_set.html", project_context(request, change_set.project) | context)


def _history(request: HttpRequest, project: Project, worksheet_id: int | None = None) -> dict[str, Any]:
    form = HistoryFilter(request.GET)
    authors = User.objects.filter(pk__in=project.change_sets.values("user")).order_by("username")
    form.fields["user"].widget = forms.Select(choices=[("", "Anybody"), *authors.values_list("username", "username")])
    if not form.is_valid():
        return {"form": form}
    found = form.find(project.pk, worksheet_id)
    page = Paginator(found.change_sets, SETS_PER_PAGE).get_page(request.GET.get("page"))
    describer = Describer()
    entries = []
    for change_set in page:
        own = found.changes.filter(change_set=change_set)
        shown = [describer.describe(change) for change in own[:CHANGES_PER_SET]]
        more = own.count() - len(shown) if len(shown) == CHANGES_PER_SET else 0
        entries.append({"change_set": change_set, "changes": shown, "more": more})
    return {"form": form, "page": page, "entries": entries}
