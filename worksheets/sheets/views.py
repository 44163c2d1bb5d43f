from functools import partial

from django.contrib import messages
from django.db.models import Count
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.batches import create_one
from worksheets.history.editing import editing, editing_record
from worksheets.pages import posted, project_context, worksheet_context
from worksheets.projects.deleted import deletion_notice
from worksheets.projects.models import Project
from worksheets.sheets import services
from worksheets.sheets.forms import DetailsForm, NewWorksheetForm
from worksheets.sheets.models import Worksheet


def worksheets(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    form = NewWorksheetForm(posted(request))
    if form.is_valid():
        with form.showing_refusals(), editing(person(request), pk) as edit:
            worksheet = create_one(partial(services.create_worksheets, edit), form.cleaned_data | {"project": pk})
            return redirect("worksheet", worksheet.pk)
    listed = project.worksheets.filter(deleted_at=None).annotate(row_count=Count("failure_modes"))
    context = {"worksheets": listed.order_by(Lower("name")), "deleted": project.worksheets.exclude(deleted_at=None)}
    return render(request, "projects/project.html", project_context(request, project) | context | {"form": form})


def details(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    form = DetailsForm(posted(request), worksheet)
    if form.is_valid():
        with form.showing_refusals():
            with editing_record(person(request), Worksheet, pk, form.cleaned_data["version"]) as (edit, current):
                services.update_worksheet(edit, current, current.patched(form.changes()))
            messages.success(request, "Saved.")
            return redirect(request.path)
    return render(request, "sheets/details.html", worksheet_context(request, worksheet) | {"form": form})


@require_POST
def worksheet_delete(request: HttpRequest, pk: int) -> HttpResponse:
    with editing_record(person(request), Worksheet, pk) as (edit, worksheet):
        services.delete_worksheet(edit, worksheet)
    messages.success(request, deletion_notice(worksheet))
    return redirect("project", worksheet.project_id)


@require_POST
def worksheet_restore(request: HttpRequest, pk: int) -> HttpResponse:
    if not (
        project := Project.visible_to(person(request)).filter(worksheets__in=Worksheet.objects.filter(pk=pk)).first()
    ):
        raise Worksheet.not_found(pk)
    with editing(person(request), project.pk) as edit:
        services.restore_worksheet(edit, pk)
    return redirect("worksheet", pk)
