from django.urls import include, path

from worksheets.assets import views as assets
from worksheets.examples import views as examples
from worksheets.projects import views as projects
from worksheets.ranking import settings_views
from worksheets.ranking import views as ranking
from worksheets.register import views as register
from worksheets.sheets import views as sheets

urlpatterns = [
    path("", include("worksheets.access.urls")),
    path("", projects.projects, name="projects"),
    path("examples/<slug:key>/", examples.example, name="example"),
    path("projects/<int:pk>/", sheets.worksheets, name="project"),
    path("projects/<int:pk>/components/", assets.components, name="components"),
    path("projects/<int:pk>/register/", register.register, name="register"),
    path("projects/<int:pk>/members/", projects.members, name="members"),
    path("projects/<int:pk>/settings/", projects.project_settings, name="project-settings"),
    path("projects/<int:pk>/delete/", projects.project_delete, name="project-delete"),
    path("projects/<int:pk>/restore/", projects.project_restore, name="project-restore"),
    path("members/<int:pk>/remove/", projects.member_remove, name="member-remove"),
    path("components/<int:pk>/", assets.component, name="component"),
    path("components/<int:pk>/delete/", assets.component_delete, name="component-delete"),
    path("worksheets/<int:pk>/ranking/", ranking.ranking_page, name="worksheet-ranking"),
    path("worksheets/<int:pk>/methods/", settings_views.methods, name="worksheet-methods"),
    path("worksheets/<int:pk>/methods/preview/", settings_views.methods_preview, name="worksheet-methods-preview"),
    path("worksheets/<int:pk>/details/", sheets.details, name="worksheet-details"),
    path("worksheets/<int:pk>/delete/", sheets.worksheet_delete, name="worksheet-delete"),
    path("worksheets/<int:pk>/restore/", sheets.worksheet_restore, name="worksheet-restore"),
    path("", include("worksheets.actions.urls")),
    path("", include("worksheets.dashboard.urls")),
    path("", include("worksheets.grid.urls")),
    path("", include("worksheets.importing.urls")),
    path("", include("worksheets.reports.urls")),
    path("", include("worksheets.studies.urls")),
    path("", include("worksheets.experts.urls")),
    path("", include("worksheets.scales.urls")),
    path("", include("worksheets.history.urls")),
    path("", include("worksheets.revisions.urls")),
    path("", include("worksheets.transfer.urls")),
]
