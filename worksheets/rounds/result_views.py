"""The page on which the team settles what its experts dispute."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analysis.ranking.cloud import CONSISTENCY_LIMIT, weigh
from worksheets.access.requests import person
from worksheets.assets.tree import Tree
from worksheets.history.editing import editing_record
from worksheets.pages import worksheet_context
from worksheets.rounds.ballots import judged
from worksheets.rounds.forms import Agreements
from worksheets.rounds.judging import choices, own_weights, pairs
from worksheets.rounds.models import Round
from worksheets.rounds.results import disputed_rows, shown_seats
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment

ROWS_PER_PAGE = 25


def results_page(request: HttpRequest, pk: int) -> HttpResponse:
    round, refused = Round.find(person(request), pk), None
    shown_seats(round)
    if request.method == "POST" and not (refused := _save(request, round)):
        messages.success(request, "The agreed ratings are saved.")
        return redirect(request.get_full_path())
    with one_moment():
        round = Round.find(person(request), pk)
        worksheet, rows = round.worksheet, disputed_rows(round)
        unsettled = [row for row in rows if not row["settled"]]
        page = Paginator(unsettled if "left" in request.GET else rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))
        # A refused form shows the rows that were posted, even if the order has changed since.
        shown = [row for row in rows if row["failure_mode"] in refused.rows] if refused else list(page)
        form = refused or Agreements(worksheet, {row["failure_mode"]: row["number"] for row in shown})
        tree = Tree(worksheet.project_id)
        lines = [
            {
                **result,
                "row": (row := form.rows[result["failure_mode"]]),
                "path": tree.path(row.component_id),
                "cells": list(zip(result["factors"], form.entries[row.pk], strict=False)),
            }
            for result in shown
        ]
        context = worksheet_context(request, worksheet) | _judgements(round)
        context |= {"tab": "worksheet-experts", "round": round, "page": page, "lines": lines, "errors": form.errors}
        context |= {"rated": len(rows), "unsettled": len(unsettled), "settings": worksheet.ranking_settings()}
    return render(request, "rounds/results.html", context)


def _save(request: HttpRequest, round: Round) -> Agreements | None:
    """Returns the form if it was refused."""
    note = f"Agreed after the round “{round.name}”"
    with editing_record(person(request), Worksheet, round.worksheet_id, note=note) as (edit, worksheet):
        posted, ids = set(request.POST.getlist("row")), worksheet.failure_modes.values_list("id", flat=True)
        numbers = {key: number for number, key in enumerate(ids, start=1) if str(key) in posted}
        form = Agreements(worksheet, numbers, request.POST.dict())
        if form.save(edit):
            return None
        edit.changes.clear()
        transaction.set_rollback(True)
    return form


def _judgements(round: Round) -> dict[str, Any]:
    settings, scale = round.worksheet.ranking_settings(), round.judgement_scale
    compared = pairs(settings.factors)
    judges = [
        {
            "name": seat.name,
            "words": [choices(scale, pair)[said[pair]].label if pair in said else "–" for pair in compared],
            "weights": own_weights(scale, said, settings.factors),
        }
        for seat in shown_seats(round)
        if (said := judged(seat))
    ]
    weights = weigh(settings.cloud.judgements, settings.factors)
    return {"judges": judges, "pairs": compared.values(), "weights": weights, "limit": CONSISTENCY_LIMIT}
