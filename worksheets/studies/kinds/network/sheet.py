"""A network's result as one long table: a value on each row."""

from collections.abc import Iterator, Mapping
from typing import Any

from analysis.network.model import Network
from analysis.study import Result
from worksheets.studies.kinds.kind import Sheet
from worksheets.studies.kinds.network import words

Line = tuple[str, str | float, str, str | float | None]
MAX_EXACT = 10**15  # A spreadsheet would round a longer number.


def sheet(network: Network, result: Result) -> Sheet:
    return ["Result", "Of", "Quantity", "Value"], _lines(network, result)


def _lines(network: Network, result: Result) -> Iterator[Line]:
    for key in ("reliability", "unreliability", "what_if"):
        yield from _values(key, "", result[key] or {})
    for key in ("worth_resolving", "importance"):
        for row in result[key] or []:
            yield from _values(key, row["name"], {name: value for name, value in row.items() if name != "name"})
    if curve := result["over_time"]:
        for time, lower, upper in zip(curve["times"], curve["lower"], curve["upper"], strict=True):
            yield from _values(f"reliability at time ({network.time_unit})", time, {"lower": lower, "upper": upper})
    for noun in ("path", "cut"):
        if (total := result[f"minimal_{noun}_count"]) is not None:
            yield f"minimal_{noun}s", "", "count", total if total < MAX_EXACT else f"{total:,}"
        for number, names in enumerate(result[f"minimal_{noun}s"] or [], 1):
            yield f"minimal_{noun}s", number, "parts", ", ".join(names)
    for key, terms in (result["polynomial"] or {}).items():
        yield "polynomial", "", key, words.formula(terms)
    steps = [(f"after removing {step['removed']}", step) for step in result["node_removal"] or []]
    for title, matrix in [("connection_matrix", result["connection_matrix"]), *steps]:
        for start, row in zip(matrix["nodes"], matrix["entries"], strict=True) if matrix else []:
            entries = zip(matrix["nodes"], row, strict=True)
            yield from ((title, f"from {start}", f"to {end}", words.entry(each)) for end, each in entries if each)
    yield from (("left_out", each["result"], "reason", each["reason"]) for each in result["left_out"])
    yield from (("warning", "", "", warning) for warning in result["warnings"])


def _values(title: str, of: str | float, values: Mapping[str, Any], prefix: str = "") -> Iterator[Line]:
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _values(title, of, value, f"{prefix}{key} ")
        elif value is not None:
            yield title, of, prefix + key, value
