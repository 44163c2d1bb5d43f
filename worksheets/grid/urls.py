from django.urls import path

from worksheets.grid import views

urlpatterns = [
    path("worksheets/<int:pk>/", views.worksheet_page, name="worksheet"),
    path("worksheets/<int:pk>/grid/", views.GridView.as_view(), name="worksheet-grid"),
    path("worksheets/<int:pk>/grid/news/", views.NewsView.as_view()),
    path("worksheets/<int:pk>/grid/preferences/", views.PreferencesView.as_view()),
    path("worksheets/<int:pk>/grid/columns/", views.ColumnsView.as_view()),
    path("worksheets/<int:pk>/grid/texts/", views.TextsView.as_view()),
    path("failure-modes/<int:pk>/explanation/", views.ExplanationView.as_view()),
]
