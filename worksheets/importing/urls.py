from django.urls import path

from worksheets.importing import views

urlpatterns = [
    path("projects/<int:pk>/import/", views.upload, name="import"),
    path("worksheets/<int:pk>/imported/", views.outcome, name="import-outcome"),
    path("uploads/<int:pk>/", views.preview, name="import-preview"),
    path("import-jobs/<int:pk>/", views.job, name="import-job"),
    path("imports/<int:pk>/undo/", views.undo, name="import-undo"),
]
