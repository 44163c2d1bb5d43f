from django.urls import include, path

from worksheets.api.views import health

urlpatterns = [
    path("healthz", health, name="health"),
    path("api/v1/", include("worksheets.api.urls")),
    path("", include("worksheets.urls")),
]
