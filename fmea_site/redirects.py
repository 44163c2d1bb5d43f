from django.http import HttpRequest, HttpResponse

from fmea_site.logs import Handler


def keep_method(respond: Handler) -> Handler:
    """Middleware. Clients follow a 301 to HTTPS with a GET, and would take the list's 200 for a stored post."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        if response.status_code == 301 and request.method not in ("GET", "HEAD"):
            response.status_code = 308
        return response

    return middleware
