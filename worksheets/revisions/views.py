from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analysis.documents import parse
from analysis.ranking.result import Score, plain_numbers
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES, Method
from worksheets.access.requests import person
from worksheets.history.editing import editing_record
from worksheets.models import Revision, Worksheet
from worksheets.pages import ServiceForm, TextArea, name_field, posted, refusals_as_messages, worksheet_context
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.facts import settings_facts
from worksheets.revisions import services
from worksheets.revisions.comparing import KINDS, Difference, RowDifference, State

PER_PAGE = 100
_TAB = {"tab": "worksheet-revisions", "method_names": METHOD_NAMES.values()}


class FreezeForm(ServiceForm):
    name = name_field(required=False, help_text="Optional, such as “Design review” or “Issue B”.")
    note = TextArea(label="What is new in it")


class ApprovalForm(ServiceForm):
    note = TextArea(2, label="Remark, if any")


def revisions(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    form = FreezeForm(posted(request))
    if form.is_valid():
        with form.showing_refusals(), editing_record(person(request), Worksheet, pk) as (edit, current):
            return redirect("revision", services.freeze(edit, current, parse(services.Freezing, form.cleaned_data)).pk)
    context = {"form": form, "revisions": list(worksheet.revisions.order_by("-number"))}
    return render(request, "revisions/list.html", worksheet_context(request, worksheet) | context)


def revision_page(request: HttpRequest, key: int) -> HttpResponse:
    revision = Revision.find(person(request), key)
    form = ApprovalForm(posted(request))
    if form.is_valid():
        with refusals_as_messages(request), editing_record(person(request), Revision, key) as (edit, current):
            services.approve(edit, current, parse(services.Approval, form.cleaned_data))
            messages.success(request, f"You approved revision {revision.number}.")
            return redirect("revision", key)
    context: dict[str, Any] = {"revision": revision, "form": form, **_TAB}
    with refusals_as_messages(request):
        report = services.frozen_report(revision)
        state = State(report)
        page = Paginator(report.ranking.order().tolist(), PER_PAGE).get_page(request.GET.get("page"))
        # The last of the settings is the running product's version, which did not make these scores.
        facts = [*report.header_fields.items(), *settings_facts(report)[:-1]]
        context |= {"report": report, "page": page, "rows": [_frozen_row(state, at) for at in page], "facts": facts}
    return render(request, "revisions/revision.html", worksheet_context(request, revision.worksheet) | context)


def comparison_page(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    with refusals_as_messages(request):
        old, new, found = services.compare_sides(person(request), worksheet, request.GET)
        shown = request.GET.get("show", "")
        rows = [row for row in found["rows"] if shown not in KINDS or row["change"] == shown]
        page = Paginator(rows, PER_PAGE).get_page(request.GET.get("page"))
        context = {
            "revisions": list(worksheet.revisions.order_by("-number")),
            "sides": {side: request.GET.get(side, "") for side in ("from", "to")},
            "comparison": found,
            "settings": _in_words(found["settings"]),
            "counts": [(kind, label, found["counts"][kind]) for kind, label in KINDS.items()],
            "shown": shown if shown in KINDS else "",
            "page": page,
            "rows": [_compared_row(row, old, new) for row in page],
            **_TAB,
        }
        return render(request, "revisions/comparison.html", worksheet_context(request, worksheet) | context)
    return redirect("worksheet-revisions", pk)


def _frozen_row(state: State, index: int) -> dict[str, Any]:
    report = state.report
    return {
        "number": index + 1,
        "row": report.rows[index],
        "entries": [(label, _words(value)) for label, value in state.labelled(index)],
        "ratings": plain_numbers(report.ranking.ratings[index]),
        "scores": [_score(state.scores(index), method, report) for method in METHODS],
    }


def _compared_row(row: RowDifference, old: WorksheetReport, new: WorksheetReport) -> dict[str, Any]:
    scores = [(_score(row["old"], method, old), _score(row["new"], method, new)) for method in METHODS]
    return {**row, "label": KINDS[row["change"]], "differences": _in_words(row["differences"]), "scores": scores}


def _score(scores: dict[Method, Score] | None, method: Method, report: WorksheetReport) -> dict[str, Any] | None:
    if not scores:
        return None
    strategy = scores[method]["strategy"]
    return {
        **scores[method],
        "band": STRATEGIES.index(strategy),
        "name": report.ranking.settings.strategy_name(strategy),
    }


def _in_words(differences: list[Difference]) -> list[dict[str, str]]:
    return [{"field": each["field"], "old": _words(each["old"]), "new": _words(each["new"])} for each in differences]


def _words(value: Any) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:.7g}"
        case list() | tuple():
            return ", ".join(f"({_words(each)})" if isinstance(each, list) else _words(each) for each in value)
        case dict():
            return "; ".join(f"{name} {_words(each)}" for name, each in value.items())
    return "" if value is None else str(value)
