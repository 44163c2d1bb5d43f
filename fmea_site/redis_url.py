"""Checks REDIS_URL at start-up. Kombu reads it only on first use, and fails there without naming the cause."""

import re
from pathlib import Path
from urllib.parse import parse_qsl

from fmea_site.errors import StartupError

# Kombu takes a semicolon for the start of a second address.
ADDRESS = re.compile(
    r"rediss?://([^/?#;\[\]]*@)?([\w.-]+|\[[0-9a-fA-F:.]+\])(:(?P<port>[0-9]{1,5}))?(/[0-9]*)?"
    r"(\?(?P<query>[^#;]*))?"
)
FILES = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")
CHOICES = {
    "ssl_cert_reqs": ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE"),
    "ssl_check_hostname": ("true", "false", "True", "False"),
}
OPTIONS = (*FILES, *CHOICES, "ssl_password", "ssl_ciphers", "credential_provider")


def checked_redis_url(url: str) -> str:
    """No message repeats the address, since it may hold a password."""
    if not url:
        return url
    address = ADDRESS.fullmatch(url)
    if not address or not 0 < int(address["port"] or 6379) < 2**16:
        raise StartupError(
            "REDIS_URL is not understood: write it as redis://:PASSWORD@HOST:PORT/NUMBER, "
            "with signs in the password percent-encoded (/ as %2F), or leave it unset."
        )
    for name, value in parse_qsl(address["query"] or "", keep_blank_values=True):
        _check_option(name, value)
    return url


def _check_option(name: str, value: str) -> None:
    if name not in OPTIONS:
        raise StartupError(f"REDIS_URL has an unknown option after its question mark: use {', '.join(OPTIONS)}.")
    if name in CHOICES and value not in CHOICES[name]:
        raise StartupError(f'REDIS_URL has {name}="{value}": use {", ".join(CHOICES[name])}.')
    if name in FILES and not (value and Path(value).exists()):
        raise StartupError(f'REDIS_URL has {name}="{value}", which does not exist: give its full path.')
