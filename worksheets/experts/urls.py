from django.urls import include, path

from worksheets.experts import row_views, views

urlpatterns = [
    path("worksheets/<int:pk>/experts/", views.panel_page, name="worksheet-experts"),
    path("experts/<int:pk>/", views.expert_page, name="expert"),
    path("experts/<int:pk>/remove/", views.expert_remove, name="expert-remove"),
    path("failure-modes/<int:pk>/", row_views.row_page, name="row"),
    path("", include("worksheets.rounds.urls")),
]
