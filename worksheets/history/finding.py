"""Finding changes, with the filters that the pages and the API share."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.apps import apps
from django.db.models import Exists, OuterRef, Q, QuerySet, TextField
from django.db.models.functions import Cast, Coalesce

from analysis.documents import MAX_NAME_LENGTH, InvalidInput, Problem
from worksheets.history.models import Change, ChangeSet
from worksheets.records import Record
from worksheets.rows.models import FailureMode

RECORDS = {model.kind(): model for model in apps.get_models() if issubclass(model, Record)}
CELLS = [name for name in FailureMode.form.model_fields if name not in ("worksheet", "position", "custom")]
_DATE = forms.DateInput({"type": "date"})


def _choice(label: str, choices: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", "Any"), *choices.items()])


def in_words(name: str) -> str:
    return name.replace("_", " ").capitalize()


def belongings() -> dict[type[Record], str]:
    """The kinds of record that go when their row goes, each with the value that names the row."""
    return {
        relation.related_model: relation.field.name  # type: ignore[misc]
        for relation in FailureMode._meta.related_objects
        if relation.related_model in RECORDS.values()
    }


@dataclass(frozen=True)
class Found:
    """`changes` counts only within `change_sets`, which are those with at least one, the newest first."""

    change_sets: QuerySet[ChangeSet]
    changes: QuerySet[Change]


class HistoryFilter(forms.Form):
    user = forms.CharField(label="Who", required=False, max_length=MAX_NAME_LENGTH)
    since = forms.DateField(label="From", required=False, widget=_DATE, input_formats=["%Y-%m-%d"])
    until = forms.DateField(label="To", required=False, widget=_DATE, input_formats=["%Y-%m-%d"])
    kind = _choice("What", {kind: in_words(kind) for kind in sorted(RECORDS)})
    action = _choice("Change", {"created": "Added", "updated": "Changed", "deleted": "Deleted", "restored": "Restored"})
    field = _choice("Edited column", {name: in_words(name) for name in CELLS} | {"custom": "A custom column"})

    def find(self, project_id: int, worksheet_id: int | None = None) -> Found:
        if not self.is_valid():
            raise InvalidInput(Problem((name,), str(errors[0])) for name, errors in self.errors.items())
        given = {name: value for name, value in self.cleaned_data.items() if value}
        lookups = {"user": "user__username__iexact", "since": "made_at__date__gte", "until": "made_at__date__lte"}
        change_sets = ChangeSet.objects.filter(
            project=project_id, **{lookups[name]: value for name, value in given.items() if name in lookups}
        )
        changes = Change.objects.filter(worksheet_id=worksheet_id) if worksheet_id else Change.objects.all()
        # As expressions, or SQLite would search every change of that kind again for each change set.
        for name in given.keys() & {"kind", "action"}:
            changes = changes.alias(**{f"its_{name}": Cast(name, TextField())}).filter(**{f"its_{name}": given[name]})
        if "field" in given:
            changes = _holding(changes.filter(action=Change.Action.UPDATED), f'"{given["field"]}":')
        matching = change_sets.filter(Exists(changes.filter(change_set=OuterRef("pk"))))
        return Found(matching.select_related("user").order_by("-number"), changes.order_by("id"))


def changes_around(worksheet_id: int, row_id: int) -> QuerySet[Change]:
    """Those of the row's ratings, actions and so on, deleted ones included."""
    own = Q(pk=None)
    for model, name in belongings().items():
        kind = Change.objects.filter(Q(worksheet_id=worksheet_id) | Q(worksheet_id=None), kind=model.kind())
        made = _holding(kind.exclude(action=Change.Action.UPDATED), f'"{name}":{row_id},')
        own |= Q(kind=model.kind(), record_id__in=set(made.values_list("record_id", flat=True)))
    return Change.objects.filter(own)


def _holding(changes: QuerySet[Change], text: str) -> Any:
    """Users' text cannot pass for a key: inside a JSON string, a quote has a backslash before it."""
    values = Coalesce(Cast("new", TextField()), Cast("old", TextField()))
    return changes.alias(text=values).filter(text__contains=text)
