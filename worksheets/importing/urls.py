from django.urls import path

from worksheets.importing import views

urlpatterns = [
    path("uploads/<int:pk>/", views.preview, name="import-preview"),
    path("import-jobs/<int:pk>/", views.job, name="import-job"),
    path("imports/<int:pk>/undo/", views.undo, name="import-undo"),
]
