"""A maintenance result's figures as text."""

import math
from collections.abc import Iterable

from analysis.maintenance.result import IntervalResult, Objective
from analysis.study import Result
from worksheets.studies.kinds.fuzzy.text import exact as exact

NEVER = "Never inspecting"


def rounded(number: float, digits: int = 3) -> str:
    """To that many significant digits, and never coarser than a whole number."""
    if number == 0:
        return "0"
    decimals = digits - 1 - math.floor(math.log10(abs(number)))
    return f"{number:.{digits - 1}e}" if decimals > 8 else f"{number:,.{max(decimals, 0)}f}"


def with_error(mean: float, error: float) -> str:
    """Both to the first significant digit of the error, or as whole numbers."""
    if error <= 1e-9 * abs(mean):
        return rounded(mean)
    decimals = max(0, -math.floor(math.log10(float(f"{error:.0e}"))))
    return f"{mean:,.{decimals}f} ± {error:,.{decimals}f}"


def with_unit(number: float, unit: str) -> str:
    return f"{exact(number)} {unit}".strip()


def titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def listed(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def scale(objective: Objective) -> int:
    """Unavailability is shown in per cent."""
    return 100 if objective == "unavailability" else 1


def unit_of(result: Result, objective: Objective) -> str:
    return "%" if objective == "unavailability" else result["currency"]


def change_unit(result: Result) -> str:
    return "% points" if result["recommendation"]["objective"] == "unavailability" else result["currency"]


def amount(result: Result, objective: Objective, value: float, digits: int = 3) -> str:
    number = rounded(value * scale(objective), digits)
    return f"{number}%" if objective == "unavailability" else f"{number} {result['currency']}".strip()


def policy(result: Result, interval: float | None) -> str:
    return NEVER if interval is None else f"Every {with_unit(interval, result['time_unit'])}"


def finding(result: Result) -> str:
    interval = result["recommendation"]["interval"]
    return "Run to failure" if interval is None else f"Inspect every {with_unit(interval, result['time_unit'])}"


def rising(result: Result) -> list[IntervalResult]:
    return sorted(result["intervals"], key=lambda row: row["interval"])


def row_at(result: Result, interval: float | None) -> IntervalResult:
    rows: list[IntervalResult] = [*result["intervals"], result["never_inspecting"]]
    return next(row for row in rows if row["interval"] == interval)


def recommended(result: Result) -> IntervalResult:
    return row_at(result, result["recommendation"]["interval"])
