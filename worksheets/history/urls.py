from django.urls import path

from worksheets.history import row_views, views

urlpatterns = [
    path("projects/<int:pk>/history/", views.project_history, name="project-history"),
    path("worksheets/<int:pk>/history/", views.worksheet_history, name="worksheet-history"),
    path("worksheets/<int:pk>/deleted-rows/", row_views.deleted_rows, name="deleted-rows"),
    path("failure-modes/<int:pk>/history/", row_views.row_history, name="row-history"),
    path("change-sets/<int:key>/", views.change_set_page, name="change-set"),
]
