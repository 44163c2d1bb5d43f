from collections.abc import Mapping
from functools import partial
from typing import Any

from django import forms

from analysis.documents import InvalidInput
from worksheets.batches import create_one
from worksheets.experts.entries import AgreedEntry, Entry, ExpertEntry
from worksheets.experts.models import Expert
from worksheets.experts.services import create_experts
from worksheets.history.editing import Edit
from worksheets.pages import VersionedForm, name_field
from worksheets.rows.models import FailureMode
from worksheets.scales.plans import rescaled_since
from worksheets.typed_numbers import typed_number


class ExpertForm(VersionedForm):
    name = name_field()
    weight = forms.CharField(
        initial="1",
        max_length=30,
        widget=forms.TextInput({"inputmode": "decimal"}),
        help_text="An expert of weight 2 counts twice as much as one of weight 1.",
    )

    def values(self) -> dict[str, Any]:
        return {"name": self.cleaned_data["name"], "weight": typed_number(self.cleaned_data["weight"])}


class RowRatings:
    """All the ratings of one row, and a line for a further expert."""

    def __init__(self, row: FailureMode, data: Mapping[str, str] | None = None) -> None:
        self.row = row
        factors = row.worksheet.ranking_settings().factors
        given = {(rating.expert_id, rating.factor): rating for rating in row.expert_ratings.all()}

        def line(expert: Expert) -> list[ExpertEntry]:
            return [ExpertEntry(row, expert, factor, given.get((expert.pk, factor)), data) for factor in factors]

        self.lines = [(expert, line(expert)) for expert in row.worksheet.experts.all()]
        self.agreed = [AgreedEntry(row, factor, data) for factor in factors]
        self.newcomer = Expert(name=(data or {}).get("new-name", "").strip())
        self.new_line = line(self.newcomer)
        self.errors = self._without_a_place(data or {})
        seen = (data or {}).get("change", "")
        if seen.isdecimal() and len(seen) < 18 and rescaled_since(row.worksheet, int(seen)):
            title = row.worksheet.ranking_settings().scale.title
            self.errors.append(f"The scale has changed to {title}. Check your entries against it, and save again.")

    @property
    def entries(self) -> list[Entry[Edit]]:
        return [*self.agreed, *(entry for _, line in self.lines for entry in line), *self.new_line]

    def save(self, edit: Edit) -> bool:
        """False if anything was refused. The caller must then undo the edit."""
        entries = self.entries
        if not self._add_newcomer(edit):
            entries = [entry for entry in entries if entry not in self.new_line]
        for entry in entries:
            entry.save(edit)
            self.errors += entry.errors
        return not self.errors

    def _add_newcomer(self, edit: Edit) -> bool:
        if not (self.newcomer.name or any(entry.changed for entry in self.new_line)):
            return False
        values = {"worksheet": self.row.worksheet_id, "name": self.newcomer.name}
        try:
            self.newcomer.pk = create_one(partial(create_experts, edit), values).pk
        except InvalidInput as error:
            self.errors.append(f"The new expert’s name: {error.problems[0].message}")
            return False
        return True

    def _without_a_place(self, data: Mapping[str, str]) -> list[str]:
        """Ratings that were typed for an expert or a factor that has gone since the page was opened."""
        gone = {name.removesuffix("-seen") for name in data if name.endswith("-seen")}
        gone -= {entry.prefix for entry in self.entries}
        typed = {prefix: data.get(f"{prefix}-rating", "") for prefix in sorted(gone)}
        return [
            f"The {prefix.rpartition('-')[2]} rating {text} cannot be kept: its expert or factor has been removed."
            for prefix, text in typed.items()
            if text and text != data[f"{prefix}-seen"].partition("|")[0]
        ]
