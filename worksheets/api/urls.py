from django.urls import path, re_path
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework.routers import SimpleRouter

from worksheets.actions.api import ActionViewSet
from worksheets.api import views
from worksheets.api.conventions import with_conventions
from worksheets.api.feed import FeedView
from worksheets.assets.api import ComponentViewSet
from worksheets.comments.api import CommentViewSet
from worksheets.dashboard.api import ProjectRiskViewSet, WorksheetRiskViewSet
from worksheets.experts.api import ExpertViewSet, RatingViewSet
from worksheets.history import api as history
from worksheets.importing.api import ImportView, UndoImportView
from worksheets.jobs.api import JobViewSet
from worksheets.projects.api import ProjectViewSet
from worksheets.ranking.api import RankingView
from worksheets.revisions import api as revisions
from worksheets.rounds.api import RoundViewSet, SeatViewSet
from worksheets.rows.api import FailureModeViewSet
from worksheets.scales.api import ScaleViewSet
from worksheets.sheets.api import WorksheetViewSet
from worksheets.studies.api import StudyLinkViewSet, StudyViewSet
from worksheets.studies.evaluation_api import EvaluationView
from worksheets.transfer import api as transfer

router = SimpleRouter()
router.register("projects", ProjectViewSet, "project")
router.register("components", ComponentViewSet, "component")
router.register("worksheets", WorksheetViewSet, "worksheet")
router.register("failure-modes", FailureModeViewSet, "failure-mode")
router.register("experts", ExpertViewSet, "expert")
router.register("ratings", RatingViewSet, "rating")
router.register("rounds", RoundViewSet, "round")
router.register("seats", SeatViewSet, "seat")
router.register("actions", ActionViewSet, "action")
router.register("comments", CommentViewSet, "comment")
router.register("projects", ProjectRiskViewSet, "project-risk")
router.register("worksheets", WorksheetRiskViewSet, "worksheet-risk")
router.register("scales", ScaleViewSet, "scale")
router.register("studies", StudyViewSet, "study")
router.register("study-links", StudyLinkViewSet, "study-link")
router.register("jobs", JobViewSet, "job")

app_name = "api"
_routes = [
    *router.urls,
    *history.routes,
    *revisions.routes,
    *transfer.routes,
    path("projects/<int:pk>/changes/", FeedView.as_view(), name="feed"),
    path("imports/", ImportView.as_view(), name="imports"),
    path("imports/<int:change_set>/undo/", UndoImportView.as_view(), name="import-undo"),
    path("studies/<int:id>/evaluate/", EvaluationView.as_view(), name="study-evaluate"),
    path("rankings/", RankingView.as_view(), name="rankings"),
]
urlpatterns = [
    *with_conventions(_routes),
    path("schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    path("docs/", views.browser, name="docs"),
    re_path("", views.unknown_route),
]
