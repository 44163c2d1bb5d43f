"""Tells a fault of the machine, which passes, from a fault of the product."""

import errno
import sqlite3

from django.db import Error as DatabaseFault
from django.db import InterfaceError, OperationalError

DOWN = "The database cannot be reached."
BUSY = "The database is busy."
FULL = "The server's disk is full or cannot be written to."

_SQLITE = {
    sqlite3.SQLITE_BUSY: BUSY,
    sqlite3.SQLITE_FULL: FULL,
    sqlite3.SQLITE_IOERR: FULL,
    sqlite3.SQLITE_READONLY: FULL,
    sqlite3.SQLITE_CANTOPEN: DOWN,
}
# By SQLSTATE, or else by its class.
_POSTGRESQL = {"08": DOWN, "57": DOWN, "25006": DOWN, "40": BUSY, "53": BUSY, "55P03": BUSY, "53100": FULL, "58": FULL}


def outage_behind(error: BaseException | None) -> str | None:
    """The cause in a sentence, or None if trying again would not help."""
    if isinstance(error, OSError):
        return FULL if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) else None
    if not isinstance(error, DatabaseFault):
        return None
    cause = error.__cause__
    if isinstance(cause, sqlite3.Error):
        found = _SQLITE.get(getattr(cause, "sqlite_errorcode", 0) & 0xFF)
    elif state := getattr(cause, "sqlstate", None):
        found = _POSTGRESQL.get(state) or _POSTGRESQL.get(state[:2])
    else:
        found = DOWN if isinstance(error, OperationalError | InterfaceError) else None
    # Rolling back after an outage can fail in its turn, and hide it.
    return found or outage_behind((cause or error).__context__)
