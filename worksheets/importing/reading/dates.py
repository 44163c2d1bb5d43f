"""Dates as people type them. One that could be two days is never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

_YEAR_FIRST = re.compile(r"(\d{4})\s?[-/.年년]\s?(\d\d?)\s?[-/.月월]\s?(\d\d?)[日일.]?(?:[ T]00:00(?::00)?)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})")
_NAMED = re.compile(r"(?:(\d\d?)[-. ]+([a-z]{3,9})|([a-z]{3,9})\.? (\d\d?))[-., ]+(\d{4})")
_MONTHS = "january february march april may june july august september october november december"


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """What a column's own dates show of their order, if they show it and agree."""
    orders = set()
    for match in filter(None, map(_YEAR_LAST.fullmatch, texts)):
        if int(match[3]) > 12:
            orders.add(False)
        elif int(match[1]) > 12 or match[2] == ".":  # Those who write dots put the day first.
            orders.add(True)
    return orders.pop() if len(orders) == 1 else None


def iso_date(text: str, day_first: bool | None) -> str:
    """Raises `ValueError` with the reason."""
    parts: tuple[int | str, ...] = ()
    if match := _YEAR_FIRST.fullmatch(text):
        parts = match.groups()
    elif match := _YEAR_LAST.fullmatch(text):
        first, _, second, year = match.groups()
        if day_first is None and int(first) != int(second):
            raise ValueError("does not show whether the day or the month comes first (`day_first` settles that)")
        parts = (year, second, first) if day_first else (year, first, second)
    elif match := _NAMED.fullmatch(text.lower()):
        months = [number for number, name in enumerate(_MONTHS.split(), 1) if name.startswith(match[2] or match[3])]
        parts = (match[5], months[0], match[1] or match[4]) if months else ()
    if parts:
        with suppress(ValueError):
            return date(*map(int, parts)).isoformat()
    raise ValueError("is not a date such as 2027-03-31")
