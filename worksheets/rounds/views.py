"""Opening, following and ending a round."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from analysis.documents import InvalidInput, parse
from worksheets.access.requests import person
from worksheets.batches import create_one
from worksheets.history.editing import editing, editing_record
from worksheets.pages import posted, refusals_as_messages, worksheet_context
from worksheets.projects.models import Role
from worksheets.rounds import services
from worksheets.rounds.closing import Closing, close_round
from worksheets.rounds.forms import NO_ACCOUNT, RoundForm, SeatForm, seat_values
from worksheets.rounds.models import Round, Seat
from worksheets.rounds.summaries import round_summary
from worksheets.sheets.models import Worksheet
from worksheets.typed_numbers import typed_number


def new_round(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    Role.OWNER.require_of(worksheet.project.role_of(person(request)))
    form = RoundForm(posted(request), worksheet)
    if form.is_valid():
        with form.showing_refusals(), editing_record(person(request), Worksheet, pk) as (edit, _):
            try:
                return redirect("round", services.open_round(edit, parse(services.RoundValues, form.values())).pk)
            except InvalidInput as error:
                raise form.in_words(error) from None
    context = {"tab": "worksheet-experts", "form": form, "no_account": NO_ACCOUNT}
    return render(request, "rounds/new.html", worksheet_context(request, worksheet) | context)


def round_page(request: HttpRequest, pk: int) -> HttpResponse:
    round = Round.find(person(request), pk)
    form = SeatForm(posted(request), round.worksheet)
    if form.is_valid():
        with form.showing_refusals(), editing(person(request), round.worksheet.project_id) as edit:
            values = parse(services.SeatValues, seat_values(form.cleaned_data))
            create_one(partial(services.add_seats, edit, round), values)
            return redirect("round", pk)
    summary = round_summary(round)
    counted = [seat for seat in summary["experts"] if not seat["withdrawn"]]
    context = {
        "tab": "worksheet-experts",
        "round": round,
        "summary": summary,
        "form": form,
        "counted": len(counted),
        "finished": sum(seat["finished"] for seat in counted),
    }
    return render(request, "rounds/round.html", worksheet_context(request, round.worksheet) | context)


@require_POST
def round_close(request: HttpRequest, pk: int) -> HttpResponse:
    round = Round.find(person(request), pk)
    with refusals_as_messages(request):
        close_round(person(request), round, parse(Closing, {"conversion": request.POST.get("conversion") or None}))
        return redirect("round-results", pk)
    return redirect("round", pk)


@require_POST
def round_cancel(request: HttpRequest, pk: int) -> HttpResponse:
    round = Round.find(person(request), pk)
    with refusals_as_messages(request), editing(person(request), round.worksheet.project_id) as edit:
        services.cancel_round(edit, round)
    return redirect("round", pk)


@require_POST
def seat_change(request: HttpRequest, pk: int) -> HttpResponse:
    seat = Seat.find(person(request), pk)
    changes: dict[str, object] = {"weight": typed_number(request.POST.get("weight", ""))}
    if "withdrawn" in request.POST:
        changes = {"withdrawn": request.POST["withdrawn"] == "yes"}
    with refusals_as_messages(request), editing(person(request), seat.round.worksheet.project_id) as edit:
        services.change_seat(edit, seat, parse(services.SeatChanges, changes))
        messages.success(request, "Saved.")
    return redirect("round", seat.round_id)
