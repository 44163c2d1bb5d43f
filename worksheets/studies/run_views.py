"""The pages that run a study and show its results."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from analysis.documents import invalid
from worksheets.access.requests import person
from worksheets.history.editing import editing_record
from worksheets.jobs.models import Job
from worksheets.jobs.views import find_job, progress_of
from worksheets.pages import refusals_as_messages
from worksheets.studies.exports import run_blocks, run_facts
from worksheets.studies.kinds import parse_study
from worksheets.studies.models import Study
from worksheets.studies.pages import page_blocks, study_context
from worksheets.studies.services import run_study

RUNS_PER_PAGE = 30


@require_POST
def run(request: HttpRequest, pk: int) -> HttpResponse:
    with refusals_as_messages(request), editing_record(person(request), Study, pk) as (edit, study):
        return redirect("job", run_study(edit, study).pk)
    return redirect("study", pk)


def latest_results(request: HttpRequest, pk: int) -> HttpResponse:
    study = Study.find(person(request), pk)
    if latest := study.jobs.order_by("id").values_list("id", flat=True).last():
        return redirect("job", latest)
    return render(request, "studies/run.html", study_context(request, study))


def results(request: HttpRequest, pk: int) -> HttpResponse:
    job = find_job(request, pk)
    if job.study is None:  # Other work has a page of its own, named after it.
        return redirect(f"{job.work}-job", pk)
    context = study_context(request, job.study) | {"job": job, "tab": "study-results"}
    if job.is_active:
        context["progress"] = progress_of(job)
    elif job.status == Job.Status.SUCCEEDED:
        context |= {"blocks": page_blocks(run_blocks(job)), "facts": run_facts(job)}
    return render(request, "studies/run.html", context)


def runs(request: HttpRequest, pk: int) -> HttpResponse:
    study = Study.find(person(request), pk)
    listed = Job.with_staleness(study.jobs.all()).defer("input", "shared", "result").select_related("user")
    page = Paginator(listed.order_by("-id"), RUNS_PER_PAGE).get_page(request.GET.get("page"))
    rows = [(job, job.findings.get("", "")) for job in page]
    context = {"page": page, "runs": rows, "can_compare": study.study_kind.comparison is not None}
    return render(request, "studies/runs.html", study_context(request, study) | context)


def comparison(request: HttpRequest, pk: int) -> HttpResponse:
    study = Study.find(person(request), pk)
    ids = [text for text in request.GET.getlist("run")[:3] if text.isdecimal() and len(text) < 19]
    chosen = study.jobs.filter(pk__in=ids, status=Job.Status.SUCCEEDED).order_by("id")
    with refusals_as_messages(request):
        if not (compare := study.study_kind.comparison) or len(chosen) != 2:
            raise invalid("Tick two successful runs to compare them.")
        blocks = compare([(f"Run {job.pk}", parse_study(job.input), job.result) for job in chosen])
        context = {"blocks": page_blocks(blocks), "tab": "study-runs"}
        return render(request, "studies/comparison.html", study_context(request, study) | context)
    return redirect("study-runs", pk)
