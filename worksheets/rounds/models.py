"""Nothing here is a `Record`, so no change set, undo or export can carry a ballot out of a round."""

from django.db import models
from django.db.models import Q

from analysis.documents import MAX_NAME_LENGTH, parse
from analysis.ranking.scale import FACTORS, MAX_RATING, Scale
from worksheets.access.models import User
from worksheets.errors import Forbidden
from worksheets.records import Owned, between, not_blank
from worksheets.sheets.models import Worksheet


class Round(Owned):
    class Status(models.TextChoices):
        RUNNING = "running"
        CLOSED = "closed"
        CANCELLED = "cancelled"

    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="rounds")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    instructions = models.TextField(blank=True)
    blind = models.BooleanField()
    # A copy, so that every ballot means the same whatever happens to the worksheet's scale.
    scale = models.JSONField()
    judgement_scale = models.CharField(max_length=20)
    status = models.CharField(max_length=10, choices=Status, default=Status.RUNNING)
    opened_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    opened_at = models.DateTimeField(auto_now_add=True)
    ended_at = models.DateTimeField(null=True, blank=True)
    outcome = models.JSONField(null=True, blank=True)

    owner_field = "worksheet"

    class Meta:
        ordering = ["-id"]
        constraints = [
            not_blank("name"),
            models.UniqueConstraint(fields=["worksheet"], condition=Q(status="running"), name="one_running_round"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_running(self) -> bool:
        return self.status == self.Status.RUNNING

    @property
    def is_secret(self) -> bool:
        """A blind round that is cancelled stays secret for good."""
        return self.blind and self.status != self.Status.CLOSED

    def rating_scale(self) -> Scale:
        return parse(Scale, self.scale)

    def is_rescaled(self) -> bool:
        return not self.rating_scale().means_the_same(self.worksheet.ranking_settings().scale)


class Seat(Owned):
    """An expert's place in a round. `holder` fills in its ballot: the expert, or with `by_proxy` the facilitator."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="seats")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    weight = models.FloatField()
    holder = models.ForeignKey(User, models.PROTECT, related_name="+")
    by_proxy = models.BooleanField()
    # A plain number: the panel's expert may be renamed, removed or brought back while the round runs.
    expert_id = models.BigIntegerField(null=True, blank=True)
    finished = models.BooleanField(default=False)
    withdrawn = models.BooleanField(default=False)

    owner_field = "round"

    class Meta:
        ordering = ["id"]
        constraints = [
            not_blank("name"),
            models.UniqueConstraint(fields=["round", "name"], name="seat_name_unique"),
            models.CheckConstraint(condition=Q(weight__gt=0), name="seat_weight_positive"),
        ]

    def __str__(self) -> str:
        return self.name

    def require_holder(self, user: User) -> None:
        if self.holder_id != user.pk:
            raise Forbidden(f"Only {self.holder.username} may open the ballot of {self.name}.")


class BallotRating(models.Model):
    seat = models.ForeignKey(Seat, models.CASCADE, related_name="ratings")
    # A plain number, so that a row which is deleted and brought back finds its ratings again.
    row_id = models.BigIntegerField()
    factor = models.CharField(max_length=10, choices=[(factor, factor) for factor in FACTORS])
    rating = models.FloatField()
    confidence = models.FloatField(default=1)
    triple = models.JSONField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["seat", "row_id", "factor"], name="one_rating_per_seat"),
            between("rating", 0, MAX_RATING),
            between("confidence", 0, 1),
        ]

    def __str__(self) -> str:
        return f"{self.factor} of row {self.row_id}"


class BallotJudgement(models.Model):
    seat = models.ForeignKey(Seat, models.CASCADE, related_name="judgements")
    pair = models.CharField(max_length=30)
    words = models.CharField(max_length=60)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["seat", "pair"], name="one_judgement_per_seat")]

    def __str__(self) -> str:
        return self.pair
