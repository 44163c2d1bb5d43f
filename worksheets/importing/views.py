from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analysis.documents import parse
from analysis.ranking.scale import FACTORS
from worksheets.access.requests import person
from worksheets.importing.pairs import column_meanings, rating_words
from worksheets.importing.reading import MAX_FILE_BYTES, Choices, ColumnReading, SheetReading
from worksheets.importing.uploads import import_upload
from worksheets.pages import ServiceForm, TextArea, name_field, posted, project_context
from worksheets.projects.models import Project, Role
from worksheets.sheets.models import Worksheet

_MEANINGS = {"rpn": "RPN, checked against the ratings", "custom": "Custom column", "ignored": "Left out"}


class UploadForm(ServiceForm):
    file = forms.FileField(allow_empty_file=True, help_text=f"XLSX, XLS, ODS or CSV, up to {MAX_FILE_BYTES >> 20} MB.")
    name = name_field("Worksheet name", required=False, help_text="The file's name if left empty.")
    sheet = name_field("Sheet", required=False)
    header_row = forms.IntegerField(required=False)
    encoding = name_field("Encoding", required=False, help_text="Of a text file, such as cp1251.")
    scale_minimum = forms.IntegerField(label="Scale minimum", required=False, help_text="0 or 1.")
    scale_maximum = forms.IntegerField(label="Scale maximum", required=False)
    reversed_scale = forms.NullBooleanField(
        required=False,
        widget=forms.Select(choices=[("", "Ask if in doubt"), ("false", "No: 1 is best"), ("true", "Yes: 1 is worst")]),
    )
    reversed_factor = forms.ChoiceField(
        required=False,
        choices=[("", "None"), *((factor, factor.capitalize()) for factor in FACTORS)],
        help_text="If 1 is worst for one factor only.",
    )
    columns = TextArea(rows=2, help_text="One per line, such as F=severity or B=failure mode.")
    rating_words = TextArea(rows=2, help_text="One per line, such as high=8.")

    def choice_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in ("file", "name")]

    def choices(self) -> Choices:
        entered = {field.name: self.cleaned_data[field.name] for field in self.choice_fields()}
        entered["columns"] = column_meanings(entered["columns"].splitlines())
        entered["rating_words"] = rating_words(entered["rating_words"].splitlines())
        if factor := entered.pop("reversed_factor"):
            entered["reversed_factors"] = [factor]
        return parse(Choices, {name: value for name, value in entered.items() if value != ""})


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    Role.EDITOR.require_of(project.role_of(person(request)))
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        with form.showing_refusals():
            sent = form.cleaned_data
            worksheet, reading = import_upload(person(request), project, sent["file"], sent["name"], form.choices())
            request.session["import"] = _outcome(worksheet, reading)
            return redirect("import-outcome", worksheet.pk)
    return render(
        request, "importing/upload.html", project_context(request, project) | {"form": form, "tab": "project"}
    )


def outcome(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    latest = request.session.get("import", {})
    if latest.get("worksheet") != pk:
        return redirect("worksheet", pk)
    context = {"outcome": latest, "worksheet": worksheet, "scale": worksheet.ranking_settings().scale, "tab": "project"}
    return render(request, "importing/outcome.html", project_context(request, worksheet.project) | context)


def _outcome(worksheet: Worksheet, reading: SheetReading) -> dict[str, Any]:
    return {
        "worksheet": worksheet.pk,
        "rows": len(reading.rows),
        "sheet": reading.sheet,
        "header_row": reading.header_row,
        "warnings": reading.warnings,
        "columns": [(column.letter, column.label, _meaning(column)) for column in reading.columns],
    }


def _meaning(column: ColumnReading) -> str:
    meaning = _MEANINGS.get(column.meaning, column.meaning.replace("_", " ").capitalize())
    return f"{meaning}, by {column.expert}" if column.expert else meaning
