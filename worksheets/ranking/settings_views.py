import json
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from analysis.ranking.cloud import CONSISTENCY_LIMIT, weigh
from analysis.ranking.neutrosophic import DEFAULT, monotonicity
from analysis.ranking.ranking import default_thresholds
from analysis.ranking.settings import RankingSettings
from worksheets.access.requests import person
from worksheets.charts.plotly import panel
from worksheets.charts.weights import weights_chart
from worksheets.history.editing import editing_record
from worksheets.pages import posted, worksheet_context
from worksheets.ranking.forms import PRESETS, MethodsForm, cloud_entries, neutrosophic_entries, threshold_text
from worksheets.sheets.models import Worksheet
from worksheets.sheets.services import update_worksheet


def methods(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    form = MethodsForm(posted(request), worksheet)
    if form.is_valid():
        with form.showing_refusals():
            with editing_record(person(request), Worksheet, pk, form.cleaned_data["version"]) as (edit, current):
                update_worksheet(edit, current, current.values() | {"settings": form.settings()})
            messages.success(request, "Saved. The scores now follow these settings.")
            return redirect(request.path)
    presets = {name: json.dumps(cloud_entries(preset)) for name, preset in PRESETS.items()}
    context = {"form": form, "presets": presets} | _weights(form.stored)
    context |= {"check": monotonicity(form.stored), "default_rules": json.dumps(neutrosophic_entries(DEFAULT))}
    return render(request, "ranking/methods.html", worksheet_context(request, worksheet) | context)


@require_POST
def methods_preview(request: HttpRequest, pk: int) -> HttpResponse:
    """The weights, monotonicity check and default thresholds that the unsaved form would give."""
    form = MethodsForm(request.POST, Worksheet.find(person(request), pk))
    if form.is_valid():
        with form.showing_refusals():
            settings = form.without_thresholds()
            weights = _weights(settings)
            defaults = {
                f"{method}_{index}": threshold_text(limit)
                for method, limits in default_thresholds(settings).items()
                for index, limit in enumerate(limits)
            }
            summary = render_to_string("ranking/weights.html", weights)
            check = render_to_string("ranking/monotonicity.html", {"check": monotonicity(settings)})
            figure = weights["chart"]["figure"]
            return JsonResponse({"summary": summary, "figure": figure, "defaults": defaults, "check": check})
    return JsonResponse({"summary": render_to_string("ranking/weights.html", {"form": form})})


def _weights(settings: RankingSettings) -> dict[str, Any]:
    weights = weigh(settings.cloud.judgements, settings.factors)
    return {
        "weights": weights,
        "consistency_limit": CONSISTENCY_LIMIT,
        "chart": panel(weights_chart(weights, settings.cloud.seed)),
    }
