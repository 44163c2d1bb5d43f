"""The routes of reports and logos, which the worksheets' and projects' resources take in."""

from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.parsing import FileParser
from worksheets.errors import NotFound
from worksheets.history.editing import editing
from worksheets.jobs.api import JobDetail, job_reply
from worksheets.jobs.models import Job
from worksheets.projects.models import Project
from worksheets.reports.exporting import Order, export
from worksheets.reports.formats import FORMATS
from worksheets.reports.logos import logo_of, remove_logo, set_logo
from worksheets.reports.options import ReportOptions, query_options
from worksheets.sheets.models import Worksheet


def _parameters(**changes: dict[str, Any]) -> list[OpenApiParameter]:
    found = []
    for name, schema in (ReportOptions.model_json_schema()["properties"] | changes).items():
        given = schema.get("anyOf", [schema])[0]  # An address has no null.
        found.append(OpenApiParameter(name, given, description=schema.get("description", "")))
    return found


export_schema = extend_schema(
    parameters=_parameters(),
    responses={**{(200, each.content_type): bytes for each in FORMATS.values()}, 202: JobDetail, "4XX": Error},
)


def export_reply(request: Request, project: Project, worksheet: Worksheet | None) -> HttpResponse:
    query = {"type": ["csv" if worksheet else "pdf"]} | dict(request.query_params.lists())
    made = export(Order(person(request), project, worksheet, query_options(query)))
    if not isinstance(made, Job):
        return made
    reply = job_reply(made.pk, 202)
    reply["Location"] = reverse("api:job-detail", args=[made.pk])
    return reply


class ProjectReportRoutes:
    get_object: Any

    @extend_schema(
        parameters=_parameters(type={"type": "string", "enum": ["pdf"]}),
        responses={(200, "application/pdf"): bytes, 202: JobDetail, "4XX": Error},
    )
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """Every worksheet and linked study in one PDF, or the job that makes a large one."""
        return export_reply(request, self.get_object(), None)

    @extend_schema(methods=["GET"], responses={(200, "image/png"): bytes, "4XX": Error})
    @extend_schema(methods=["PUT"], request={"image/*": bytes}, responses={204: None, "4XX": Error})
    @extend_schema(methods=["DELETE"], responses={204: None, "4XX": Error})
    @action(detail=True, methods=["get", "put", "delete"], parser_classes=[FileParser])
    def logo(self, request: Request, pk: str) -> HttpResponse:
        """The logo of the project's reports. Send a PNG or JPEG as the body."""
        project = self.get_object()
        if request.method not in ("PUT", "DELETE"):
            if not (content := logo_of(project.pk)):
                raise NotFound("This project has no logo.")
            return HttpResponse(content, "image/png")
        sent = dict(request.data).get("content", b"")
        with editing(person(request), project.pk) as edit:
            if request.method == "PUT":
                set_logo(edit, sent)
            else:
                remove_logo(edit)
        return Response(status=204)
