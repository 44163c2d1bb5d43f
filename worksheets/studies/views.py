"""The pages that list, make, edit and delete studies."""

from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import OuterRef, Subquery
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.batches import create_one
from worksheets.history.editing import editing, editing_record
from worksheets.jobs.models import Job
from worksheets.pages import ServiceForm, name_field, posted, project_context, refusals_as_messages
from worksheets.projects.deleted import deletion_notice
from worksheets.projects.models import Project
from worksheets.studies import services
from worksheets.studies.editor_api import editor_state
from worksheets.studies.exports import export_document
from worksheets.studies.kinds import KIND_NAMES, kind_named
from worksheets.studies.kinds.kind import StudyKind
from worksheets.studies.models import Study
from worksheets.studies.pages import study_context
from worksheets.studies.upload_form import UploadForm


class NewStudyForm(ServiceForm):
    kind = forms.ChoiceField(
        choices=lambda: [(name, name) for name in NewStudyForm.kinds()],
        initial=KIND_NAMES[0],
    )
    kind.template_name = "studies/kind_choice.html"  # type: ignore[attr-defined]
    name = name_field("Study name")

    @staticmethod
    def kinds() -> dict[str, StudyKind[Any]]:
        return {name: kind for name in KIND_NAMES if (kind := kind_named(name)).starter}


class RenameForm(ServiceForm):
    name = name_field()


def studies(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    form = NewStudyForm(posted(request, "create"))
    if form.is_valid():
        with form.showing_refusals():
            starter = kind_named(form.cleaned_data["kind"]).starter
            assert starter
            return _create(request, pk, form.cleaned_data["name"], starter(), draft=True)

    upload = UploadForm(posted(request, "upload"), request.FILES or None)
    if upload.is_valid():
        with upload.showing_refusals():
            document = upload.document()
            name = document.get("name") or upload.file_name()
            return _create(request, pk, name, document, draft=False)

    latest = Job.with_staleness().filter(study=OuterRef("pk")).order_by("-id")[:1]
    listed = project.studies.filter(deleted_at=None).annotate(
        status=Subquery(latest.values("status")), out_of_date=Subquery(latest.values("out_of_date"))
    )
    context = {
        "studies": listed.defer("document").order_by(Lower("name")),
        "deleted": project.studies.exclude(deleted_at=None).defer("document"),
        "form": form,
        "upload": upload,
    }
    return render(request, "studies/list.html", project_context(request, project) | context)


def editor(request: HttpRequest, pk: int) -> HttpResponse:
    study = Study.find(person(request), pk)
    if not study.study_kind.editor:
        return redirect("study-results", pk)
    state = editor_state(study) | {"document": study.document}
    return render(request, "studies/editor.html", study_context(request, study) | {"state": state})


def details(request: HttpRequest, pk: int) -> HttpResponse:
    study = Study.find(person(request), pk)
    form = RenameForm(posted(request, "rename"), initial={"name": study.name})
    if form.is_valid():
        with form.showing_refusals(), editing_record(person(request), Study, pk) as (edit, current):
            services.update_study(edit, current, current.patched({"name": form.cleaned_data["name"]}))
            return redirect(request.path)

    upload = UploadForm(posted(request, "upload"), request.FILES or None)
    if upload.is_valid():
        with upload.showing_refusals():
            changes = {"document": upload.document(), "draft": False}
            with editing_record(person(request), Study, pk, note="Uploaded a document") as (edit, current):
                services.update_study(edit, current, current.patched(changes))
            return redirect("study", pk)
    return render(request, "studies/details.html", study_context(request, study) | {"form": form, "upload": upload})


def document_file(request: HttpRequest, pk: int) -> HttpResponse:
    study = Study.find(person(request), pk)
    with refusals_as_messages(request):
        return export_document(study, request.GET.get("type", "json"))
    return redirect("study-details", pk)


@require_POST
def study_delete(request: HttpRequest, pk: int) -> HttpResponse:
    with editing_record(person(request), Study, pk) as (edit, study):
        services.delete_study(edit, study)
    messages.success(request, deletion_notice(study))
    return redirect("studies", study.project_id)


@require_POST
def study_restore(request: HttpRequest, pk: int) -> HttpResponse:
    if not (project := Project.visible_to(person(request)).filter(studies__in=Study.objects.filter(pk=pk)).first()):
        raise Study.not_found(pk)
    with editing(person(request), project.pk) as edit:
        services.restore_study(edit, pk)
    return redirect("study", pk)


def _create(request: HttpRequest, project_id: int, name: object, document: object, *, draft: bool) -> HttpResponse:
    values = {"project": project_id, "name": name, "document": document, "draft": draft}
    with editing(person(request), project_id) as edit:
        return redirect("study", create_one(partial(services.create_studies, edit), values).pk)
