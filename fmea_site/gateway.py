"""The application for gunicorn, with what waitress does by itself: proxy headers, chunked bodies and a size limit."""

import json
from collections.abc import Iterable
from io import BytesIO
from wsgiref.types import StartResponse, WSGIEnvironment

from django.conf import settings
from django.urls import get_resolver
from waitress.proxy_headers import proxy_headers_middleware

from analysis.documents import Problem
from fmea_site import wsgi


def _with_bounded_body(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    from worksheets.api.errors import error_body

    limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    if environ.pop("HTTP_TRANSFER_ENCODING", None):  # Django takes a body of unstated length for an empty one.
        body = environ["wsgi.input"].read(limit + 1)
        environ.update({"wsgi.input": BytesIO(body), "CONTENT_LENGTH": str(len(body))})
    if int(environ.get("CONTENT_LENGTH") or 0) > limit:  # Django's own limit leaves out uploaded files.
        start_response("413 Content Too Large", [("Content-Type", "application/json")])
        problem = Problem((), f"A request may have {limit >> 20} MB. Send it in parts.")
        return [json.dumps(error_body([problem])).encode()]
    return wsgi.application(environ, start_response)


_ = get_resolver().url_patterns  # Imported once before the fork, and not by each process's first request.
application = proxy_headers_middleware(
    _with_bounded_body,
    trusted_proxy=settings.TRUSTED_PROXY or None,
    trusted_proxy_headers={"x-forwarded-for", "x-forwarded-proto"},
)
