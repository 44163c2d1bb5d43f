from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from django.contrib import messages
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from analysis.documents import parse
from analysis.ranking.scale import FACTORS, Scale
from analysis.ranking.shipped_scales import shipped_scales
from worksheets.access.requests import person
from worksheets.batches import create_one
from worksheets.errors import Stale
from worksheets.history.editing import Edit, editing, editing_record
from worksheets.pages import posted, project_context, worksheet_context
from worksheets.projects.models import Project
from worksheets.scales import services
from worksheets.scales.forms import ChoiceForm, ConversionForm, ScaleForm
from worksheets.scales.holders import is_rated
from worksheets.scales.models import RatingScale
from worksheets.scales.plans import NOTE, Plan, apply_plan
from worksheets.scales.showing import preview_context
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment

Changed = TypeVar("Changed", Worksheet, RatingScale)


def scales(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    listed = [(shared, shared.worksheets.filter(deleted_at=None)) for shared in project.scales.order_by(Lower("name"))]
    context = {"scales": listed, "shipped": shipped_scales(), "factors": FACTORS}
    return render(request, "scales/list.html", project_context(request, project) | context)


def scale_new(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    form = ScaleForm(posted(request), _starting_point(request))
    if form.is_valid():
        with form.showing_refusals():
            with editing(person(request), pk) as edit:
                shared = create_one(partial(services.create_scales, edit), dict(form.scale()) | {"project": pk})
            messages.success(request, f"Added {shared}. Choose it on a worksheet's Scale page.")
            return redirect("scales", pk)
    return render(request, "scales/edit.html", project_context(request, project) | {"form": form, "tab": "scales"})


def scale_page(request: HttpRequest, pk: int) -> HttpResponse:
    shared = RatingScale.find(person(request), pk)
    form = ScaleForm(posted(request), shared.scale(), shared.version)

    def plan(current: RatingScale) -> Plan:
        current.require_version(form.cleaned_data["version"])
        return services.plan_revision(current, parse(services.ScaleRevision, form.options() | {"scale": form.scale()}))

    if (shown := _preview_or_apply(request, form, shared, plan, services.revise_scale)) is None:
        return redirect(request.path)
    users = list(shared.worksheets.filter(deleted_at=None))
    context = {"form": form, "shared": shared, "users": users, "rated": any(map(is_rated, users)), "tab": "scales"}
    return render(request, "scales/edit.html", project_context(request, shared.project) | context | shown)


@require_POST
def scale_delete(request: HttpRequest, pk: int) -> HttpResponse:
    with editing_record(person(request), RatingScale, pk) as (edit, shared):
        services.delete_scale(edit, shared)
    messages.success(request, f"Deleted {shared}. Worksheets that used it keep their own copy.")
    return redirect("scales", shared.project_id)


def worksheet_scale(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    form = ChoiceForm(posted(request), worksheet)
    shown = _preview_or_apply(
        request,
        form,
        worksheet,
        lambda current: services.plan_choice(current, form.chosen()),
        lambda edit, _, plan: apply_plan(edit, plan),
    )
    if shown is None:
        return redirect(request.path)
    settings = worksheet.ranking_settings()
    context = {"form": form, "scale": settings.scale, "factors": settings.factors, "rated": is_rated(worksheet)}
    return render(request, "scales/worksheet.html", worksheet_context(request, worksheet) | context | shown)


def _preview_or_apply(
    request: HttpRequest,
    form: ConversionForm,
    record: Changed,
    plan_for: Callable[[Changed], Plan],
    apply: Callable[[Edit, Changed, Plan], None],
) -> dict[str, Any] | None:
    """None once the change is made. Otherwise what the page adds: the preview, if the form got that far."""
    if not form.is_valid():
        return {}
    outdated = False
    with form.showing_refusals():
        try:
            with editing_record(person(request), type(record), record.pk, note=NOTE) as (edit, current):
                plan = plan_for(current)
                if plan.options.token or not plan.needs_preview():
                    apply(edit, current, plan)
                    messages.success(request, f"Saved. The scale is {plan.scale.title}.")
                    return None
        except Stale:
            outdated = True
        with one_moment():
            plan = plan_for(type(record).find(person(request), record.pk))
            return {"preview": preview_context(plan), "outdated": outdated}
    return {}


def _starting_point(request: HttpRequest) -> Scale:
    if (key := request.GET.get("worksheet", "")).isdecimal() and len(key) < 18:
        return Worksheet.find(person(request), int(key)).ranking_settings().scale
    return shipped_scales().get(request.GET.get("shipped", ""), Scale())
