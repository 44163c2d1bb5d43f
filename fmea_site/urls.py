from django.urls import include, path

from fmea_site.availability import readiness, server_error
from worksheets.api.views import bad_request, health

urlpatterns = [
    path("healthz", health, name="health"),
    path("readyz", readiness, name="readiness"),
    path("api/v1/", include("worksheets.api.urls")),
    path("", include("worksheets.manual.urls")),
    path("", include("worksheets.urls")),
]
handler400 = bad_request
handler500 = server_error
