from collections.abc import Mapping

from django import forms

from analysis.ranking.scale import FACTORS
from worksheets.actions.models import Action, Status
from worksheets.merging_forms import MergingForm, ParsedField
from worksheets.pages import TextArea, name_field
from worksheets.scales.plans import rescaled_since
from worksheets.typed_numbers import typed_number


def _day(label: str) -> ParsedField:
    return ParsedField(label=label, widget=forms.DateInput({"type": "date", "max": "9999-12-31"}))


def _rating(factor: str) -> ParsedField:
    box = {"class": "part-rating", "autocomplete": "off", "aria-label": f"{factor.capitalize()} after action"}
    return ParsedField(typed_number, widget=forms.TextInput(box | {"data-factor": factor}))


class ActionForm(MergingForm):
    description = TextArea(label="What is to be done")
    owner = name_field(
        "Owner",
        required=False,
        widget=forms.TextInput({"list": "owners", "autocomplete": "off"}),
        help_text="A member, or any other name.",
    )
    due = _day("Due")
    status = forms.ChoiceField(choices=Status.choices)
    action_taken = TextArea()
    completed = _day("Completed")
    severity = _rating("severity")
    occurrence = _rating("occurrence")
    detection = _rating("detection")

    def __init__(self, action: Action, data: Mapping[str, str] | None = None) -> None:
        super().__init__(action, data)
        self.action = action
        self.settings = action.worksheet.ranking_settings()
        self.opened_at = (data or {}).get("change", "")

    def ratings(self) -> list[forms.BoundField]:
        return [self[factor] for factor in self.settings.factors]

    def clean(self) -> None:
        super().clean()
        if self.action.pk is None and not any(self.data[name].strip() for name in ("description", "action_taken")):
            self.add_error("description", "Say what is to be done.")
        has_ratings = any(self.typed.get(factor, "").strip() for factor in FACTORS)
        seen = int(self.opened_at) if self.opened_at.isdecimal() and len(self.opened_at) < 18 else 0
        if has_ratings and rescaled_since(self.action.worksheet, seen):
            title = self.settings.scale.title
            self.add_error(None, f"The scale has changed to {title}. Check your ratings against it, and save again.")
