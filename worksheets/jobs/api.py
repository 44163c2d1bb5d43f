from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django_filters import ChoiceFilter, FilterSet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import BaseModel, Field
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.filters import IdFilter
from worksheets.api.schema import page_schema
from worksheets.api.schema_components import reference_to
from worksheets.jobs.claims import park_abandoned
from worksheets.jobs.models import Job, Worker
from worksheets.jobs.services import stop_job
from worksheets.reports import exporting
from worksheets.reports.formats import FORMATS
from worksheets.studies.exports import RUN_FORMATS, export_run


class JobSummary(BaseModel):
    id: int
    project: int
    study: int | None
    work: str
    status: Job.Status
    progress: float = Field(description="From 0 to 1.")
    seconds_left: float | None
    no_worker: bool = Field(description="The job waits, and no worker is alive to run it.")
    error: str = Field(description="Why it failed.")
    out_of_date: bool = Field(description="The study's document has changed since.")
    seed: int | None
    product_version: str
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


class JobDetail(JobSummary):
    input: dict[str, Any]
    result: dict[str, Any] | None


def job_summary(job: Any, *, worker_alive: bool) -> dict[str, Any]:
    derived = {"project": job.project_id, "study": job.study_id, "no_worker": job.is_active and not worker_alive}
    return {name: derived[name] if name in derived else getattr(job, name) for name in JobSummary.model_fields}


def job_reply(job_id: int, status: int = 200) -> Response:
    job = Job.with_staleness().defer("shared").get(pk=job_id)
    body = job_summary(job, worker_alive=Worker.any_alive()) | {"input": job.input, "result": job.result}
    return Response(body, status)


class JobFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter()
    study = IdFilter()
    status = ChoiceFilter(choices=Job.Status.choices)


class JobViewSet(GenericViewSet[Job]):
    """Background work, newest first. A list leaves out each job's input and result."""

    filterset_class = JobFilters
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[Job]:
        if getattr(self, "swagger_fake_view", False):
            return Job.objects.none()
        park_abandoned()
        return Job.with_staleness(Job.visible_to(person(self.request))).defer(*Job.LARGE_FIELDS).order_by("-id")

    def get_object(self) -> Job:
        if not (job := self.get_queryset().filter(pk=self.kwargs["pk"]).first()):
            raise Job.not_found(int(self.kwargs["pk"]))
        return job

    @extend_schema(responses={200: page_schema("JobPage", JobSummary), "4XX": Error})
    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset())) or []
        alive = Worker.any_alive()
        return self.get_paginated_response([job_summary(job, worker_alive=alive) for job in page])

    @extend_schema(responses={200: JobDetail, "4XX": Error})
    def retrieve(self, request: Request, pk: str) -> Response:
        return job_reply(self.get_object().pk)

    @extend_schema(responses={200: JobDetail, "4XX": Error})
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stops the job. One that has ended stays as it is."""
        job = self.get_object()
        stop_job(person(request), job)
        return job_reply(job.pk)

    @extend_schema(
        parameters=[OpenApiParameter("type", enum=[*RUN_FORMATS], default="csv")],
        responses={
            **{(200, each.content_type): bytes for each in FORMATS.values()},
            **{(200, content_type): bytes for content_type in RUN_FORMATS.values()},
            (200, "application/json"): reference_to("StudyResult"),
            "4XX": Error,
        },
    )
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The result of a study's run as a file, or the file that a report's job made."""
        if (job := self.get_object()).work == exporting.WORK:
            return exporting.job_download(job)
        return export_run(job, request.query_params.get("type", "csv"))
