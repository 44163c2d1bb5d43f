from django.urls import path

from worksheets.scales import views

urlpatterns = [
    path("projects/<int:pk>/scales/", views.scales, name="scales"),
    path("projects/<int:pk>/scales/new/", views.scale_new, name="scale-new"),
    path("scales/<int:pk>/", views.scale_page, name="scale"),
    path("scales/<int:pk>/delete/", views.scale_delete, name="scale-delete"),
    path("worksheets/<int:pk>/scale/", views.worksheet_scale, name="worksheet-scale"),
]
