"""What every member may know of a round: who takes part and how far they are, never what they said."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import Count, Exists, OuterRef, prefetch_related_objects
from django.utils import timezone
from pydantic import BaseModel, Field

from analysis.ranking.scale import Scale
from worksheets.projects.models import Membership
from worksheets.rounds.closing import Outcome
from worksheets.rounds.judging import JudgementScale, choices, pairs
from worksheets.rounds.models import BallotJudgement, BallotRating, Round, Seat
from worksheets.rows.models import FailureMode


class SeatSummary(BaseModel):
    id: int
    name: str
    weight: float
    account: str | None
    entered_by: str
    is_member: bool = Field(description="Whether `entered_by` still belongs to the project.")
    rows_rated: int
    pairs_judged: int
    finished: bool
    withdrawn: bool


class RoundSummary(BaseModel):
    id: int
    worksheet: int
    name: str
    instructions: str
    blind: bool
    status: Round.Status
    scale: Scale = Field(description="The worksheet's scale when the round opened. Every ballot is on it.")
    judgement_scale: JudgementScale
    judgement_choices: dict[str, list[str]]
    opened_by: str
    opened_at: datetime
    ended_at: datetime | None
    outcome: Outcome | None
    rows: int
    experts: list[SeatSummary]


def seat_summary(seat: Seat) -> dict[str, Any]:
    return _seat_summaries([seat])[0]


def round_summary(round: Round) -> dict[str, Any]:
    return round_summaries([round])[0]


def round_summaries(rounds: Sequence[Round]) -> list[dict[str, Any]]:
    """With as many queries for a long list as for a short one."""
    prefetch_related_objects(rounds, "worksheet", "opened_by")
    seats = list(Seat.objects.filter(round__in=rounds).select_related("holder", "round__worksheet"))
    experts = defaultdict(list)
    for seat, summary in zip(seats, _seat_summaries(seats), strict=True):
        experts[seat.round_id].append(summary)
    rows = FailureMode.objects.filter(worksheet__in={round.worksheet_id for round in rounds}).order_by()
    row_counts = dict(rows.values_list("worksheet").annotate(Count("id")))

    def summarise(round: Round) -> dict[str, Any]:
        judged = pairs(round.worksheet.ranking_settings().factors)
        derived = {
            "worksheet": round.worksheet_id,
            "judgement_choices": {pair: list(choices(round.judgement_scale, pair)) for pair in judged},
            "opened_by": round.opened_by.username,
            "rows": row_counts.get(round.worksheet_id, 0),
            "experts": experts[round.pk],
        }
        return {name: derived[name] if name in derived else getattr(round, name) for name in RoundSummary.model_fields}

    return [summarise(round) for round in rounds]


def _seat_summaries(seats: Sequence[Seat]) -> list[dict[str, Any]]:
    worksheets = {seat.round.worksheet for seat in seats}
    factors = {worksheet.pk: worksheet.ranking_settings().factors for worksheet in worksheets}
    projects = {worksheet.project_id for worksheet in worksheets}
    members = set(Membership.objects.filter(project__in=projects).values_list("project", "user"))
    rated: dict[int, int] = {}
    judged: dict[int, int] = {}
    for used in set(factors.values()):
        alike = [key for key in factors if factors[key] == used]
        wanted = {"seat__round__worksheet__in": alike, "seat__round__in": {seat.round_id for seat in seats}}
        given = BallotJudgement.objects.filter(pair__in=pairs(used), **wanted)
        judged.update(given.values_list("seat").annotate(Count("id")))
        row = FailureMode.objects.filter(pk=OuterRef("row_id"), worksheet=OuterRef("seat__round__worksheet"))
        same_row = BallotRating.objects.filter(seat=OuterRef("seat"), row_id=OuterRef("row_id"))
        others = [Exists(same_row.filter(factor=factor)) for factor in used[1:]]
        done = BallotRating.objects.filter(Exists(row), *others, factor=used[0], **wanted)
        rated.update(done.values_list("seat").annotate(Count("id")))

    def summarise(seat: Seat) -> dict[str, Any]:
        derived = {
            "account": None if seat.by_proxy else seat.holder.username,
            "entered_by": seat.holder.username,
            "is_member": (seat.round.worksheet.project_id, seat.holder_id) in members,
            "rows_rated": rated.get(seat.pk, 0),
            "pairs_judged": judged.get(seat.pk, 0),
        }
        return {name: derived[name] if name in derived else getattr(seat, name) for name in SeatSummary.model_fields}

    return [summarise(seat) for seat in seats]


def rounds_held(worksheet_id: int) -> list[tuple[str, str]]:
    """Each round as a report's fact, earliest first."""
    facts = []
    for number, round in enumerate(Round.objects.filter(worksheet=worksheet_id).order_by("id"), start=1):
        state = f"{round.status} {_day(round.ended_at)}" if round.ended_at else "still running"
        counted = "" if round.status == Round.Status.CLOSED else ", so not counted here"
        experts = "; ".join(
            f"{seat.name} (weight {seat.weight:g}{_remarks(seat)})" for seat in round.seats.select_related("holder")
        )
        opened = f"{'Blind' if round.blind else 'Open'}, begun {_day(round.opened_at)} by {round.opened_by.username}"
        facts.append((f"Round {number}", f"{round.name}. {opened}, {state}{counted}. {experts}"))
    return facts


def _remarks(seat: Seat) -> str:
    state = ", withdrawn" if seat.withdrawn else "" if seat.finished else ", not finished"
    return (f", entered by {seat.holder.username}" if seat.by_proxy else "") + state


def _day(moment: datetime) -> str:
    day = timezone.localdate(moment)
    return f"{day.day} {day:%B %Y}"
