"""Reading and filling in one's own ballot. Any member may hold one, so this takes no `Edit`."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

from django.db import transaction
from django.db.models import Count, Q, QuerySet
from pydantic import Field

from analysis.documents import Document, Flag, Fraction, InvalidInput, ShortText, invalid, quoted
from analysis.ranking.document import Rating, Triple
from analysis.ranking.scale import Factor
from worksheets.access.models import User
from worksheets.batches import check_each
from worksheets.history.editing import BATCH
from worksheets.records import Id
from worksheets.rounds.judging import choices, pairs
from worksheets.rounds.models import BallotRating, Round, Seat
from worksheets.rounds.services import lock_running
from worksheets.snapshots import one_moment

MAX_RATINGS_AT_ONCE = 30_000


class BallotRatingValues(Document):
    failure_mode: Id
    factor: Factor
    rating: Rating = Field(description="Null takes the rating back.")
    confidence: Fraction = 1
    triple: Triple | None = None


class Ballot(Document):
    """What is left out stays as it is."""

    ratings: Annotated[list[BallotRatingValues], Field(max_length=MAX_RATINGS_AT_ONCE)] = []
    judgements: dict[ShortText, ShortText | None] = Field({}, description="For each pair, one of the round's choices.")
    finished: Flag | None = None


def own_seat(user: User, seat_id: int) -> Seat:
    seat = Seat.find(user, seat_id)
    seat.require_holder(user)
    return seat


def seats_waiting_for(user: User) -> QuerySet[Seat]:
    seats = Seat.visible_to(user).filter(holder=user, withdrawn=False, round__status=Round.Status.RUNNING)
    return seats.select_related("round__worksheet__project").order_by("finished", "id")


def rows_done(seat: Seat) -> QuerySet[Any]:
    """The ids of the rows on which every factor in use is rated."""
    factors = seat.round.worksheet.ranking_settings().factors
    counted = seat.ratings.values("row_id").annotate(given=Count("id", filter=Q(factor__in=factors)))
    return counted.filter(given=len(factors)).values("row_id")


def count_rows_done(seat: Seat) -> int:
    return seat.round.worksheet.failure_modes.filter(pk__in=rows_done(seat)).count()


def judged(seat: Seat) -> dict[str, str]:
    return dict(seat.judgements.values_list("pair", "words"))


def read_ballot(user: User, seat_id: int) -> dict[str, Any]:
    with one_moment():
        seat = own_seat(user, seat_id)
        given = seat.ratings.filter(row_id__in=seat.round.worksheet.failure_modes.values("id")).order_by("id")
        stored = given.values_list("row_id", "factor", "rating", "confidence", "triple")
        ratings = [dict(zip(BallotRatingValues.model_fields, values, strict=True)) for values in stored]
        return {"ratings": ratings, "judgements": judged(seat), "finished": seat.finished}


@contextmanager
def filling_in(user: User, seat_id: int) -> Iterator[Seat]:
    with transaction.atomic():
        seat = own_seat(user, seat_id)
        user.require_writing()
        lock_running(seat.round)
        seat.refresh_from_db(fields=["withdrawn"])
        if seat.withdrawn:
            raise invalid(f"{quoted(seat.name)} has been withdrawn from this round. Ask an owner of the project.")
        yield seat


def write_ballot(seat: Seat, ballot: Ballot) -> None:
    """Call this within `filling_in`."""
    try:
        _rate(seat, ballot.ratings)
    except InvalidInput as error:
        raise error.within("ratings") from None
    _judge(seat, ballot.judgements)
    if ballot.finished is not None:
        seat.finished = ballot.finished
        seat.save(update_fields=["finished"])


def _rate(seat: Seat, items: Sequence[BallotRatingValues]) -> None:
    scale, worksheet = seat.round.rating_scale(), seat.round.worksheet
    factors, seen = worksheet.ranking_settings().factors, set()
    rows = worksheet.failure_modes.only("worksheet").in_bulk({item.failure_mode for item in items})

    def check(item: BallotRatingValues) -> BallotRating | None:
        if item.failure_mode not in rows:
            raise invalid(f"The worksheet has no row {item.failure_mode}. It may have been deleted.", "failure_mode")
        if item.factor not in factors:
            raise invalid(f"This worksheet does not rate {item.factor}.", "factor")
        if (key := (item.failure_mode, item.factor)) in seen:
            raise invalid(f"The {item.factor} of row {item.failure_mode} stands twice.", "factor")
        seen.add(key)
        if item.rating is None:
            seat.ratings.filter(row_id=item.failure_mode, factor=item.factor).delete()
            return None
        try:
            rating = scale.rating(item.factor, item.rating)
        except InvalidInput as error:
            raise error.within("rating") from None
        values = item.model_dump(mode="json", exclude={"failure_mode", "rating"})
        return BallotRating(seat=seat, row_id=item.failure_mode, rating=rating, **values)

    BallotRating.objects.bulk_create(
        [rating for rating in check_each(check, items) if rating],
        batch_size=BATCH,
        update_conflicts=True,
        unique_fields=["seat", "row_id", "factor"],
        update_fields=["rating", "confidence", "triple"],
    )


def _judge(seat: Seat, judgements: Mapping[str, str | None]) -> None:
    known = pairs(seat.round.worksheet.ranking_settings().factors)
    for pair, words in judgements.items():
        if pair not in known:
            raise invalid(f"{quoted(pair)} is not allowed: give {', '.join(known)}.", "judgements")
        if words is None:
            seat.judgements.filter(pair=pair).delete()
        elif words in (allowed := choices(seat.round.judgement_scale, pair)):
            seat.judgements.update_or_create(pair=pair, defaults={"words": words})
        else:
            listed = ", ".join(map(quoted, allowed))
            raise invalid(f"{quoted(words)} is not allowed: give one of {listed}.", "judgements", pair)
