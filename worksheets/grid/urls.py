from django.urls import path

from worksheets.grid import views

urlpatterns = [
    path("worksheets/<int:pk>/", views.worksheet_page, name="worksheet"),
    path("worksheets/<int:pk>/grid/", views.GridView.as_view(), name="worksheet-grid"),
]
