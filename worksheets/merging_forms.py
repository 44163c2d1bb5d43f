"""Forms that write only the fields that were changed, so that two people's edits to one record both stay."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.db import transaction

from analysis.documents import InvalidInput
from worksheets.charts.text import shorten
from worksheets.history.editing import Edit
from worksheets.pages import ServiceForm
from worksheets.records import Record
from worksheets.typed_numbers import number_text


class MergingForm(ServiceForm):
    """Its fields are named as the record's values. To save, make it from a record that was read within the edit."""

    def __init__(self, record: Record, data: Mapping[str, str] | None = None) -> None:
        values = record.values()
        self.record = record
        self.stored = {name: _text(values[name]) for name in self.base_fields}
        self.seen = self.stored | _texts_in((data or {}).get("seen", ""))
        given = {name: text for name, text in (data or {}).items() if name in self.stored}
        self.typed = {name: text for name, text in given.items() if _plain(text) != _plain(self.seen[name])}
        # After a refusal, the fields that were left alone show what is stored by then.
        super().__init__(None if data is None else self.stored | self.typed, initial=self.stored)

    @property
    def shown(self) -> str:
        """For the hidden field `seen`."""
        return json.dumps(self.stored)

    def clean(self) -> None:
        for name in self.typed.keys() & self.fields.keys():
            if _plain(self.stored[name]) not in (_plain(self.seen[name]), _plain(self.typed[name])):
                theirs = f"changed this to “{shorten(self.stored[name], 300)}”" if self.stored[name] else "cleared this"
                self.add_error(name, f"Someone else {theirs} after you opened the page. Save again to keep yours.")

    def save(self, edit: Edit, service: Callable[[Edit, Any, dict[str, Any]], object]) -> bool:
        """False if anything was refused, and then nothing is written."""
        if self.is_valid():
            changes = {name: self.cleaned_data[name] for name in self.typed if name in self.fields}
            with self.showing_refusals(), transaction.atomic():
                service(edit, self.record, self.record.values() | changes)
        return not self.errors


class ParsedField(forms.CharField):
    """Blank stands for no value."""

    def __init__(self, parser: Callable[[str], Any] = str, **options: Any) -> None:
        super().__init__(required=False, max_length=200, **options)
        self.parser = parser

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.parser(text) if text else None
        except InvalidInput as error:
            raise forms.ValidationError(error.problems[0].message) from None


def _text(value: Any) -> str:
    return value if isinstance(value, str) else number_text(value)


def _plain(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").strip()


def _texts_in(source: str) -> dict[str, str]:
    try:
        found = json.loads(source)
    except (ValueError, RecursionError):
        return {}
    return {name: text for name, text in found.items() if isinstance(text, str)} if isinstance(found, dict) else {}
