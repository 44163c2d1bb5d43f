"""Entity tags and conditional requests (RFC 9110, sections 8.8.3 and 13)."""

import json
from collections.abc import Mapping
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any

from django.utils.http import parse_etags
from rest_framework.request import Request

from analysis.documents import invalid, quoted
from worksheets.errors import Stale
from worksheets.records import Record


def etag(record: Record, computed: Mapping[str, Any]) -> str:
    """A strong tag must change with the reply, so values that others' edits can move add their digest."""
    return f'"{_state(record)}-{_digest(computed)}"' if computed else f'"{_state(record)}"'


def check_if_match(request: Request, record: Record) -> None:
    """A weak tag never matches. Only the stored state counts: a moved score is no edit that a write could lose."""
    if (condition := request.headers.get("If-Match")) is not None and not _names(parse_etags(condition), record):
        raise Stale(f"If-Match is not the ETag of this {record.noun()}, which is now at version {record.version}.")


def check_write(request: Request, record: Record) -> None:
    check_if_match(request, record)
    if _names(_if_none_match(request), record):
        raise Stale(f"If-None-Match names this {record.noun()} as it stands.")
    if isinstance(request.data, dict):
        _check_copy(request.data, record)


def is_unmodified(request: Request, tag: str) -> bool:
    return bool({"*", tag} & set(_if_none_match(request)))


def _if_none_match(request: Request) -> list[str]:
    return [tag.removeprefix("W/") for tag in parse_etags(request.headers.get("If-None-Match", ""))]


def _names(tags: list[str], record: Record) -> bool:
    state = _state(record)
    return any(tag in ("*", f'"{state}"') or tag.startswith(f'"{state}-') for tag in tags)


def _state(record: Record) -> str:
    """A version alone comes again: after a restore, and on a new record under a deleted one's external id."""
    return f"{record.version}.{_digest([record.pk, record.updated_at.timestamp()])}"


def _digest(value: object) -> str:
    return sha256(json.dumps(value, default=str).encode()).hexdigest()[:12]


def _check_copy(body: Mapping[str, Any], record: Record) -> None:
    """A body with a `version` is a copy that the caller read. Its id and time, if sent, tell equal versions apart."""
    if (version := body.get("version")) is None:
        return
    if type(version) is not int:
        raise invalid(f"{quoted(version)} is not allowed: give the version that you read, or leave it out.", "version")
    record.require_version(version)
    if body.get("id") not in (None, record.pk) or _is_other_time(body.get("updated_at"), record.updated_at):
        raise Stale(f"The id or updated_at is not that of this {record.noun()} any more. Read it again.")


def _is_other_time(sent: Any, stored: datetime) -> bool:
    """To the second, since a client's own type of time may have dropped the fraction."""
    try:
        return abs(datetime.fromisoformat(sent) - stored) >= timedelta(seconds=1)
    except (TypeError, ValueError, OverflowError):
        return False
