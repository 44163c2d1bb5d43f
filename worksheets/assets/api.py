from django_filters import BooleanFilter, CharFilter, FilterSet

from worksheets.api.filters import BranchFilter, IdFilter
from worksheets.assets import services
from worksheets.assets.models import Component
from worksheets.register.api import RegisterRoutes
from worksheets.register.upserting import COMPONENTS


class ComponentFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter()
    parent = IdFilter()
    root = BooleanFilter("parent", "isnull", label="Only components with no parent, or only those with one.")
    name = CharFilter()
    branch = BranchFilter("id")
    external_id = CharFilter()


class ComponentViewSet(RegisterRoutes):
    """A project's tree of assets."""

    model = Component
    register = COMPONENTS
    filterset_class = ComponentFilters
    create_service = services.create_components
    update_service = services.update_component
    delete_service = services.delete_component
