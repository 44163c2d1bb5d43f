from collections.abc import Sequence

from django.db import models
from django.db.models import Q

from analysis.documents import MAX_NAME_LENGTH, Document, Fraction, Name
from analysis.ranking.document import Rating, Triple, Weight
from analysis.ranking.scale import FACTORS, MAX_RATING, Factor
from worksheets.records import Id, Record, between, not_blank
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet


class ExpertValues(Document):
    worksheet: Id
    name: Name
    weight: Weight = 1


class Expert(Record):
    """A member of a worksheet's panel, who needs no account."""

    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="experts")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    weight = models.FloatField(default=1)

    form = ExpertValues
    owner_field = "worksheet"

    class Meta:
        ordering = ["id"]
        constraints = [
            not_blank("name"),
            models.UniqueConstraint(fields=["worksheet", "name"], name="expert_name_unique"),
            models.CheckConstraint(condition=Q(weight__gt=0), name="expert_weight_positive"),
        ]

    def __str__(self) -> str:
        return self.name


class RatingValues(Document):
    failure_mode: Id
    expert: Id
    factor: Factor
    rating: Rating
    confidence: Fraction = 1
    triple: Triple | None = None


TRIPLE_PARTS = ("truth", "indeterminacy", "falsity")
_NO_TRIPLE = Q(truth=None, indeterminacy=None, falsity=None)
_WHOLE_TRIPLE = Q(truth__isnull=False, indeterminacy__isnull=False, falsity__isnull=False)


class ExpertRating(Record):
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="expert_ratings")
    expert = models.ForeignKey(Expert, models.CASCADE, related_name="ratings")
    factor = models.CharField(max_length=10, choices=[(factor, factor) for factor in FACTORS])
    rating = models.FloatField()
    confidence = models.FloatField(default=1)
    truth = models.FloatField(null=True, blank=True)
    indeterminacy = models.FloatField(null=True, blank=True)
    falsity = models.FloatField(null=True, blank=True)

    form = RatingValues
    owner_field = "failure_mode"

    class Meta:
        verbose_name = "rating"
        constraints = [
            models.UniqueConstraint(fields=["failure_mode", "expert", "factor"], name="one_rating_per_expert"),
            models.CheckConstraint(condition=Q(factor__in=FACTORS), name="expertrating_factor_known"),
            between("rating", 0, MAX_RATING),
            *(between(field, 0, 1) for field in ("confidence", *TRIPLE_PARTS)),
            models.CheckConstraint(
                condition=_NO_TRIPLE | (_WHOLE_TRIPLE & ~Q(truth=0, indeterminacy=0, falsity=0)),
                name="expertrating_triple_whole_or_absent",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.factor} {self.rating:g}"

    @property
    def triple(self) -> list[float] | None:
        return None if self.truth is None else [getattr(self, part) for part in TRIPLE_PARTS]

    @triple.setter
    def triple(self, parts: Sequence[float] | None) -> None:
        self.truth, self.indeterminacy, self.falsity = parts or (None, None, None)

    def worksheet_key(self) -> int:
        return self.expert.worksheet_id
