from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt

from analysis.documents import Problem
from worksheets.api.errors import error_body


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "the database does not answer"}, status=503)
    return JsonResponse({"status": "ok"})


@login_not_required
def browser(request: HttpRequest) -> HttpResponse:
    return render(request, "api/browser.html")


@csrf_exempt
@login_not_required
def unknown_route(request: HttpRequest) -> HttpResponse:
    message = "There is no such route. Routes end in a slash, and /api/v1/docs/ lists them."
    return JsonResponse(error_body([Problem((), message)]), status=404)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """A program gets the API's own shape even where no route was reached."""
    if not request.path_info.startswith("/api/v1/"):
        return defaults.bad_request(request, exception)
    message = "The request is malformed, or names a host that this server does not serve."
    return JsonResponse(error_body([Problem((), message)]), status=400)
