"""Uploading an asset register in the browser: a preview first, then the change."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analysis.documents import InvalidInput, invalid, parse
from worksheets.access.requests import person
from worksheets.importing.reading import Choices
from worksheets.importing.uploads import received
from worksheets.jobs.files import StoredFile
from worksheets.pages import name_field, posted, project_context
from worksheets.projects.models import Project, Role
from worksheets.register.files import upsert_file
from worksheets.register.upserting import COMPONENTS

SHOWN_ITEMS = 100
# Marks the stored files that wait for this page's second step.
_WAITING = "application/x-asset-register"


class RegisterForm(forms.Form):
    file = forms.FileField(label="Spreadsheet", required=False, help_text="CSV, XLSX, XLS or ODS.")
    sheet = name_field("Sheet", required=False, help_text="Only needed where several sheets hold a register.")
    upload = forms.IntegerField(required=False, widget=forms.HiddenInput)


def register(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    Role.EDITOR.require_of(project.role_of(person(request)))
    form = RegisterForm(posted(request), request.FILES or None)
    context = project_context(request, project) | {"form": form, "tab": "components"}
    if form.is_valid():
        try:
            if form.cleaned_data["upload"] is not None:
                return _apply(request, project, form.cleaned_data)
            context |= _preview(request, project, form.cleaned_data)
        except InvalidInput as error:
            context["problems"] = [problem.message for problem in error.problems]
    return render(request, "register/upload.html", context)


def _upsert(request: HttpRequest, file: StoredFile, sheet: str, *, dry_run: bool) -> dict[str, Any]:
    choices = parse(Choices, {"sheet": sheet or None})
    return upsert_file(person(request), COMPONENTS, file.project_id, bytes(file.content), choices, dry_run=dry_run)


def _preview(request: HttpRequest, project: Project, sent: dict[str, Any]) -> dict[str, Any]:
    if not sent["file"]:
        raise invalid("Choose a file.")
    file = received(person(request), project, sent["file"])
    report = _upsert(request, file, sent["sheet"], dry_run=True)
    changes = [item for outcome in ("updated", "created") for item in report["items"] if item["outcome"] == outcome]
    if changes:
        file.content_type = _WAITING
        file.save()
    shown = [
        item | {"fields": [name.removesuffix("_external_id") for name in item["fields"]]}
        for item in changes[:SHOWN_ITEMS]
    ]
    return {"report": report, "file": file, "sheet": sent["sheet"], "shown": shown, "more": len(changes) - len(shown)}


def _apply(request: HttpRequest, project: Project, sent: dict[str, Any]) -> HttpResponse:
    waiting = project.files.filter(user=person(request), content_type=_WAITING)
    if not (file := waiting.filter(pk=sent["upload"]).first()):
        raise invalid("This upload has been applied already, or discarded. Choose the file again.")
    report = _upsert(request, file, sent["sheet"], dry_run=False)
    file.delete()
    counts = ", ".join(f"{report[outcome]:,} {outcome}" for outcome in ("created", "updated", "unchanged"))
    messages.success(request, f"The register is stored: {counts}.")
    return redirect("components", project.pk)
