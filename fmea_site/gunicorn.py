"""Settings for `gunicorn --config python:fmea_site.gunicorn`, which runs no workers and does not migrate."""

from contextlib import ExitStack
from typing import Any

from fmea_site import environment
from fmea_site.logs import Formatter

wsgi_app = "fmea_site.gateway:application"
workers = max(1, environment.whole_number("FMEA_WEB_PROCESSES", default=2, maximum=64))
# With threads, `timeout` watches the process and not the request, so a long export is not cut off.
worker_class = "gthread"
threads = 8
timeout = 120
graceful_timeout = 25
keepalive = 75  # Longer than proxies keep an idle connection, or they would send on one that is being closed.
preload_app = True
control_socket_disable = True
forwarded_allow_ips = ""  # The gateway decides which proxy to believe.
limit_request_line = 8190

_held = ExitStack()


def on_starting(server: Any) -> None:
    for handler in server.log.error_log.handlers:
        handler.setFormatter(Formatter())


def post_fork(server: Any, worker: Any) -> None:
    from fmea_site.migrating import in_use

    _held.enter_context(in_use())
