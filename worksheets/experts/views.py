from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.experts import services
from worksheets.experts.forms import ExpertForm
from worksheets.experts.models import Expert
from worksheets.history.editing import editing_record
from worksheets.pages import posted, worksheet_context
from worksheets.rounds.models import Round
from worksheets.sheets.models import Worksheet
from worksheets.typed_numbers import number_text


def panel_page(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    form = ExpertForm(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            with editing_record(person(request), Worksheet, pk) as (edit, _):
                services.create_experts(edit, [form.values() | {"worksheet": pk}])
            return redirect("worksheet-experts", pk)
    return _panel(request, worksheet, form)


def expert_page(request: HttpRequest, pk: int) -> HttpResponse:
    chosen = Expert.find(person(request), pk)
    initial = {"name": chosen.name, "weight": number_text(chosen.weight), "version": chosen.version}
    form = ExpertForm(posted(request), initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            with editing_record(person(request), Expert, pk, form.cleaned_data["version"]) as (edit, expert):
                services.update_expert(edit, expert, expert.patched(form.values()))
            return redirect("worksheet-experts", chosen.worksheet_id)
    return _panel(request, chosen.worksheet, form, chosen)


@require_POST
def expert_remove(request: HttpRequest, pk: int) -> HttpResponse:
    with editing_record(person(request), Expert, pk) as (edit, expert):
        count = expert.ratings.count()
        services.delete_expert(edit, expert)
    messages.success(request, f"Removed {expert.name} and {count:,} rating{'' if count == 1 else 's'}.")
    return redirect("worksheet-experts", expert.worksheet_id)


def _panel(request: HttpRequest, worksheet: Worksheet, form: ExpertForm, chosen: Expert | None = None) -> HttpResponse:
    experts = worksheet.experts.order_by("id").annotate(
        rating_count=Count("ratings"), row_count=Count("ratings__failure_mode", distinct=True)
    )
    context = {
        "tab": "worksheet-experts",
        "experts": experts,
        "total_weight": sum(expert.weight for expert in experts),
        "first_row": worksheet.failure_modes.first(),
        "rounds": (rounds := list(Round.objects.filter(worksheet=worksheet))),
        "is_running": any(round.is_running for round in rounds),
        "form": form,
        "chosen": chosen,
    }
    return render(request, "experts/panel.html", worksheet_context(request, worksheet) | context)
