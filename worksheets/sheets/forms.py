from collections.abc import Iterator
from typing import Any

from django import forms

from analysis.documents import Problem
from worksheets.pages import ServiceForm, TextArea, VersionedForm, name_field
from worksheets.sheets.models import MAX_HEADER_FIELDS, Worksheet

SPARE_LINES = 3


class NewWorksheetForm(ServiceForm):
    name = name_field("Worksheet name")


class DetailsForm(VersionedForm):
    name = name_field()
    description = TextArea()
    custom_columns = TextArea(help_text="One name per line. They appear in the worksheet after the standard columns.")

    def __init__(self, data: Any, worksheet: Worksheet) -> None:
        columns = "\n".join(worksheet.custom_columns)
        super().__init__(data, initial=worksheet.values() | {"version": worksheet.version, "custom_columns": columns})
        # A sent form keeps the lines it was drawn with, whatever has been stored since.
        sent = sum(f"field_{line}" in (data or ()) for line in range(MAX_HEADER_FIELDS))
        self.lines = range(sent or min(len(worksheet.header_fields) + SPARE_LINES, MAX_HEADER_FIELDS))
        for line in self.lines:
            self.fields[f"field_{line}"] = name_field(required=False)
            self.fields[f"field_{line}"].widget.attrs["aria-label"] = f"Field {line + 1}"
            self.fields[f"value_{line}"] = TextArea(rows=1)
            self.fields[f"value_{line}"].widget.attrs["aria-label"] = f"Value {line + 1}"
        for line, stored in enumerate(worksheet.header_fields):
            self.initial = {**self.initial, f"field_{line}": stored["name"], f"value_{line}": stored["value"]}

    def header_lines(self) -> Iterator[tuple[forms.BoundField, forms.BoundField]]:
        return ((self[f"field_{line}"], self[f"value_{line}"]) for line in self.lines)

    def changes(self) -> dict[str, Any]:
        entered = self.cleaned_data
        return {
            "name": entered["name"],
            "description": entered["description"],
            "custom_columns": [name for name in entered["custom_columns"].split("\n") if name.strip()],
            "header_fields": [
                {"name": entered[f"field_{line}"], "value": entered[f"value_{line}"]} for line in self._filled_lines()
            ],
        }

    def field_at(self, problem: Problem) -> str | None:
        match problem.place:
            case ("header_fields", int(index), part):
                return f"{'field' if part == 'name' else 'value'}_{self._filled_lines()[index]}"
        return super().field_at(problem)

    def worded(self, problem: Problem) -> str:
        return str(problem).replace("header_fields", "Title block", 1)

    def _filled_lines(self) -> list[int]:
        return [
            line
            for line in self.lines
            if any(self.data.get(f"{part}_{line}", "").strip() for part in ("field", "value"))
        ]
