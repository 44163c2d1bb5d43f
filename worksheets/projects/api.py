from collections.abc import Sequence

from worksheets.access.requests import person
from worksheets.api.resources import ResourceViewSet
from worksheets.projects import services
from worksheets.projects.models import Project
from worksheets.reports.api import ProjectReportRoutes


class ProjectViewSet(ProjectReportRoutes, ResourceViewSet):
    """Projects of which the caller is a member. Any account may create one, and becomes its owner."""

    model = Project
    filterset_fields = ["name"]
    update_service = services.update_project
    delete_service = services.delete_project

    def create_all(self, items: Sequence[object]) -> list[Project]:
        return services.create_projects(person(self.request), items)
