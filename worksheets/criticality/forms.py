from collections.abc import Mapping

from django import forms
from django.http import HttpRequest

from analysis.ranking.criticality import CATEGORIES
from worksheets.access.requests import person
from worksheets.history.editing import editing_record
from worksheets.merging_forms import MergingForm, ParsedField
from worksheets.pages import TextArea
from worksheets.rows.models import FailureMode
from worksheets.rows.services import update_row
from worksheets.typed_numbers import typed_figure


def _figure(label: str, help_text: str) -> ParsedField:
    return ParsedField(typed_figure, label=label, help_text=help_text, widget=forms.TextInput({"autocomplete": "off"}))


class CriticalityForm(MergingForm):
    severity_category = forms.ChoiceField(
        required=False, choices=[("", "None yet"), *((key, f"{key} {name}") for key, name in CATEGORIES.items())]
    )
    failure_rate = _figure("Failure rate λp", "Of the item, per hour, such as 7.2e-6.")
    mode_ratio = _figure("Failure mode ratio α", "Share of the item’s failures, 0 to 1.")
    effect_probability = _figure("Effect probability β", "Chance of the effect, 0 to 1.")
    operating_time = _figure("Operating time t", "In hours.")
    mission_phase = TextArea(rows=2)
    local_effect = TextArea(rows=2)
    next_higher_effect = TextArea(rows=2)
    compensating_provisions = TextArea(rows=2, label="Provisions", help_text="That compensate for the failure.")
    rate_source = TextArea(rows=2, label="Source of the rate")
    remarks = TextArea(rows=2)

    def __init__(self, row: FailureMode, data: Mapping[str, str] | None = None) -> None:
        super().__init__(row, data)
        self.is_used = any(self.stored.values())

    def lines(self) -> list[list[forms.BoundField]]:
        return [[field for field in self if isinstance(field.field, TextArea) == is_text] for is_text in (False, True)]


def save_figures(request: HttpRequest, row_id: int) -> CriticalityForm | None:
    """For the row's page. Returns the form if it was refused."""
    with editing_record(person(request), FailureMode, row_id) as (edit, row):
        form = CriticalityForm(row, request.POST.dict())
        return None if form.save(edit, update_row) else form
