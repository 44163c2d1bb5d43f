"""Changes in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.utils.text import Truncator

from worksheets.history.finding import RECORDS
from worksheets.history.models import Change
from worksheets.models import Component, Expert, ExpertRating, FailureMode, Membership, RatingScale, User
from worksheets.records import Record
from worksheets.revisions.models import Revision
from worksheets.sheets.models import Worksheet

_REFERENCES: dict[str, Any] = {
    "component": Component,
    "parent": Component,
    "expert": Expert,
    "user": User,
    "rating_scale": RatingScale,
}
MAX_DIFFERENCES = 30
_VERBS = {"created": "Added", "updated": "Changed", "deleted": "Deleted", "restored": "Restored"}


@dataclass(frozen=True)
class Description:
    headline: str
    differences: list[tuple[str, str, str]]
    row: int | None = None  # The row whose history it leads to.


class Describer:
    """Remembers the records it has looked up, since neighbouring changes mostly name the same ones."""

    def __init__(self) -> None:
        self._found: dict[tuple[Any, int], Any] = {}

    def describe(self, change: Change) -> Description:
        model = RECORDS[change.kind]
        differences = []
        if change.action == Change.Action.UPDATED:
            current = self._record(model, change.record_id)
            values = current.values() if current else {}
            differences = list(islice(self._differences("", change.old, change.new), MAX_DIFFERENCES))
        else:
            values = change.new or change.old or {}
        if model is Revision:
            verb = "Froze" if change.action == Change.Action.CREATED else "Approved"
            return Description(f"{verb} revision {values['number']}", [])
        row = self._record(model, change.record_id) if model is FailureMode else None
        leads_to = row.pk if row and self._record(Worksheet, row.worksheet_id).deleted_at is None else None
        return Description(f"{_VERBS[change.action]} {self._subject(model, values)}", differences, leads_to)

    def _subject(self, model: type[Record], values: dict[str, Any]) -> str:
        if not values:
            return f"a {model.noun()} that has since been deleted"
        if model is ExpertRating:
            expert, row = self._name(Expert, values["expert"]), self._name(FailureMode, values["failure_mode"])
            return f"the {values['factor']} rating by {expert} of {row}"
        name = self._name(User, values["user"]) if model is Membership else _shown(str(model.of(values)))
        return f"the {model.noun()} {name}"

    def _differences(self, field: str, old: Any, new: Any) -> Iterator[tuple[str, str, str]]:
        if isinstance(old, dict) and isinstance(new, dict):
            for key in old | new:
                yield from self._differences(f"{field} › {key}" if field else key, old.get(key), new.get(key))
        elif old != new:
            before, after = (
                self._name(_REFERENCES[field], value) if field in _REFERENCES and value else _shown(value)
                for value in (old, new)
            )
            yield field[:1].upper() + field[1:].replace("_", " "), before, after

    def _name(self, model: Any, record_id: int) -> str:
        record = self._record(model, record_id)
        return _shown(str(record)) if record else "(since deleted)"

    def _record(self, model: Any, record_id: int) -> Any:
        if (model, record_id) not in self._found:
            self._found[model, record_id] = model.objects.filter(pk=record_id).first()
        return self._found[model, record_id]


def _shown(value: Any) -> str:
    match value:
        case None | "" | []:
            return "(none)"
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return f"{value:g}"
        case dict():
            return f"({_shown(list(value.values()))})"
        case list():
            return Truncator(", ".join(map(_shown, value))).chars(300)
    return f"“{Truncator(value).chars(300)}”"
