from django_filters import CharFilter, ChoiceFilter, DateFilter, FilterSet

from worksheets.actions import services
from worksheets.actions.models import Action, Status
from worksheets.api.filters import IdFilter
from worksheets.api.resources import ResourceViewSet


class ActionFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter("worksheet__project")
    worksheet = IdFilter()
    failure_mode = IdFilter()
    external_id = CharFilter()
    owner = CharFilter(lookup_expr="iexact")
    status = ChoiceFilter(choices=Status.choices)
    due_before = DateFilter("due", "lt", input_formats=["%Y-%m-%d"])


class ActionViewSet(ResourceViewSet):
    """What is to be done about a failure mode, and its ratings once that is done."""

    model = Action
    filterset_class = ActionFilters
    create_service = services.create_actions
    update_service = services.update_action
    delete_service = services.delete_action
