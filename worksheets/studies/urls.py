from django.urls import path

from worksheets.jobs import views as jobs
from worksheets.studies import editor_api, link_views, run_views, views

urlpatterns = [
    path("projects/<int:pk>/studies/", views.studies, name="studies"),
    path("studies/<int:pk>/", views.editor, name="study"),
    path("studies/<int:pk>/draft/", editor_api.DraftView.as_view(), name="study-draft"),
    path("studies/<int:pk>/preview/", editor_api.PreviewView.as_view(), name="study-preview"),
    path("studies/<int:pk>/details/", views.details, name="study-details"),
    path("studies/<int:pk>/document/", views.document_file, name="study-document"),
    path("studies/<int:pk>/delete/", views.study_delete, name="study-delete"),
    path("studies/<int:pk>/restore/", views.study_restore, name="study-restore"),
    path("studies/<int:pk>/run/", run_views.run, name="study-run"),
    path("studies/<int:pk>/results/", run_views.latest_results, name="study-results"),
    path("studies/<int:pk>/runs/", run_views.runs, name="study-runs"),
    path("studies/<int:pk>/comparison/", run_views.comparison, name="study-comparison"),
    path("studies/<int:pk>/links/", link_views.links, name="study-links"),
    path("study-links/<int:pk>/remove/", link_views.link_remove, name="study-link-remove"),
    path("jobs/<int:pk>/", run_views.results, name="job"),
    path("jobs/<int:pk>/progress/", jobs.progress, name="job-progress"),
    path("jobs/<int:pk>/cancel/", jobs.cancel, name="job-cancel"),
]
