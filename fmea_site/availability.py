"""What the server says when a part that it needs is missing."""

import shutil
import sys
from pathlib import Path

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseFault
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache

from analysis.documents import Problem
from fmea_site.logs import current_label
from fmea_site.outages import outage_behind
from worksheets.api.errors import error_body
from worksheets.jobs.models import Worker
from worksheets.jobs.sending import broker_answers

RETRY_SECONDS = 3
LEAST_FREE_BYTES = 2**20


@login_not_required
@never_cache
def readiness(request: HttpRequest) -> HttpResponse:
    """Open to all, so it names no host and quotes no error."""
    try:
        workers = "ok" if Worker.any_alive() else "none"
        database = "full" if _disk_is_full() else "ok"
    except DatabaseFault:
        database, workers = "down", "unknown"
    parts = {"database": database, "broker": "ok" if broker_answers() else "down", "workers": workers}
    ready = set(parts.values()) == {"ok"}
    return JsonResponse({"status": "ok" if ready else "not ready", **parts}, status=200 if ready else 503)


def _disk_is_full() -> bool:
    if connection.vendor != "sqlite":
        return False
    return shutil.disk_usage(Path(connection.settings_dict["NAME"]).parent).free < LEAST_FREE_BYTES


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`, which unlike a middleware also sees what fails while the session is read."""
    outage = outage_behind(sys.exception())
    status, headers = (503, {"Retry-After": str(RETRY_SECONDS)}) if outage else (500, {})
    if not request.path.startswith("/api/") and "text/html" in request.headers.get("Accept", "text/html"):
        # Without the request, whose account would be looked up in the database.
        page = render_to_string(f"{status}.html", {"outage": outage, "request_id": current_label()})
        return HttpResponse(page, status=status, headers=headers)
    failure = f"The request failed on the server, whose log knows it as {current_label()}."
    message = f"{outage} Try again shortly." if outage else failure
    return JsonResponse(error_body([Problem((), message)]), status=status, headers=headers)
