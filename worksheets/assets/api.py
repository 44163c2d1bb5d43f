from django_filters import BooleanFilter, CharFilter, FilterSet

from worksheets.api.filters import IdFilter
from worksheets.api.resources import ResourceViewSet
from worksheets.assets import services
from worksheets.assets.models import Component


class ComponentFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter()
    parent = IdFilter()
    root = BooleanFilter("parent", "isnull", label="Only components with no parent, or only those with one.")
    name = CharFilter()
    external_id = CharFilter()


class ComponentViewSet(ResourceViewSet):
    """A project's tree of assets."""

    model = Component
    filterset_class = ComponentFilters
    create_service = services.create_components
    update_service = services.update_component
    delete_service = services.delete_component
