from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple


class Line(NamedTuple):
    quantity: str
    published: str
    computed: str
    agrees: bool


def number(quantity: str, printed: str, value: float) -> Line:
    """Agreement is to less than one unit of the last digit printed, since the sources truncate as well as round."""
    exponent = int(Decimal(printed).as_tuple().exponent)
    decimals = len(printed.partition("e")[0].partition(".")[2]) + 1
    computed = f"{value:.{decimals}{'e' if 'e' in printed else 'f'}}"
    return Line(quantity, printed, computed, abs(Decimal(f"{value:.12g}") - Decimal(printed)) < Decimal(10) ** exponent)


def numbers(quantity: str, printed: str, values: Iterable[float]) -> Line:
    lines = [number(quantity, *pair) for pair in zip(printed.split(), values, strict=True)]
    published, computed = ", ".join(printed.split()), ", ".join(line.computed for line in lines)
    return Line(quantity, published, computed, all(line.agrees for line in lines))


def exact(quantity: str, published: str, values: Iterable[object]) -> Line:
    computed = ", ".join(f"{value:g}" if isinstance(value, float) else str(value) for value in values)
    return Line(quantity, published, computed, published == computed)


def table(lines: Iterable[Line]) -> str:
    rows = [[*line[:3], "yes" if line.agrees else "**no**"] for line in lines]
    headings = ["Quantity", "Published", "Computed", "Agrees"]
    return "\n".join(f"| {' | '.join(row)} |" for row in [headings, ["---"] * len(headings), *rows])
