from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.history.editing import editing
from worksheets.jobs.models import Job
from worksheets.jobs.views import find_job, progress_of
from worksheets.pages import posted, project_context, refusals_as_messages
from worksheets.projects.models import Project
from worksheets.reports.exporting import WORK, Order, export
from worksheets.reports.logos import MAX_LOGO_BYTES, remove_logo, set_logo
from worksheets.reports.models import Logo
from worksheets.reports.options import query_options
from worksheets.reports.page_form import ReportForm
from worksheets.revisions.models import Revision
from worksheets.revisions.services import find_revision
from worksheets.sheets.models import Worksheet

_JOBS_LISTED = 5


def worksheet_page(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    number = request.GET.get("revision")
    with refusals_as_messages(request):
        return _page(
            request, worksheet.project, worksheet, find_revision(worksheet, number, "revision") if number else None
        )
    return redirect("worksheet-revisions", pk)


def project_page(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, Project.find(person(request), pk), None)


def worksheet_download(request: HttpRequest, pk: int) -> HttpResponse:
    """The export route for a link: a large file leads to its job's page."""
    worksheet = Worksheet.find(person(request), pk)
    with refusals_as_messages(request):
        return _reply(Order(person(request), worksheet.project, worksheet, query_options(dict(request.GET.lists()))))
    return redirect("worksheet-report", pk)


@require_POST
def logo(request: HttpRequest, pk: int) -> HttpResponse:
    upload = request.FILES.get("logo")
    content = upload.read(MAX_LOGO_BYTES + 1) if upload else b""
    with refusals_as_messages(request), editing(person(request), pk) as edit:
        if "remove" in request.POST:
            remove_logo(edit)
        else:
            set_logo(edit, content)
        messages.success(request, "The logo was removed." if "remove" in request.POST else "The logo was saved.")
    back = request.POST.get("worksheet", "")
    return redirect("worksheet-report", back) if back.isascii() and back.isdecimal() else redirect("project-report", pk)


def job_page(request: HttpRequest, pk: int) -> HttpResponse:
    job = find_job(request, pk)
    if job.work != WORK:
        raise Job.not_found(pk)
    worksheet = Worksheet.live().filter(pk=job.input["worksheet"]).first()
    context = {"job": job, "progress": job.is_active and progress_of(job), "has_file": job.files.exists()}
    return render(request, "reports/job.html", _context(request, job.project, worksheet) | context)


def _page(
    request: HttpRequest, project: Project, worksheet: Worksheet | None, revision: Revision | None = None
) -> HttpResponse:
    form = ReportForm(posted(request), project, worksheet, revision)
    if form.is_valid():
        with form.showing_refusals():
            return _reply(Order(person(request), project, worksheet, form.options()))
    own = project.jobs.filter(work=WORK, user=person(request)).defer("shared", "result").order_by("-id")[:50]
    context = {
        "form": form,
        "has_logo": Logo.objects.filter(project=project).exists(),
        "logo_limit": MAX_LOGO_BYTES // 2**20,
        "jobs": [job for job in own if job.input["worksheet"] == (worksheet and worksheet.pk)][:_JOBS_LISTED],
    }
    return render(request, "reports/report.html", _context(request, project, worksheet) | context)


def _context(request: HttpRequest, project: Project, worksheet: Worksheet | None) -> dict[str, object]:
    frame, tab = ("sheets/base.html", "worksheet-report") if worksheet else ("projects/base.html", "project-report")
    owner = worksheet or project
    return project_context(request, project) | {"worksheet": worksheet, "frame": frame, "tab": tab, "owner": owner}


def _reply(order: Order) -> HttpResponse:
    made = export(order)
    return redirect("report-job", made.pk) if isinstance(made, Job) else made
