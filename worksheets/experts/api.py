from django_filters import CharFilter, ChoiceFilter, FilterSet

from analysis.ranking.scale import FACTORS
from worksheets.api.filters import IdFilter
from worksheets.api.resources import ResourceViewSet
from worksheets.experts import services
from worksheets.experts.models import Expert, ExpertRating


class ExpertFilters(FilterSet):  # type: ignore[misc]
    worksheet = IdFilter()
    name = CharFilter()


class ExpertViewSet(ResourceViewSet):
    """The members of a worksheet's panel, and the weight of each."""

    model = Expert
    filterset_class = ExpertFilters
    create_service = services.create_experts
    update_service = services.update_expert
    delete_service = services.delete_expert


class RatingFilters(FilterSet):  # type: ignore[misc]
    worksheet = IdFilter("expert__worksheet")
    failure_mode = IdFilter()
    expert = IdFilter()
    factor = ChoiceFilter(choices=[(factor, factor) for factor in FACTORS])


class RatingViewSet(ResourceViewSet):
    """One expert's rating of one factor of a failure mode. They are pooled where the row has no agreed rating."""

    model = ExpertRating
    filterset_class = RatingFilters
    create_service = services.create_ratings
    update_service = services.update_rating
    delete_service = services.delete_rating
