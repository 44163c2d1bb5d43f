"""The page on which an expert rates."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, cast

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import Document, ShortText, invalid, parse, quoted
from analysis.ranking.cloud import CONSISTENCY_LIMIT
from analysis.ranking.scale import FACTORS, Factor
from worksheets.access.requests import person
from worksheets.assets.tree import Tree
from worksheets.experts.entries import Entry
from worksheets.pages import refusals_as_messages, worksheet_context
from worksheets.rounds import ballots
from worksheets.rounds.entries import JudgementEntry, RatingEntry
from worksheets.rounds.judging import own_weights, pairs
from worksheets.rounds.models import Seat
from worksheets.rounds.results import given_ratings
from worksheets.snapshots import one_moment

ROWS_PER_PAGE = 50
MAX_ENTRIES = 100
_RATING_KEY = re.compile(f"([0-9]{{1,15}})-({'|'.join(FACTORS)})")


class Typed(Document):
    """For each entry, its boxes by name."""

    entries: Annotated[dict[ShortText, dict[ShortText, ShortText]], Field(max_length=MAX_ENTRIES)]


@never_cache
def ballot_page(request: HttpRequest, pk: int) -> HttpResponse:
    with one_moment():
        seat = ballots.own_seat(person(request), pk)
        worksheet, only_left = seat.round.worksheet, "left" in request.GET
        factors = worksheet.ranking_settings().factors
        numbered = list(enumerate(worksheet.failure_modes.values_list("id", flat=True), start=1))
        done = set(ballots.rows_done(seat).values_list("row_id", flat=True)) if only_left else set()
        page = Paginator([each for each in numbered if each[1] not in done], ROWS_PER_PAGE).get_page(
            # Rated rows leave that list, so its second page would skip some.
            1 if only_left else request.GET.get("page")
        )
        context = worksheet_context(request, worksheet) | {
            "tab": "worksheet-experts",
            "seat": seat,
            "round": seat.round,
            "scale": seat.round.rating_scale(),
            "factors": factors,
            "page": page,
            "only_left": only_left,
            "lines": list(_lines(seat, page.object_list, factors)),
            "judgements": [JudgementEntry(seat, pair) for pair in pairs(factors)],
            "has_triples": seat.ratings.filter(triple__isnull=False).exists(),
            "can_rate": seat.round.is_running and not seat.withdrawn,
            **_standing(seat),
        }
    return render(request, "rounds/ballot.html", context)


def _lines(seat: Seat, numbered: Any, factors: Sequence[Factor]) -> Iterator[dict[str, Any]]:
    round = seat.round
    rows, tree = round.worksheet.failure_modes.in_bulk([key for _, key in numbered]), Tree(round.worksheet.project_id)
    own = {(each.row_id, each.factor): each for each in seat.ratings.filter(row_id__in=rows)}
    everyone = {} if round.is_secret else given_ratings(round, rows)
    for number, key in numbered:
        cells = [
            {
                "entry": RatingEntry(key, f"Row {number}, ", factor, own.get((key, factor))),
                "others": [each for each in everyone.get((key, factor), ()) if each["expert"] != seat.name],
            }
            for factor in factors
        ]
        yield {"number": number, "row": rows[key], "path": tree.path(rows[key].component_id), "cells": cells}


def _standing(seat: Seat) -> dict[str, str]:
    worksheet, words = seat.round.worksheet, ""
    if weights := own_weights(seat.round.judgement_scale, ballots.judged(seat), worksheet.ranking_settings().factors):
        shares = zip(weights.clouds, weights.expected, strict=True)
        words = f"These give the weights: {', '.join(f'{factor} {share:.2f}' for factor, share in shares)}."
        if (ratio := weights.consistency_ratio) > CONSISTENCY_LIMIT:
            words += f" They contradict each other (consistency ratio {ratio:.2f}, above {CONSISTENCY_LIMIT})."
    progress = f"{ballots.count_rows_done(seat):,} of {worksheet.failure_modes.count():,} rows rated"
    return {"progress": progress, "weights": words}


class EntriesView(APIView):
    """The ballot page's own endpoint. Each entry is saved or refused by itself."""

    schema = None

    def post(self, request: Request, pk: int) -> Response:
        ballots.own_seat(person(request), pk)
        typed, replies = parse(Typed, request.data), {}
        with ballots.filling_in(person(request), pk) as seat:
            for key, boxes in typed.entries.items():
                entry = _entry(seat, key, boxes)
                entry.save(seat)
                now = entry if entry.errors else _entry(seat, key, None)
                replies[key] = {"errors": entry.errors, "bad": [*entry.bad_parts], "seen": now.seen, "texts": now.texts}
            return Response({"entries": replies, **_standing(seat)})


def _entry(seat: Seat, key: str, boxes: Mapping[str, str] | None) -> Entry[Seat]:
    if key in pairs():
        return JudgementEntry(seat, key, boxes)
    if not (found := _RATING_KEY.fullmatch(key)):
        raise invalid(f"{quoted(key)} is not an entry of this ballot.", "entries")
    row, factor = int(found[1]), cast(Factor, found[2])
    return RatingEntry(row, "The ", factor, seat.ratings.filter(row_id=row, factor=factor).first(), boxes)


@require_POST
def finish(request: HttpRequest, pk: int) -> HttpResponse:
    with refusals_as_messages(request), ballots.filling_in(person(request), pk) as seat:
        ballots.write_ballot(seat, ballots.Ballot(finished="reopen" not in request.POST))
        if seat.finished:
            messages.success(request, f"{seat.name} has finished, with {_standing(seat)['progress']}.")
            return redirect("round", seat.round_id)
    return redirect("ballot", pk)
