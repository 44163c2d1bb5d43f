from django.http import HttpResponse
from django_filters import CharFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from worksheets.api.filters import IdFilter
from worksheets.ranking.api import RANKING_REPLIES
from worksheets.ranking.stored import worksheet_result
from worksheets.reports.api import export_reply, export_schema
from worksheets.scales.api import ScaleChangeRoutes
from worksheets.sheets import services
from worksheets.sheets.models import Worksheet


class WorksheetFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter()
    name = CharFilter()


class WorksheetViewSet(ScaleChangeRoutes):
    """Worksheets with their rating scale and method settings."""

    model = Worksheet
    filterset_class = WorksheetFilters
    create_service = services.create_worksheets
    update_service = services.update_worksheet
    delete_service = services.delete_worksheet

    @extend_schema(responses=RANKING_REPLIES)
    @action(detail=True)
    def ranking(self, request: Request, pk: str) -> Response:
        """Every row's score, rank and strategy by each method, in worksheet order."""
        return Response(worksheet_result(self.get_object().pk))

    @export_schema
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The worksheet and its ranking as a file, or the job that makes a large one."""
        worksheet = self.get_object()
        return export_reply(request, worksheet.project, worksheet)
