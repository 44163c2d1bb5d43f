"""A form field for decimals. It is a text box, because a browser's number box drops a comma and turns 0,5 into 5."""

from typing import Any

from django import forms

from analysis.documents import InvalidInput, not_a_number
from worksheets.typed_numbers import number_text, typed_figure


class NumberField(forms.Field):
    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: str | None) -> float | None:
        if not (value and value.strip()):
            return None
        try:
            number = typed_figure(value)
        except InvalidInput as error:
            raise forms.ValidationError(str(error)) from None
        if isinstance(number, str):
            raise forms.ValidationError(not_a_number(number))
        return number

    def prepare_value(self, value: Any) -> Any:
        return number_text(value) if isinstance(value, float) else value
