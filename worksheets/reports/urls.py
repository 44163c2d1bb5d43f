from django.urls import path

from worksheets.reports import views

urlpatterns = [
    path("projects/<int:pk>/report/", views.project_page, name="project-report"),
    path("projects/<int:pk>/logo/", views.logo, name="project-logo"),
    path("worksheets/<int:pk>/report/", views.worksheet_page, name="worksheet-report"),
    path("worksheets/<int:pk>/download/", views.worksheet_download, name="worksheet-download"),
    path("reports/<int:pk>/", views.job_page, name="report-job"),
]
