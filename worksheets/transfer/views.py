from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analysis.documents import parse
from worksheets.access.requests import person
from worksheets.assets.choosing import ComponentField, parent_field
from worksheets.assets.tree import Tree
from worksheets.models import Component, Project, Worksheet
from worksheets.pages import ServiceForm, name_field, posted, project_context, refusals_as_messages, worksheet_context
from worksheets.projects.models import Role
from worksheets.transfer.copying import BranchCopy, WorksheetCopy, copy_branch, copy_worksheet
from worksheets.transfer.project_file import MAX_FILE_BYTES, project_download, read_project


class ImportForm(ServiceForm):
    file = forms.FileField(
        label="Project file",
        help_text=f"JSON, up to {MAX_FILE_BYTES >> 20} MB, as downloaded from a project's list of worksheets.",
        widget=forms.FileInput({"accept": ".json,.gz"}),
    )
    new_name = name_field(required=False, help_text="Leave it empty to keep the name in the file.")


class CopyForm(ServiceForm):
    name = name_field("Name of the copy")
    ratings = forms.BooleanField(label="Copy the ratings, agreed and the experts'", required=False, initial=True)
    actions = forms.BooleanField(label="Copy the actions, with their status and dates", required=False)

    def __init__(self, data: Any, original: Worksheet | Component, **choices: forms.Field) -> None:
        super().__init__(data, initial={"name": f"Copy of {original}"})
        self.fields |= choices
        self.order_fields(["name", *choices])


def project_export(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    with refusals_as_messages(request):
        return project_download(project)
    return redirect("project", pk)


def project_import(request: HttpRequest) -> HttpResponse:
    form = ImportForm(posted(request), request.FILES if request.method == "POST" else None)
    if form.is_valid():
        with form.showing_refusals():
            content = form.cleaned_data["file"].read(MAX_FILE_BYTES + 1)
            project = read_project(person(request), content, form.cleaned_data["new_name"])
            messages.success(request, "The project was imported. You are its only member so far.")
            return redirect("project", project.pk)
    return render(request, "transfer/import.html", {"form": form})


def worksheet_copy(request: HttpRequest, pk: int) -> HttpResponse:
    user = person(request)
    worksheet = Worksheet.find(user, pk)
    writable = Project.live().filter(memberships__user=user, memberships__role__in=[Role.EDITOR, Role.OWNER])
    tree = Tree(worksheet.project_id)
    used = worksheet.failure_modes.order_by().values_list("component", flat=True).distinct()
    branches = {key for component in used for key in tree.ancestry(component)}
    project = forms.TypedChoiceField(
        label="Into the project",
        choices=list(writable.order_by("name").values_list("id", "name")),
        initial=worksheet.project_id,
        coerce=int,
        empty_value=None,
        required=False,
    )
    component = ComponentField(worksheet.project_id, tree, branches, label="Rows of", blank="Every component")
    form = CopyForm(posted(request), worksheet, project=project, component=component)
    if form.is_valid():
        with form.showing_refusals():
            return redirect("worksheet", copy_worksheet(user, pk, parse(WorksheetCopy, form.cleaned_data)).pk)
    context = {"form": form, "has_target": writable.exists(), "tab": "worksheet-revisions"}
    return render(request, "transfer/copy_worksheet.html", worksheet_context(request, worksheet) | context)


def branch_copy(request: HttpRequest, pk: int) -> HttpResponse:
    user = person(request)
    component = Component.find(user, pk)
    Role.EDITOR.require_of(component.project.role_of(user))
    form = CopyForm(posted(request), component, parent=parent_field(component, Tree(component.project_id)))
    if form.is_valid():
        with form.showing_refusals():
            copy = copy_branch(user, pk, parse(BranchCopy, form.cleaned_data))
            messages.success(request, f"“{copy}” was made. Its rows are at the end of their worksheets.")
            return redirect("components", component.project_id)
    context = {"form": form, "component": component, "tab": "components"}
    return render(request, "transfer/copy_branch.html", project_context(request, component.project) | context)
