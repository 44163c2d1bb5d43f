"""Reads the settings that come from environment variables. A bad value raises `StartupError`."""

import os
import re
from ipaddress import ip_address
from pathlib import Path
from typing import Any

import dj_database_url
from platformdirs import user_data_path

from fmea_site.errors import StartupError
from fmea_site.paths import IS_CHECKOUT, ROOT
from fmea_site.redis_url import checked_redis_url

HOST_PATTERN = re.compile(r"\*|\.?[a-z0-9]([a-z0-9.-]*[a-z0-9])?|\[[0-9a-f:.]+\]")
SQLITE = "django.db.backends.sqlite3"
POSTGRESQL = "django.db.backends.postgresql"
SQLITE_OPTIONS = {
    # FULL puts a commit on the disk before it is acknowledged, on macOS only with `fullfsync`.
    # Without a size limit, the log stays as large as the largest import made it.
    "init_command": (
        "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON; PRAGMA journal_size_limit=67108864"
    ),
    # A deferred transaction that starts to write fails at once, whatever the timeout.
    "transaction_mode": "IMMEDIATE",
    # Writers wait behind a large import, though not for as long as the grid waits for their reply.
    "timeout": 100,
}
POSTGRESQL_OPTIONS = {
    "application_name": "fmea",
    "connect_timeout": 10,
    # A host that vanishes closes no connection, and by default the system takes two hours to notice.
    "keepalives_idle": 15,
    "keepalives_interval": 5,
    "keepalives_count": 3,
}


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def flag(name: str) -> bool:
    value = text(name).lower()
    if value not in ("", "true", "false", "1", "0"):
        raise StartupError(f'{name} is "{text(name)}": set it to true or false.')
    return value in ("true", "1")


def whole_number(name: str, *, default: int, maximum: int) -> int:
    value = text(name) or str(default)
    if not re.fullmatch("[0-9]{1,12}", value) or int(value) > maximum:
        raise StartupError(f'{name} is "{value}": give a whole number from 0 to {maximum}.')
    return int(value)


def redis_url() -> str:
    return checked_redis_url(text("REDIS_URL"))


def data_dir() -> Path:
    if chosen := text("FMEA_DATA_DIR"):
        return Path(chosen).expanduser().absolute()
    return ROOT / "data" if IS_CHECKOUT else user_data_path("fmea-workbench", appauthor=False)


def allowed_hosts() -> list[str]:
    hosts = text("FMEA_ALLOWED_HOSTS").lower().replace(",", " ").split()
    for host in hosts:
        if not HOST_PATTERN.fullmatch(host):
            raise StartupError(
                f'FMEA_ALLOWED_HOSTS holds "{host}": give host names without scheme or port, such as fmea.example.org.'
            )
    return hosts


def secret_key() -> str:
    key = text("FMEA_SECRET_KEY")
    if key and (len(key) < 50 or len(set(key)) < 5):
        raise StartupError("FMEA_SECRET_KEY is too weak: give at least 50 random characters, or leave it unset.")
    return key


def trusted_proxy() -> str:
    address = text("FMEA_TRUSTED_PROXY")
    if address in ("", "*"):
        return address
    try:
        return str(ip_address(address))
    except ValueError:
        raise StartupError(f'FMEA_TRUSTED_PROXY is "{address}": give the IP address of the proxy, or *.') from None


def database() -> dict[str, Any]:
    url = text("DATABASE_URL")
    default: dict[str, Any] = {"ENGINE": SQLITE, "NAME": data_dir() / "fmea.sqlite3"}
    config = _parse_database_url(url) if url else default
    defaults = SQLITE_OPTIONS if config["ENGINE"] == SQLITE else POSTGRESQL_OPTIONS
    options = defaults | config.get("OPTIONS", {})
    return config | {"OPTIONS": options, "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}


def _parse_database_url(url: str) -> dict[str, Any]:
    try:
        config: dict[str, Any] = dict(dj_database_url.parse(url))
    except ValueError:
        config = {}
    if config.get("ENGINE") not in (SQLITE, POSTGRESQL) or config.get("NAME") in ("", ":memory:"):
        # The value is not repeated, since it may hold a password.
        raise StartupError(
            "DATABASE_URL is not understood: write it as postgresql://USER:PASSWORD@HOST:PORT/NAME "
            "with special characters percent-encoded, or leave it unset to use SQLite."
        )
    return config
