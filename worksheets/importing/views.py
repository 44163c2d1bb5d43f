"""Upload, preview, outcome. A large file passes through a job's page on its way to each."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from analysis.documents import decode_json, invalid, parse
from worksheets.access.requests import person
from worksheets.errors import Stale
from worksheets.importing.forms import PreviewForm, UploadForm, in_page_words, meaning_name, order_of
from worksheets.importing.orders import Findings, Order
from worksheets.importing.reading.capped import read_capped
from worksheets.importing.uploads import carry_out, find_import, is_large, queue_import, received, undo_import
from worksheets.jobs.files import StoredFile
from worksheets.jobs.models import Job
from worksheets.jobs.views import find_job, progress_of
from worksheets.pages import posted, project_context, refusals_as_messages
from worksheets.projects.models import Project, Role
from worksheets.sheets.models import Worksheet

_FIRST_LOOK = Order(dry_run=True, worksheet="origin")


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    Role.EDITOR.require_of(project.role_of(person(request)))
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        with form.showing_refusals():
            file = received(person(request), project, form.cleaned_data["file"])
            file.save()
            return redirect("import-preview", file.pk)
    return _page(request, "upload", project, form=form)


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    if not (file := _own_upload(request, pk)):
        messages.info(request, "That upload has been imported or discarded.")
        return redirect("projects")
    Role.EDITOR.require_of(file.project.role_of(person(request)))
    if "discard" in request.POST:
        file.delete()
        return redirect("project", file.project_id)
    order = _FIRST_LOOK
    with refusals_as_messages(request):
        if request.method == "POST":
            shown = parse(Order, decode_json(request.POST.get("shown", "").encode()))
            order = shown.model_copy(update={"dry_run": True})  # What stays on show if the entries are refused.
            order = order_of(request.POST, shown)
            if "import" in request.POST:
                _require_seen(order, shown)
                return _import(request, file, order)
    if is_large(file):
        return redirect("import-job", queue_import(file, order).pk)
    return _preview(request, file, order, carry_out(file, order, read_capped(bytes(file.content), order.choices)))


def job(request: HttpRequest, pk: int) -> HttpResponse:
    found = find_job(request, pk)
    if found.work != "import":
        raise Job.not_found(pk)
    order, file = parse(Order, found.input["order"]), _own_upload(request, found.input["file"])
    if found.status == Job.Status.SUCCEEDED and not order.dry_run:
        return _outcome(request, found.project, Findings.model_validate(found.result))
    if found.status == Job.Status.SUCCEEDED and file:
        return _preview(request, file, order, Findings.model_validate(found.result))
    progress = progress_of(found) if found.is_active else None
    return _page(request, "job", found.project, job=found, progress=progress, order=order, file=file)


def outcome(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    latest = request.session.get("import", {})
    if latest.get("worksheet_id") != pk:
        return redirect("worksheet", pk)
    return _outcome(request, worksheet.project, Findings.model_validate(latest))


@require_POST
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    change_set = find_import(person(request), pk)
    with refusals_as_messages(request):
        undo_import(person(request), change_set)
        messages.success(request, "The import has been undone.")
    return redirect("project", change_set.project_id)


def _own_upload(request: HttpRequest, pk: int) -> StoredFile | None:
    return StoredFile.visible_to(person(request)).filter(user=person(request), pk=pk).first()


def _require_seen(order: Order, shown: Order) -> None:
    """The name and the way out of a conflict may be given at the last moment. Nothing else is imported unseen."""
    if order.model_copy(update={"name": shown.name, "conflicts": shown.conflicts}) != shown:
        raise invalid("Nothing was imported yet, because you changed a choice. Check the new preview, then import.")


def _import(request: HttpRequest, file: StoredFile, order: Order) -> HttpResponse:
    # With no token the preview showed a new worksheet.
    token = request.POST.get("token", "")[:64]
    order = order.model_copy(update={"dry_run": False, "expected": token, "worksheet": "origin" if token else None})
    if is_large(file):
        return redirect("import-job", queue_import(file, order).pk)
    try:
        findings = carry_out(file, order, read_capped(bytes(file.content), order.choices))
    except Stale as error:
        raise invalid(str(error)) from None
    if findings.update:
        findings.update.differences = []
    request.session["import"] = findings.model_dump(mode="json")
    return redirect("import-outcome", findings.worksheet_id)


def _preview(request: HttpRequest, file: StoredFile, order: Order, findings: Findings) -> HttpResponse:
    if findings.problems and not findings.layout.is_table and order == _FIRST_LOOK:
        file.delete()
        return _page(request, "upload", file.project, form=UploadForm(), problems=findings.problems)
    form, shown = PreviewForm(order, findings), order.model_dump_json()
    return _page(
        request, "preview", file.project, file=file, order=order, shown=shown, found=in_page_words(findings), form=form
    )


def _outcome(request: HttpRequest, project: Project, findings: Findings) -> HttpResponse:
    columns = [(column, meaning_name(column)) for column in findings.layout.columns]
    exists = Worksheet.live().filter(pk=findings.worksheet_id or 0).exists()
    return _page(request, "outcome", project, found=in_page_words(findings), columns=columns, exists=exists)


def _page(request: HttpRequest, name: str, project: Project, **context: object) -> HttpResponse:
    return render(request, f"importing/{name}.html", project_context(request, project) | {"tab": "project"} | context)
