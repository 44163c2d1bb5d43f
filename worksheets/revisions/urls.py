from django.urls import path

from worksheets.revisions import views

urlpatterns = [
    path("worksheets/<int:pk>/revisions/", views.revisions, name="worksheet-revisions"),
    path("worksheets/<int:pk>/compare/", views.comparison_page, name="worksheet-compare"),
    path("revisions/<int:key>/", views.revision_page, name="revision"),
]
