"""What an owner does to a round while it runs. Closing one is in `closing`."""

from collections.abc import Sequence
from typing import Annotated

from django.utils import timezone
from pydantic import Field

from analysis.documents import Document, Flag, InvalidInput, Name, Text, invalid, quoted
from analysis.ranking.document import Weight
from analysis.ranking.settings import MAX_EXPERTS
from worksheets.batches import check_each
from worksheets.history.editing import Edit
from worksheets.projects.models import Role
from worksheets.records import Id
from worksheets.rounds.judging import JudgementScale
from worksheets.rounds.models import Round, Seat
from worksheets.sheets.models import Worksheet

MAX_ROUNDS = 200


class SeatValues(Document):
    name: Name | None = Field(None, description="The name on the worksheet's panel. By default, the account's.")
    account: Name | None = Field(None, description="A member's username. With none, you enter this expert's ratings.")
    weight: Weight = 1


class SeatChanges(Document):
    weight: Weight | None = None
    withdrawn: Flag | None = Field(None, description="A withdrawn expert's ballot is kept, unseen and not counted.")


class RoundValues(Document):
    worksheet: Id
    name: Name
    instructions: Text = ""
    blind: Flag = True
    judgement_scale: JudgementScale = "saaty"
    experts: Annotated[list[SeatValues], Field(min_length=1, max_length=MAX_EXPERTS)]


def open_round(edit: Edit, values: RoundValues) -> Round:
    edit.require(Role.OWNER)
    worksheet = edit.get(Worksheet, values.worksheet)
    if running := Round.objects.filter(worksheet=worksheet, status=Round.Status.RUNNING).first():
        raise invalid(f"{quoted(running.name)} is still running on this worksheet. Close or cancel it first.")
    if Round.objects.filter(worksheet=worksheet).count() >= MAX_ROUNDS:
        raise invalid(f"A worksheet may have {MAX_ROUNDS} rounds.")
    round = Round.objects.create(
        worksheet=worksheet,
        scale=worksheet.settings["scale"],
        opened_by=edit.user,
        **values.model_dump(exclude={"worksheet", "experts"}),
    )
    try:
        add_seats(edit, round, values.experts)
    except InvalidInput as error:
        raise error.within("experts") from None
    return round


def add_seats(edit: Edit, round: Round, items: Sequence[SeatValues]) -> list[Seat]:
    edit.require(Role.OWNER)
    lock_running(round)
    members = {each.user.username.lower(): each.user for each in edit.project.memberships.select_related("user")}
    panel = dict(round.worksheet.experts.values_list("name", "id"))
    seats = list(round.seats.all())

    def check(values: SeatValues) -> Seat:
        user = members.get(values.account.lower()) if values.account else None
        if values.account and not user:
            raise invalid(f"{quoted(values.account)} is not a member of this project. Add them first.", "account")
        if not (name := values.name or (user and user.username)):
            raise invalid("Give a name, an account, or both.", "name")
        if any(seat.name == name or (name in panel and seat.expert_id == panel[name]) for seat in seats):
            raise invalid(f"{quoted(name)} is in this round already.", "name")
        if user and any(seat.holder_id == user.pk and not seat.by_proxy for seat in seats):
            raise invalid(f"{quoted(user.username)} is in this round already.", "account")
        if len(seats) >= MAX_EXPERTS:
            raise invalid(f"A round may have {MAX_EXPERTS} experts.")
        holder = {"holder": user or edit.user, "by_proxy": not user}
        seats.append(Seat(round=round, name=name, weight=values.weight, expert_id=panel.get(name), **holder))
        return seats[-1]

    return Seat.objects.bulk_create(check_each(check, items))


def change_seat(edit: Edit, seat: Seat, changes: SeatChanges) -> None:
    edit.require(Role.OWNER)
    lock_running(seat.round)
    Seat.objects.filter(pk=seat.pk).update(**changes.model_dump(exclude_none=True))


def cancel_round(edit: Edit, round: Round) -> None:
    edit.require(Role.OWNER)
    lock_running(round)
    end_round(round, Round.Status.CANCELLED)


def end_round(round: Round, status: Round.Status) -> None:
    round.status, round.ended_at = status, timezone.now()
    round.save()


def lock_running(round: Round) -> None:
    """Ballots and the closing take turns, so a rating is either counted or refused."""
    status = Round.objects.select_for_update(no_key=True).values_list("status", flat=True).get(pk=round.pk)
    if status != Round.Status.RUNNING:
        raise invalid(f"{quoted(round.name)} is {status}, and can no longer be changed.")
