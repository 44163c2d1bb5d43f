"""Log lines, each with the id of its request or job and without secrets."""

import logging
import os
import re
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path

from fmea_site.outages import outage_behind

HEADER = "X-Request-ID"
HIDDEN = "[hidden]"
_SECRETS = re.compile(
    r"""
      fmea_[\w-]{40,}                             # an API token
    | (?<=/)(?![a-z_-]+[/.])[\w:=-]{20,}          # the key of a one-time link: long, and not made of words
    | (?<=/\?)\S+                                 # a query, which may hold such a link
    | (?<=://)[^/\s]+(?=@)                        # the name and password in an address
    """,
    re.VERBOSE,
)
_POLLED = ("/news/", "/healthz", "/readyz")
_label = ContextVar("label", default="-")
logger = logging.getLogger("fmea.requests")

Handler = Callable[[HttpRequest], HttpResponse]


def current_label() -> str:
    return _label.get()


@contextmanager
def labelled(label: str) -> Iterator[None]:
    token = _label.set(label)
    try:
        yield
    finally:
        _label.reset(token)


def identify_requests(respond: Handler) -> Handler:
    """Middleware. An id that a proxy or the caller has sent is kept, so that their logs and these can be joined."""

    def middleware(request: HttpRequest) -> HttpResponse:
        sent, start = request.headers.get(HEADER, ""), time.monotonic()
        label = request.META["fmea.id"] = sent if re.fullmatch("[A-Za-z0-9-]{1,64}", sent) else uuid.uuid4().hex
        with labelled(label):
            response = respond(request)
            if response.status_code >= 400 or not request.path.endswith(_POLLED):
                took = 1000 * (time.monotonic() - start)
                logger.info(
                    "%s %s %d %.0f ms", request.method, escape_uri_path(request.path), response.status_code, took
                )
        response[HEADER] = label
        return response

    return middleware


class Formatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s [%(label)s] %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        # Django logs some replies after the middleware has returned.
        label = getattr(getattr(record, "request", None), "META", {}).get("fmea.id", current_label())
        record = logging.makeLogRecord(vars(record) | {"label": label})
        if record.exc_info and outage_behind(error := record.exc_info[1]):
            # A traceback for every request would bury the cause, and fill the disk further.
            cause = str(error).partition("\n")[0]
            vars(record).update(msg=f"{record.getMessage()} ({cause})", args=(), exc_info=None, exc_text=None)
        line = _SECRETS.sub(HIDDEN, super().format(record))
        key = os.environ.get("FMEA_SECRET_KEY", "").strip()
        return line.replace(key, HIDDEN) if key else line
