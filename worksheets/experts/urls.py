from django.urls import path

from worksheets.experts import views

urlpatterns = [
    path("worksheets/<int:pk>/experts/", views.panel_page, name="worksheet-experts"),
    path("failure-modes/<int:pk>/", views.row_page, name="row"),
]
