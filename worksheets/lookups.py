"""Conditions that hold alike on SQLite and on PostgreSQL."""

import json
import re
from collections.abc import Sequence

from django.db import connection
from django.db.models import Q
from django.db.models.expressions import RawSQL


def among(ids: Sequence[int]) -> RawSQL:
    """For `__in`, as one parameter: a database takes only so many."""
    if connection.vendor == "sqlite":
        return RawSQL("SELECT value FROM json_each(%s)", [json.dumps(ids)])
    return RawSQL("SELECT unnest(%s::bigint[])", [list(ids)])


def in_any_case(field: str, text: str, *, whole: bool = False) -> Q:
    """`icontains` or `iexact`, which know only ASCII letters on SQLite and in PostgreSQL's C locale."""
    if text.isascii():
        return Q((f"{field}__{'iexact' if whole else 'icontains'}", text))
    pattern = "".join(map(_either_case, text))
    return Q((f"{field}__regex", rf"\A{pattern}\Z" if whole else pattern))


def _either_case(letter: str) -> str:
    forms = {letter, letter.lower(), letter.upper(), letter.casefold(), letter.upper().lower()}
    forms |= {"ς"} if "σ" in forms else set()
    single = sorted(form for form in forms if len(form) == 1)
    return f"[{''.join(single)}]" if len(single) > 1 else re.escape(letter)
