from django.urls import path

from worksheets.transfer import views

urlpatterns = [
    path("projects/import/", views.project_import, name="project-import"),
    path("projects/<int:pk>/export/", views.project_export, name="project-export"),
    path("worksheets/<int:pk>/copy/", views.worksheet_copy, name="worksheet-copy"),
    path("components/<int:pk>/copy/", views.branch_copy, name="component-copy"),
]
