from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import parse
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.parsing import FileParser
from worksheets.api.resources import representation
from worksheets.api.schema import stored_schema
from worksheets.models import Component, Project, Worksheet
from worksheets.transfer.copying import BranchCopy, WorksheetCopy, copy_branch, copy_worksheet
from worksheets.transfer.project_file import ProjectFile, project_download, read_project


class ProjectExport(APIView):
    @extend_schema(responses={200: ProjectFile, (200, "application/gzip"): bytes, "4XX": Error})
    def get(self, request: Request, id: int) -> HttpResponse:
        """The whole project as a file. A large one is packed with gzip."""
        return project_download(Project.find(person(request), id))


class ProjectImport(APIView):
    parser_classes = [FileParser]

    @extend_schema(
        parameters=[OpenApiParameter("name", description="In place of the name in the file.")],
        request={"application/json": ProjectFile, "application/gzip": bytes},
        responses={201: stored_schema(Project), "4XX": Error},
    )
    def post(self, request: Request) -> Response:
        """Makes a new project, owned by the caller, from the file that is sent as the body."""
        content = dict(request.data).get("content", b"")
        project = read_project(person(request), content, request.query_params.get("name", ""))
        return Response(representation(project), 201)


class WorksheetCopying(APIView):
    @extend_schema(request=WorksheetCopy, responses={201: stored_schema(Worksheet), "4XX": Error})
    def post(self, request: Request, id: int) -> Response:
        """Starts a new worksheet from this one, or from one component's rows in it."""
        Worksheet.find(person(request), id)
        return Response(representation(copy_worksheet(person(request), id, parse(WorksheetCopy, request.data))), 201)


class BranchCopying(APIView):
    @extend_schema(request=BranchCopy, responses={201: stored_schema(Component), "4XX": Error})
    def post(self, request: Request, id: int) -> Response:
        """Copies the component, its parts and their rows in every worksheet."""
        Component.find(person(request), id)
        return Response(representation(copy_branch(person(request), id, parse(BranchCopy, request.data))), 201)


routes = [
    path("projects/import/", ProjectImport.as_view(), name="project-import"),
    path("projects/<int:id>/export/", ProjectExport.as_view(), name="project-export"),
    path("worksheets/<int:id>/copy/", WorksheetCopying.as_view(), name="worksheet-copy"),
    path("components/<int:id>/copy/", BranchCopying.as_view(), name="component-copy"),
]
