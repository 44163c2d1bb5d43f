from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.jobs.claims import park_abandoned
from worksheets.jobs.models import Job, Worker
from worksheets.jobs.services import stop_job


def find_job(request: HttpRequest, pk: int) -> Any:
    """With `out_of_date`. Its large fields are read when they are first used."""
    park_abandoned()
    if not (job := Job.with_staleness(Job.visible_to(person(request))).defer(*Job.LARGE_FIELDS).filter(pk=pk).first()):
        raise Job.not_found(pk)
    return job


def progress_of(job: Job) -> dict[str, Any]:
    return {
        "active": job.is_active,
        "progress": job.progress,
        "words": _in_words(job),
        "no_worker": not Worker.any_alive(),
    }


def progress(request: HttpRequest, pk: int) -> HttpResponse:
    return JsonResponse(progress_of(find_job(request, pk)))


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    job = find_job(request, pk)
    stop_job(person(request), job)
    return redirect("job", pk)


def _in_words(job: Job) -> str:
    if job.status == Job.Status.QUEUED:
        return "Waiting for a worker"
    if (seconds := job.seconds_left) is None:
        return "Running"
    left = f"{max(1, round(seconds))} s" if seconds < 90 else f"{round(seconds / 60)} min"
    return f"{job.progress:.0%} done, about {left} left".replace("%", " %")
