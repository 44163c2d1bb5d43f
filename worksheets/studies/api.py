from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django_filters import CharFilter, FilterSet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.documents import invalid
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.filters import IdFilter
from worksheets.api.parsing import FileParser
from worksheets.api.resources import ResourceViewSet
from worksheets.api.schema import stored_schema
from worksheets.api.schema_components import reference_to
from worksheets.batches import create_one
from worksheets.history.editing import editing_record
from worksheets.jobs.api import JobDetail, job_reply
from worksheets.studies import links, services
from worksheets.studies.exports import export_document
from worksheets.studies.files import MEDIA_TYPES, read_document
from worksheets.studies.models import Study, StudyLink


class StudyFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter()
    name = CharFilter()
    kind = CharFilter("kind_name")


class StudyViewSet(ResourceViewSet):
    """Stored study documents, which run as jobs."""

    model = Study
    filterset_class = StudyFilters
    create_service = services.create_studies
    update_service = services.update_study
    delete_service = services.delete_study

    @extend_schema(responses={202: JobDetail, "4XX": Error})
    @action(detail=True, methods=["post"])
    def run(self, request: Request, pk: str) -> Response:
        """Queues a run of the study's document as it now stands."""
        with editing_record(person(request), Study, int(pk)) as (edit, study):
            job = services.run_study(edit, study)
        reply = job_reply(job.pk, 202)
        reply["Location"] = reverse("api:job-detail", args=[job.pk])
        return reply

    @extend_schema(
        parameters=[
            OpenApiParameter("project", int, required=True),
            OpenApiParameter("name", description="By default the name in the file."),
            OpenApiParameter("top", description="The top gate, where an Open-PSA file has several."),
        ],
        request={"application/xml": bytes},
        responses={201: stored_schema(Study), "4XX": Error},
    )
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[FileParser])
    def import_file(self, request: Request) -> Response:
        """Makes a study from the body, which is an Open-PSA XML file or a JSON document, and replies with it."""
        query = request.query_params
        if not (project := query.get("project", "")).isdecimal() or len(project) > 18:
            raise invalid("Give the id of a project.", "project")
        body: Any = request.data
        document = read_document(body.get("content", b""), query.get("top"))
        values = {"project": int(project), "name": query.get("name", document.get("name")), "document": document}
        return self.reply(create_one(self.create_all, values), status=201)

    @extend_schema(
        parameters=[OpenApiParameter("type", enum=[*MEDIA_TYPES], default="json")],
        responses={
            **{(200, media_type): bytes for media_type in MEDIA_TYPES.values()},
            (200, "application/json"): {"anyOf": [reference_to("StudyDocument"), reference_to("StudyDraft")]},
            "4XX": Error,
        },
    )
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The study's document as a file. A fault tree can be had as Open-PSA XML."""
        return export_document(self.get_object(), request.query_params.get("type", "json"))


class StudyLinkFilters(FilterSet):  # type: ignore[misc]
    study = IdFilter()
    failure_mode = IdFilter()
    component = IdFilter()


class StudyLinkViewSet(ResourceViewSet):
    """Ties between a study, or a part of one, and the failure mode or component that it is about."""

    model = StudyLink
    filterset_class = StudyLinkFilters
    create_service = links.create_links
    update_service = links.update_link
    delete_service = links.delete_link
