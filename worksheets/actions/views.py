from functools import partial
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from analysis.ranking.settings import METHOD_NAMES
from worksheets.access.requests import person
from worksheets.actions.forms import ActionForm
from worksheets.actions.models import UNFINISHED, Action, Status
from worksheets.actions.scoring import action_scores
from worksheets.actions.services import create_actions, delete_action, finish_action, update_action
from worksheets.actions.showing import action_lines, most_pressing_first, row_actions
from worksheets.batches import create_one
from worksheets.history.editing import Edit, editing_record
from worksheets.lookups import in_any_case
from worksheets.pages import project_context, worksheet_context
from worksheets.projects.models import Membership, Project, Role
from worksheets.ranking.stored import rank_worksheet
from worksheets.records import Values
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment

ACTIONS_PER_PAGE = 50
MAX_OWNERS_OFFERED = 200


def my_actions(request: HttpRequest) -> HttpResponse:
    user = person(request)
    return render(
        request,
        "actions/mine.html",
        _listing(request, Action.visible_to(user).filter(in_any_case("owner", user.username, whole=True))),
    )


def project_actions(request: HttpRequest, pk: int) -> HttpResponse:
    context = project_context(request, Project.find(person(request), pk))
    return render(
        request, "actions/project.html", context | _listing(request, Action.live().filter(worksheet__project=pk))
    )


def worksheet_actions(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    context = worksheet_context(request, worksheet) | _listing(request, worksheet.actions.all())
    return render(request, "actions/worksheet.html", context)


def new_action(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method != "POST":
        with one_moment():
            return _form_page(request, ActionForm(_blank(FailureMode.find(person(request), pk))))
    with editing_record(person(request), FailureMode, pk) as (edit, row):
        form = ActionForm(_blank(row), request.POST.dict())
        if not form.save(edit, _create):
            return _form_page(request, form)
    messages.success(request, "The action is added.")
    return redirect(_way_back(request, pk))


def action_page(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method != "POST":
        with one_moment():
            return _form_page(request, ActionForm(Action.find(person(request), pk)))
    with editing_record(person(request), Action, pk) as (edit, action):
        form = ActionForm(action, request.POST.dict())
        if not form.save(edit, update_action):
            return _form_page(request, form)
    messages.success(request, "The action is saved.")
    return redirect(_way_back(request, action.failure_mode_id))


@require_POST
def action_done(request: HttpRequest, pk: int) -> HttpResponse:
    with editing_record(person(request), Action, pk) as (edit, action):
        finish_action(edit, action)
    messages.success(request, "The action is marked as done.")
    return redirect(_way_back(request, action.failure_mode_id))


@require_POST
def action_delete(request: HttpRequest, pk: int) -> HttpResponse:
    with editing_record(person(request), Action, pk) as (edit, action):
        delete_action(edit, action)
    messages.success(request, "The action is deleted. The history keeps it.")
    return redirect(_way_back(request, action.failure_mode_id))


def _blank(row: FailureMode) -> Action:
    return Action(failure_mode=row, worksheet=row.worksheet)


def _create(edit: Edit, blank: Action, values: Values) -> None:
    create_one(partial(create_actions, edit), values)


def _way_back(request: HttpRequest, row_id: int) -> str:
    asked = request.GET.get("next", "")
    is_ours = asked.startswith("/") and asked.isprintable() and url_has_allowed_host_and_scheme(asked, None)
    return asked if is_ours else f"{reverse('row', args=[row_id])}#actions"


def _form_page(request: HttpRequest, form: ActionForm) -> HttpResponse:
    """Call it in the moment or edit in which the action was read, so that the scale shown is that of its ratings."""
    row = form.action.failure_mode
    ranked = rank_worksheet(row.worksheet_id, only=[row.pk])
    members = row.worksheet.project.memberships.filter(user__is_active=True).values_list("user__username", flat=True)
    others = row.worksheet.actions.exclude(owner="").order_by("owner").values_list("owner", flat=True).distinct()
    context = {
        "tab": "worksheet-actions",
        "form": form,
        "action": form.action,
        "row": row,
        "settings": form.settings,
        "actions": row_actions(ranked, 0),
        "owners": dict.fromkeys([*sorted(members), *others[:MAX_OWNERS_OFFERED]]),
        "back": _way_back(request, row.pk),
    }
    return render(request, "actions/action.html", worksheet_context(request, row.worksheet) | context)


def _listing(request: HttpRequest, actions: QuerySet[Action]) -> dict[str, Any]:
    choices = {
        "all": ("All", Q()),
        "overdue": ("Overdue", Action.overdue_on(timezone.localdate())),
        "unfinished": ("To do", Q(status__in=UNFINISHED)),
        "done": ("Done", Q(status=Status.DONE)),
        "dropped": ("Dropped", Q(status=Status.DROPPED)),
    }
    shown = request.GET["show"] if request.GET.get("show") in choices else "all"
    listed = most_pressing_first(actions.filter(choices[shown][1])).select_related("failure_mode")
    with one_moment():
        counts = {key: actions.filter(condition).count() for key, (_, condition) in choices.items()}
        paginator = Paginator(listed.prefetch_related("worksheet__project"), ACTIONS_PER_PAGE)
        page = paginator.get_page(request.GET.get("page"))
        lines = action_lines(list(page), action_scores(list(page)))
    writable = Membership.objects.filter(user=person(request)).exclude(role=Role.VIEWER)
    return {
        "choices": [(key, label, counts[key]) for key, (label, _) in choices.items()],
        "any_actions": counts["all"],
        "shown": shown,
        "page": page,
        "lines": lines,
        "method_names": METHOD_NAMES.values(),
        "writable_projects": set(writable.values_list("project", flat=True)),
    }
