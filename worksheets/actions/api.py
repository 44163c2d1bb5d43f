from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django_filters import CharFilter, ChoiceFilter, DateFilter, FilterSet
from django_filters.rest_framework import BooleanFilter
from typing_extensions import TypedDict

from worksheets.actions import services
from worksheets.actions.models import Action, Status
from worksheets.actions.scoring import ActionScores, action_scores
from worksheets.api.filters import AnyCaseFilter, BranchFilter, IdFilter
from worksheets.api.resources import representation
from worksheets.register.api import RegisterRoutes
from worksheets.register.upserting import ACTIONS


class ActionFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter("worksheet__project")
    worksheet = IdFilter()
    failure_mode = IdFilter()
    branch = BranchFilter("failure_mode__component")
    external_id = CharFilter()
    owner = AnyCaseFilter(whole=True)
    status = ChoiceFilter(choices=Status.choices)
    due_before = DateFilter("due", "lt", input_formats=["%Y-%m-%d"])
    overdue = BooleanFilter(method="_overdue")

    def _overdue(self, actions: QuerySet[Action], name: str, wanted: bool) -> QuerySet[Action]:
        overdue = Action.overdue_on(timezone.localdate())
        return actions.filter(overdue if wanted else ~overdue)


class Computed(TypedDict):
    overdue: bool
    scores: ActionScores | None


class ActionViewSet(RegisterRoutes):
    """What is to be done about a failure mode, and its ratings once that is done."""

    model = Action
    register = ACTIONS
    filterset_class = ActionFilters
    create_service = services.create_actions
    update_service = services.update_action
    delete_service = services.delete_action
    computed = Computed

    def represent(self, records: Sequence[Action]) -> Sequence[dict[str, Any]]:
        today, scores = timezone.localdate(), action_scores(records)
        return [
            representation(action) | {"overdue": action.is_overdue_on(today), "scores": scores.get(action.pk)}
            for action in records
        ]
