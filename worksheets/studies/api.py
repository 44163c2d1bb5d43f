from django.urls import reverse
from django_filters import CharFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.filters import IdFilter
from worksheets.api.resources import ResourceViewSet
from worksheets.history.editing import editing_record
from worksheets.jobs.api import JobDetail, job_reply
from worksheets.studies import links, services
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
