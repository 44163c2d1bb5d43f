"""A network's figures and formulas as text."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from analysis.network.model import Network
from analysis.network.result import Reliability, Term, WhatIf
from analysis.study import Result

STATE_WORDS = {
    "1": "the sink is reached",
    "I": "the sink is reached only if indeterminate parts work",
    "0": "the sink is cut off",
}


def chance(value: float) -> str:
    """Six digits, or as many more as keep it from reading as 1."""
    nines = math.floor(-math.log10(1 - value)) if 0 < value < 1 else 0
    return f"{value:.{min(max(6, nines + 3), 16)}g}"


def span(interval: Mapping[str, Any]) -> str:
    return " to ".join(dict.fromkeys(chance(interval[end]) for end in ("lower", "upper")))


def neutrosophic(reliability: Reliability) -> str:
    return chance(reliability["a"]) + (f" + {chance(reliability['b'])}I" if reliability["b"] else "")


def mission(network: Network) -> str:
    timed = any(part.failure_rate is not None for part in network.parts)
    return f" over {network.mission_time:,.10g} {network.time_unit}" if timed else ""


def headline(network: Network, reliability: Reliability) -> str:
    start = f"The reliability from {network.source} to {network.sink}{mission(network)} is {neutrosophic(reliability)}"
    if not reliability["b"]:
        return f"{start}."
    lower, upper = chance(reliability["lower"]), chance(reliability["upper"])
    return f"{start}: {lower} if every indeterminate part has failed, and {upper} if each works."


def what_if(found: WhatIf) -> str:
    state = f"The system's state is {found['state']}: {STATE_WORDS[found['state']]}."
    if not (reliability := found["reliability"]):
        return state
    ends = f", from {span(reliability)}" if reliability["b"] else ""
    return f"{state} The reliability is {neutrosophic(reliability)}{ends}."


def count(total: int | None) -> str:
    if total is None:
        return "Left out"
    return f"{total:,}" if total < 10**12 else f"{total:.4e}"


def entry(products: Sequence[Sequence[str]]) -> str:
    return " + ".join("·".join(map(_symbol, product)) or "1" for product in products) or "0"


def formula(terms: Sequence[Term]) -> str:
    pieces = []
    for term in terms:
        size = abs(term["coefficient"])
        factors = [str(size)] * (size > 1) + [_symbol(name) for name in term["factors"]]
        pieces += ["+" if term["coefficient"] > 0 else "−", "·".join(factors) or "1"]
    return " ".join(pieces).removeprefix("+ ") or "0"


def _symbol(name: str) -> str:
    """A name such as 3 or A-1 must not read as arithmetic."""
    return name if name.isidentifier() else f"[{name}]"


def findings(network: Network, result: Result) -> dict[str, str]:
    """What a linked component's page says of each part."""
    if not result["reliability"]:
        return {part.name: "The network's reliability was left out" for part in network.parts}
    whole = f"network reliability {neutrosophic(result['reliability'])}"
    found = {}
    for row in result["importance"]:
        low, high = (f"{value:.3g}" for value in row["birnbaum"].values())
        birnbaum = low if low == high else f"{low} at the lower bound and {high} at the upper"
        found[row["name"]] = f"Birnbaum importance {birnbaum}; {whole}"
    for row in result["worth_resolving"]:
        outcomes = f"{span(row['if_working'])} if it works and {span(row['if_failed'])} if it has failed"
        found[row["name"]] = f"Indeterminate: network reliability {outcomes}"
    return found
