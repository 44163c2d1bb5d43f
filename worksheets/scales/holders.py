"""Every place that stores a rating. Whatever is listed in `HOLDERS` is guarded, previewed and converted."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import QuerySet

from analysis.ranking.scale import FACTORS, Factor
from worksheets.actions.models import Action
from worksheets.experts.models import ExpertRating
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet


class StoredRating(NamedTuple):
    record: int
    field: str
    factor: Factor
    rating: float


@dataclass(frozen=True)
class Holder:
    """`fields` gives each rating's factor. None marks a record that is one rating, and names its own `factor`."""

    kind: str
    records: Callable[[Worksheet], QuerySet[Any]]
    fields: dict[str, Factor | None]

    def ratings(self, worksheet: Worksheet) -> Iterator[StoredRating]:
        for field, factor in self.fields.items():
            for record, rating, *own in self._given(worksheet, field).values_list(
                "id", field, *([] if factor else ["factor"])
            ):
                yield StoredRating(record, field, factor or own[0], rating)

    def has_ratings(self, worksheet: Worksheet) -> bool:
        return any(self._given(worksheet, field).exists() for field in self.fields)

    def _given(self, worksheet: Worksheet, field: str) -> QuerySet[Any]:
        return self.records(worksheet).exclude(**{field: None})


HOLDERS = (
    Holder("agreed", lambda sheet: FailureMode.objects.filter(worksheet=sheet), {name: name for name in FACTORS}),
    Holder(
        "expert",
        lambda sheet: ExpertRating.objects.filter(expert__worksheet=sheet).select_related("expert"),
        {"rating": None},
    ),
    Holder("after action", lambda sheet: Action.objects.filter(worksheet=sheet), {name: name for name in FACTORS}),
)


def is_rated(worksheet: Worksheet) -> bool:
    return any(holder.has_ratings(worksheet) for holder in HOLDERS)
