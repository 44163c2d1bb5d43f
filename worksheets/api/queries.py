"""Reading an address's parameters, for routes that have no filter set."""

from collections.abc import Iterable

from rest_framework.request import Request

from analysis.documents import invalid, quoted

LARGEST_ID = 2**63 - 1  # What a database can compare.


def check_query(request: Request, known: Iterable[str]) -> None:
    """A misspelt filter is refused: a caller would take the whole list for the part that it asked for."""
    allowed = list(known)
    for name, values in request.query_params.lists():
        # Clients of the REST framework send `format=json` by habit, and JSON is what they get.
        if name not in allowed and (name, values) != ("format", ["json"]):
            raise invalid(f"{quoted(name)} is not a filter of this list: give one of {', '.join(allowed)}.")
        if len(values) > 1 or not values[0].strip():
            raise invalid("Give this filter one value, or leave it out.", name)
    for name in {"page", "page_size"} & request.query_params.keys():
        whole_number(request, name)


def whole_number(request: Request, name: str, default: int | None = None, most: int = LARGEST_ID) -> int:
    if (text := request.query_params.get(name)) is None:
        if default is None:
            raise invalid("This is required.", name)
        return default
    if not (text.isdecimal() and len(text) < 20 and 1 <= int(text) <= most):
        raise invalid(f"{quoted(text)} is not allowed: give a whole number from 1 to {most:,}.", name)
    return int(text)


def flag(request: Request, name: str) -> bool:
    if (text := request.query_params.get(name, "false")).lower() not in ("true", "false", "1", "0"):
        raise invalid(f"{quoted(text)} is not allowed: give true or false.", name)
    return text.lower() in ("true", "1")
