from django_filters import CharFilter, FilterSet, NumberFilter

from worksheets.api.filters import IdFilter
from worksheets.api.resources import ResourceViewSet
from worksheets.rows import services
from worksheets.rows.models import FailureMode


class FailureModeFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter("worksheet__project")
    worksheet = IdFilter()
    component = IdFilter()
    external_id = CharFilter()
    reference = CharFilter()
    search = CharFilter("failure_mode", "icontains", label="Text within the failure mode.")
    min_severity = NumberFilter("severity", "gte", label="The least agreed severity.")


class FailureModeViewSet(ResourceViewSet):
    """The rows of worksheets, with their agreed ratings."""

    model = FailureMode
    filterset_class = FailureModeFilters
    create_service = services.create_rows
    update_service = services.update_row
    delete_service = services.delete_row
