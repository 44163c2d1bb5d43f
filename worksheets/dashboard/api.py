"""Routes that show a worksheet's or a project's risk, and store nothing."""

from dataclasses import asdict

from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet
from typing_extensions import TypedDict

from analysis.documents import invalid, quoted
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.resources import ResourceViewSet
from worksheets.api.schema import named_schema
from worksheets.criticality.analysis import CriticalityAnalysis, CriticalityResult
from worksheets.dashboard.summary import Dashboard, project_dashboard
from worksheets.plans.plan import PlanLine
from worksheets.plans.stored import project_plan, worksheet_plan
from worksheets.plans.tables import HEADER, plan_rows
from worksheets.projects.models import Project
from worksheets.reports.csv_file import csv_table
from worksheets.reports.downloads import download
from worksheets.sheets.models import Worksheet


class Plan(TypedDict):
    components: list[PlanLine]


_plan_schema = extend_schema(
    parameters=[OpenApiParameter("type", enum=["json", "csv"], default="json")],
    responses={
        (200, "application/json"): named_schema("MaintenancePlan", Plan),
        (200, "text/csv"): bytes,
        "4XX": Error,
    },
)


class WorksheetRiskViewSet(GenericViewSet[Worksheet]):
    queryset = Worksheet.objects.none()
    lookup_value_regex = ResourceViewSet.lookup_value_regex

    @extend_schema(responses={200: named_schema("Criticality", CriticalityResult), "4XX": Error})
    @action(detail=True)
    def criticality(self, request: Request, pk: str) -> Response:
        """MIL-STD-1629A: each row's Cm and probability level, each item's Cr, and the cells of the matrix."""
        return Response(CriticalityAnalysis.of(Worksheet.find(person(request), int(pk))).result())

    @_plan_schema
    @action(detail=True)
    def plan(self, request: Request, pk: str) -> HttpResponseBase:
        """Per component, the most urgent strategy in this worksheet, its row and any linked study's interval."""
        worksheet = Worksheet.find(person(request), int(pk))
        return _plan_reply(request, worksheet.name, worksheet_plan(worksheet.pk))


class ProjectRiskViewSet(GenericViewSet[Project]):
    queryset = Project.objects.none()
    lookup_value_regex = ResourceViewSet.lookup_value_regex

    @extend_schema(responses={200: named_schema("ProjectDashboard", Dashboard), "4XX": Error})
    @action(detail=True)
    def dashboard(self, request: Request, pk: str) -> Response:
        """Top risks, rows per strategy before and after actions, overdue actions and an auditor's checks."""
        return Response(project_dashboard(Project.find(person(request), int(pk)).pk))

    @_plan_schema
    @action(detail=True)
    def plan(self, request: Request, pk: str) -> HttpResponseBase:
        """Per component, the most urgent strategy in any worksheet, its row and any linked study's interval."""
        project = Project.find(person(request), int(pk))
        return _plan_reply(request, project.name, project_plan(project.pk))


def _plan_reply(request: Request, name: str, lines: list[PlanLine]) -> HttpResponseBase:
    match request.query_params.get("type", "json"):
        case "json":
            return Response({"components": [asdict(line) for line in lines]})
        case "csv":
            return download(csv_table(HEADER, plan_rows(lines)), "text/csv; charset=utf-8", f"{name} plan", "csv")
        case other:
            raise invalid(f"{quoted(other)} is not allowed: give json or csv.", "type")
