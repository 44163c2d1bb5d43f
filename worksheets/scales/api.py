from django_filters import CharFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.documents import parse
from analysis.ranking.scale import Scale
from analysis.ranking.shipped_scales import shipped_scales
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.filters import IdFilter
from worksheets.api.resources import ResourceViewSet
from worksheets.api.schema import named_schema, stored_schema
from worksheets.history.editing import editing_record
from worksheets.scales import services
from worksheets.scales.models import RatingScale
from worksheets.scales.plans import NOTE, ScalePreview, apply_plan
from worksheets.scales.services import ScaleChoice, ScaleRevision
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment

_PREVIEW = {200: named_schema("ScaleChangePreview", ScalePreview), "4XX": Error}


class ScaleFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter()
    name = CharFilter()


class ScaleViewSet(ResourceViewSet):
    """Rating scales that a project's worksheets can share."""

    model = RatingScale
    filterset_class = ScaleFilters
    create_service = services.create_scales
    update_service = services.update_scale
    delete_service = services.delete_scale

    @extend_schema(responses={200: named_schema("ShippedScales", dict[str, Scale]), "4XX": Error})
    @action(detail=False)
    def shipped(self, request: Request) -> Response:
        """The scales that come with the product, by key."""
        return Response({key: scale.model_dump(mode="json") for key, scale in shipped_scales().items()})

    @extend_schema(request=ScaleRevision, responses=_PREVIEW)
    @action(detail=True, methods=["post"])
    def preview(self, request: Request, pk: str) -> Response:
        """What editing the scale would do to each worksheet that uses it. Stores nothing."""
        with one_moment():
            return Response(services.plan_revision(self.get_object(), parse(ScaleRevision, request.data)).preview())

    @extend_schema(request=ScaleRevision, responses={200: stored_schema(RatingScale), "4XX": Error})
    @action(detail=True, methods=["post"])
    def change(self, request: Request, pk: str) -> Response:
        """Does what the preview showed, or answers 412 if that no longer holds."""
        self.get_object()
        revision = parse(ScaleRevision, request.data)
        with editing_record(person(request), RatingScale, int(pk), note=NOTE) as (edit, shared):
            services.revise_scale(edit, shared, services.plan_revision(shared, revision))
        return self.reply(shared)


class ScaleChangeRoutes(ResourceViewSet):
    """The routes that put a worksheet on another scale."""

    @extend_schema(request=ScaleChoice, responses=_PREVIEW)
    @action(detail=True, methods=["post"], url_path="scale-preview")
    def scale_preview(self, request: Request, pk: str) -> Response:
        """What another scale would do to the ratings, scores and strategies. Stores nothing."""
        with one_moment():
            return Response(services.plan_choice(self.get_object(), parse(ScaleChoice, request.data)).preview())

    @extend_schema(request=ScaleChoice, responses={200: stored_schema(Worksheet), "4XX": Error})
    @action(detail=True, methods=["post"], url_path="scale-change")
    def scale_change(self, request: Request, pk: str) -> Response:
        """Does what the preview showed, or answers 412 if that no longer holds."""
        self.get_object()
        choice = parse(ScaleChoice, request.data)
        with editing_record(person(request), Worksheet, int(pk), note=NOTE) as (edit, worksheet):
            apply_plan(edit, services.plan_choice(worksheet, choice))
        return self.reply(worksheet)
