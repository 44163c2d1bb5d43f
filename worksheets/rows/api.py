from django_filters import CharFilter, NumberFilter

from worksheets.api.filters import AnyCaseFilter, BranchFilter, IdFilter
from worksheets.api.risk_filters import RiskFilters
from worksheets.register.api import RegisterRoutes
from worksheets.register.upserting import FAILURE_MODES
from worksheets.rows import services
from worksheets.rows.models import FailureMode


class FailureModeFilters(RiskFilters):
    project = IdFilter("worksheet__project")
    worksheet = IdFilter()
    component = IdFilter()
    branch = BranchFilter("component")
    external_id = CharFilter()
    reference = CharFilter()
    search = AnyCaseFilter("failure_mode", label="Text within the failure mode.")
    min_severity = NumberFilter("severity", "gte", label="The least agreed severity.")


class FailureModeViewSet(RegisterRoutes):
    """The rows of worksheets, with their agreed ratings."""

    model = FailureMode
    register = FAILURE_MODES
    filterset_class = FailureModeFilters
    create_service = services.create_rows
    update_service = services.update_row
    delete_service = services.delete_row
