"""`fmea serve`: migrates, then serves the pages and the API until it is stopped."""

import argparse
import errno
import signal
import socket
import sys
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.db import connections
from waitress.server import create_server

from fmea_site import environment
from fmea_site.errors import StartupError
from fmea_site.migrating import in_use
from fmea_site.startup import load_settings, open_database
from fmea_site.supervisor import supervised_workers
from fmea_site.vendoring import ensure_vendored

THREADS = 8
MAX_CONNECTIONS = 500  # Each browser keeps up to six open, so waitress's 100 would stall the 17th person.


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fmea serve", description="Serve the pages and the API.")
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines in (default: %(default)s)")
    parser.add_argument("--port", type=_port, default=8000, help="0 picks a free one (default: %(default)s)")
    options = parser.parse_args(arguments)

    load_settings()
    # The port comes first, so that a second start does not migrate under a running server.
    with _listen(options.host, options.port) as listener:
        ensure_vendored()
        open_database()
        _allow_hosts(listener)
        with in_use():
            _serve(listener)
    return 0


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f'"{text}" is not allowed: give a whole number from 0 to 65535.')
    return int(text)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:  # TypeError is a host name that cannot be encoded.
        code = getattr(error, "errno", None)
    if code == errno.EADDRINUSE:
        raise StartupError(f"Port {port} is taken: stop the program that uses it, or choose another with --port.")
    if code == errno.EACCES:
        raise StartupError(f"You may not use port {port}: choose one above 1023 with --port.")
    raise StartupError(f'Cannot listen on "{host}": give --host an address of this machine, or 0.0.0.0 for all.')


def _allow_hosts(listener: socket.socket) -> None:
    if ip_address(listener.getsockname()[0]).is_loopback:
        settings.ALLOWED_HOSTS.append(_host(listener))
    elif not environment.allowed_hosts():
        # The names that others use for this machine cannot be known from inside it.
        settings.ALLOWED_HOSTS.append("*")
        print("Other machines can connect, by any host name: FMEA_ALLOWED_HOSTS limits the names.", file=sys.stderr)


def _host(listener: socket.socket) -> str:
    """The listening address as a browser on this machine would write it."""
    address = ip_address(listener.getsockname()[0])
    if address.version == 6:
        return "[::1]" if address.is_unspecified else f"[{address}]"
    return "127.0.0.1" if address.is_unspecified else str(address)


def _public_url(listener: socket.socket) -> str:
    names = [name for name in environment.allowed_hosts() if name[0] not in "*."]
    if settings.HTTPS and names:
        return f"https://{names[0]}"
    host = _host(listener)
    if names and host not in settings.ALLOWED_HOSTS:
        host = names[0]
    return f"http://{host}:{listener.getsockname()[1]}"


def _proxy_options() -> dict[str, Any]:
    if not settings.TRUSTED_PROXY:
        return {}
    return {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}


def _announce(url: str) -> None:
    from worksheets.access.accounts import first_account_path

    lines = [f"FMEA Workbench is running at {url}/ (Ctrl-C stops it)."]
    if path := first_account_path():
        lines.append(f"Create the first account at {url}{path}")
    connections.close_all()
    print("\n".join(lines), flush=True)


def _serve(listener: socket.socket) -> None:
    from fmea_site.wsgi import application

    server = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=MAX_CONNECTIONS,
        asyncore_use_poll=True,
        max_request_body_size=settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
        **_proxy_options(),
    )
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # waitress then lets running requests finish.
    with supervised_workers(settings.WORKERS):
        _announce(_public_url(listener))
        server.run()
