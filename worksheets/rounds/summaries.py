"""What every member may know of a round: who takes part and how far they are, never what they said."""

from datetime import datetime
from typing import Any

from django.utils import timezone
from pydantic import BaseModel, Field

from analysis.ranking.scale import Scale
from worksheets.rounds.ballots import count_rows_done
from worksheets.rounds.closing import Outcome
from worksheets.rounds.judging import JudgementScale, choices, pairs
from worksheets.rounds.models import Round, Seat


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
    derived = {
        "account": None if seat.by_proxy else seat.holder.username,
        "entered_by": seat.holder.username,
        "is_member": seat.round.worksheet.project.role_of(seat.holder) is not None,
        "rows_rated": count_rows_done(seat),
        "pairs_judged": seat.judgements.filter(pair__in=pairs(seat.round.worksheet.ranking_settings().factors)).count(),
    }
    return {name: derived[name] if name in derived else getattr(seat, name) for name in SeatSummary.model_fields}


def round_summary(round: Round) -> dict[str, Any]:
    judged = pairs(round.worksheet.ranking_settings().factors)
    derived = {
        "worksheet": round.worksheet_id,
        "judgement_choices": {pair: list(choices(round.judgement_scale, pair)) for pair in judged},
        "opened_by": round.opened_by.username,
        "rows": round.worksheet.failure_modes.count(),
        "experts": [seat_summary(seat) for seat in round.seats.select_related("holder")],
    }
    return {name: derived[name] if name in derived else getattr(round, name) for name in RoundSummary.model_fields}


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
