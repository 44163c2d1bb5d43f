"""Entity tags and conditional requests (RFC 9110, sections 8.8.3 and 13)."""

import json
from collections.abc import Mapping
from hashlib import sha256
from typing import Any

from django.utils.http import parse_etags
from rest_framework.request import Request

from worksheets.errors import Stale
from worksheets.records import Record


def etag(record: Record, computed: Mapping[str, Any]) -> str:
    """A strong tag must change with the reply, so values that others' edits can move add their digest."""
    digest = sha256(json.dumps(computed, default=str).encode()).hexdigest()[:12]
    return f'"{record.version}-{digest}"' if computed else f'"{record.version}"'


def check_if_match(request: Request, record: Record) -> None:
    """A weak tag never matches. Only the version counts: a moved score is no edit that a write could lose."""
    if (condition := request.headers.get("If-Match")) is not None and not _names(parse_etags(condition), record):
        raise Stale(f'If-Match does not name this {record.noun()}\'s version, which is now "{record.version}".')


def check_write(request: Request, record: Record) -> None:
    check_if_match(request, record)
    if _names(_if_none_match(request), record):
        raise Stale(f"If-None-Match names this {record.noun()} as it stands.")


def is_unmodified(request: Request, tag: str) -> bool:
    return bool({"*", tag} & set(_if_none_match(request)))


def _if_none_match(request: Request) -> list[str]:
    return [tag.removeprefix("W/") for tag in parse_etags(request.headers.get("If-None-Match", ""))]


def _names(tags: list[str], record: Record) -> bool:
    return any(tag in ("*", f'"{record.version}"') or tag.startswith(f'"{record.version}-') for tag in tags)
