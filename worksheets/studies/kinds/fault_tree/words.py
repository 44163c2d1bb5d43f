"""A fault tree's figures as text."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from analysis.fault_tree.model import FaultTree
from analysis.fault_tree.result import Index
from analysis.study import Result

ItemT = TypeVar("ItemT")


class IndexName(NamedTuple):
    name: str
    symbol: str
    unit: str = ""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def heading(self) -> str:
        return f"{self.symbol} ({self.unit})" if self.unit else self.symbol


# In the order of the paper's tables, which have no MTTF.
INDEX_NAMES: dict[Index, IndexName] = {
    "failure_rate": IndexName("Failure rate", "λ", "1/h"),
    "repair_time": IndexName("Repair time", "τ", "h"),
    "reliability": IndexName("Reliability", "R"),
    "availability": IndexName("Availability", "A"),
    "expected_failures": IndexName("Expected failures", "ENOF"),
    "mtbf": IndexName("Mean time between failures", "MTBF", "h"),
    "mttf": IndexName("Mean time to failure", "MTTF", "h"),
}


def figure(value: float | None, digits: int = 5) -> str:
    """To `digits` significant digits. Just below 1, what counts is the distance from it, which keeps three."""
    if value is None:
        return "–"
    if 0.99 < value < 1:
        return f"{value:.{min(16, 2 - math.floor(math.log10(1 - value)))}f}"
    if 10 ** (digits - 1) <= value < 1e9:
        return f"{value:,.0f}"
    if value and not 1e-3 <= abs(value) < 1e9:
        return f"{value:.{digits - 1}e}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")
    return f"{value:.{digits}g}" if value in (0, 1) else f"{value:#.{digits}g}".rstrip(".")


def hours(time: float) -> str:
    return f"{time:,.10g} h"


def spread(share: float) -> str:
    return f"±{share * 100:.6g}%"


def some(items: Sequence[ItemT]) -> list[ItemT]:
    """The first, middle and last, which is as many as a chart has colours."""
    return list(items) if len(items) <= 3 else [items[0], items[len(items) // 2], items[-1]]


def set_text(events: Sequence[str]) -> str:
    return " · ".join(events) or "(no event)"


def findings(tree: FaultTree, result: Result) -> dict[str, str]:
    found = dict.fromkeys(tree.events, "No importance in this run")
    for row in result["importance"]:
        found[row["event"]] = (
            f"Fussell-Vesely {figure(row['fussell_vesely'], 3)}, Birnbaum {figure(row['birnbaum'], 3)}"
        )
    return found | {"": f"Probability {figure(result['probability'])} at {hours(result['mission_time'])}"}
