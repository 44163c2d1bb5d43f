"""Settings of links sent by mail, and of deletion. docs/security.md lists the variables."""

import re
from typing import Any
from urllib.parse import unquote, urlsplit

from fmea_site import environment
from fmea_site.errors import StartupError

MAIL_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


def keep_deleted_days() -> int:
    if days := environment.whole_number("FMEA_KEEP_DELETED_DAYS", default=30, maximum=36_500):
        return days
    raise StartupError('FMEA_KEEP_DELETED_DAYS is "0": give at least 1, so that a deletion can be undone.')


def public_url() -> str:
    url = environment.text("FMEA_PUBLIC_URL").removesuffix("/")
    if url and not re.fullmatch(r"https?://([\w.-]+|\[[0-9a-fA-F:.]+\])(:[0-9]{1,5})?", url):
        raise StartupError("FMEA_PUBLIC_URL is not understood: write it as https://HOST or http://HOST:PORT.")
    return url


def mail() -> dict[str, Any]:
    """Django's settings for it. An empty `EMAIL_HOST` means that there is no mail server."""
    if not (text := environment.text("FMEA_MAIL_URL")):
        return {"EMAIL_HOST": ""}
    try:
        url = urlsplit(text)
        host, usual_port = url.hostname, MAIL_PORTS[url.scheme]
        port = url.port or usual_port
    except (KeyError, ValueError):
        host = None
    if not host:
        # The value is not repeated, since it may hold a password.
        raise StartupError(
            "FMEA_MAIL_URL is not understood: write it as smtp+starttls://USER:PASSWORD@HOST:PORT, "
            "smtps://… or smtp://…, with special characters percent-encoded."
        )
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", sender := environment.text("FMEA_MAIL_FROM")):
        raise StartupError("FMEA_MAIL_URL needs FMEA_MAIL_FROM: give the sender's address, such as fmea@example.org.")
    # A link built from the request's Host header would lead wherever the asker liked.
    if not public_url():
        raise StartupError("FMEA_MAIL_URL needs FMEA_PUBLIC_URL: give the address at which people open the pages.")
    return {
        "EMAIL_HOST": host,
        "EMAIL_PORT": port,
        "EMAIL_HOST_USER": unquote(url.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(url.password or ""),
        "EMAIL_USE_TLS": url.scheme == "smtp+starttls",
        "EMAIL_USE_SSL": url.scheme == "smtps",
        "EMAIL_TIMEOUT": 10,
        "DEFAULT_FROM_EMAIL": sender,
    }
