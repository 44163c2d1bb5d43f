from django.urls import path

from worksheets.manual.views import manual

urlpatterns = [
    path("manual/", manual, name="manual"),
    path("manual/<path:name>", manual, name="manual-page"),
]
