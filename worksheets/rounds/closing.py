"""Closing a round: its ballots become the worksheet's ratings and judgements, as one change set."""

from collections import defaultdict
from functools import cache

from pydantic import Field
from typing_extensions import TypedDict

from analysis.documents import Document, invalid, quoted
from analysis.ranking.rescaling import Conversion, Rescaling
from analysis.ranking.settings import MAX_EXPERTS
from worksheets.access.models import User
from worksheets.experts.models import Expert, ExpertRating
from worksheets.history.editing import Edit, editing
from worksheets.projects.models import Role
from worksheets.rounds.judging import choices
from worksheets.rounds.models import BallotJudgement, BallotRating, Round, Seat
from worksheets.rounds.services import end_round, lock_running
from worksheets.sheets.models import Worksheet
from worksheets.sheets.services import update_worksheet


class Closing(Document):
    conversion: Conversion | None = Field(None, description="Needed if the scale has changed since the round opened.")


class Outcome(TypedDict):
    ratings: int
    judgements: int
    on_deleted_rows: int
    misfits: int
    conversion: Conversion | None


def close_round(user: User, round: Round, closing: Closing) -> None:
    with editing(user, round.worksheet.project_id, f"Closed the round “{round.name}”") as edit:
        edit.require(Role.OWNER)
        lock_running(round)
        round.worksheet = worksheet = edit.get(Worksheet, round.worksheet_id)
        old, new = round.rating_scale(), worksheet.ranking_settings().scale
        conversion = closing.conversion if round.is_rescaled() else None
        if round.is_rescaled() and not conversion:
            message = f"The round was rated on {old.title}, and the worksheet's scale has since changed to {new.title}."
            raise invalid(f"{message} Choose how its ratings are converted.", "conversion")
        outcome = Outcome(ratings=0, judgements=0, on_deleted_rows=0, misfits=0, conversion=conversion)
        _store_ratings(edit, round, Rescaling(old, new, conversion or "keep"), outcome)
        outcome["judgements"] = _store_judgements(edit, round)
        round.outcome = outcome
        end_round(round, Round.Status.CLOSED)


def _store_ratings(edit: Edit, round: Round, rescaling: Rescaling, outcome: Outcome) -> None:
    # What does not fit is counted, never refused: a refusal would tell the owner something of a secret ballot.
    experts, converted = _experts(edit, round), cache(rescaling.rating)
    rows = set(round.worksheet.failure_modes.values_list("id", flat=True))
    earlier = ExpertRating.objects.filter(expert__in=experts.values()).select_related("expert")
    stored = {(each.expert_id, each.failure_mode_id, each.factor): each for each in earlier}
    created, updated, outdated = [], [], []
    given = BallotRating.objects.filter(seat__in=experts).order_by("seat", "id")
    for seat, row, factor, rating, confidence, triple in given.values_list(
        "seat", "row_id", "factor", "rating", "confidence", "triple"
    ):
        expert = experts[seat]
        values = {"rating": converted(factor, rating), "confidence": confidence, "triple": triple}
        before = stored.get((expert.pk, row, factor))
        if row not in rows:
            outcome["on_deleted_rows"] += 1
        elif values["rating"] is None:
            outcome["misfits"] += 1
            outdated += [before] if before else []
        elif before:
            updated.append((before, values))
        else:
            created.append(ExpertRating(expert=expert, failure_mode_id=row, factor=factor, **values))
    outcome["ratings"] = len(created) + len(updated)
    edit.delete(outdated)
    edit.update_many(updated)
    edit.create(created)


def _experts(edit: Edit, round: Round) -> dict[int, Expert]:
    """The panel's expert for each seat that rated. One who was removed meanwhile, or is new, joins the panel."""
    seats = Seat.objects.filter(round=round, withdrawn=False, pk__in=BallotRating.objects.values("seat"))
    by_id = round.worksheet.experts.in_bulk()
    by_name = {expert.name: expert for expert in by_id.values()}
    found: dict[int, Expert] = {}
    for seat in seats:
        if expert := by_id.get(seat.expert_id) or by_name.get(seat.name):
            if expert in found.values():
                raise invalid(f"Two of the round's experts would both be {quoted(expert.name)}. Rename that expert.")
            edit.update(expert, {"weight": seat.weight})
        else:
            [expert] = edit.create([Expert(worksheet=round.worksheet, name=seat.name, weight=seat.weight)])
        found[seat.pk] = expert
    if round.worksheet.experts.count() > MAX_EXPERTS:
        raise invalid(f"The worksheet would have more than {MAX_EXPERTS} experts. Remove some first.")
    return found


def _store_judgements(edit: Edit, round: Round) -> int:
    """A pair that nobody judged keeps the worksheet's judgement."""
    given = BallotJudgement.objects.filter(seat__round=round, seat__withdrawn=False).order_by("seat")
    clouds = defaultdict(list)
    for each in given:
        clouds[each.pair].append(list(choices(round.judgement_scale, each.pair)[each.words].cloud))
    if clouds:
        changes = {"settings": {"cloud": {"judgements": dict(clouds)}}}
        update_worksheet(edit, round.worksheet, round.worksheet.patched(changes))
    return len(given)
