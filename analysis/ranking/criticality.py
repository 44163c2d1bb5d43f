"""Criticality numbers and probability levels of MIL-STD-1629A (1980), task 102."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

from analysis.ranking.ranks import DECIMALS

Category = Literal["I", "II", "III", "IV"]
Level = Literal["A", "B", "C", "D", "E"]
CATEGORIES: dict[Category, str] = {"I": "Catastrophic", "II": "Critical", "III": "Marginal", "IV": "Minor"}
LEVELS: dict[Level, str] = {
    "A": "Frequent",
    "B": "Reasonably probable",
    "C": "Occasional",
    "D": "Remote",
    "E": "Extremely unlikely",
}
_LEAST_SHARES = (0.2, 0.1, 0.01, 0.001, 0)


class Mode(NamedTuple):
    """A row's figures, each None where it is not given. Rates are per hour and times in hours."""

    item: Hashable | None
    mission_phase: str = ""
    severity_category: Category | None = None
    failure_rate: float | None = None
    mode_ratio: float | None = None
    effect_probability: float | None = None
    operating_time: float | None = None

    @property
    def criticality(self) -> float | None:
        """Cm = β α λp t, or None unless all four are given."""
        figures = (self.effect_probability, self.mode_ratio, self.failure_rate, self.operating_time)
        given = [figure for figure in figures if figure is not None]
        return math.prod(given) if len(given) == len(figures) else None

    @property
    def level(self) -> Level | None:
        """By the mode's share α of its item's failures. A boundary takes the more frequent level."""
        if self.mode_ratio is None:
            return None
        level: Level = next(
            level for level, least in zip(get_args(Level), _LEAST_SHARES, strict=True) if self.mode_ratio >= least
        )
        return level


class Group(NamedTuple):
    item: Hashable
    mission_phase: str
    severity_category: Category


class ItemCriticality(NamedTuple):
    """Cr, and how many of the group's modes it leaves out for want of a figure."""

    criticality: float | None
    incomplete: int


@dataclass(frozen=True)
class Criticality:
    items: dict[Group, ItemCriticality]
    # Items and mission phases whose α values total more than 1, with that total.
    excess_ratios: dict[tuple[Hashable, str], float]


def group_of(mode: Mode) -> Group | None:
    if mode.item is None or mode.severity_category is None:
        return None
    return Group(mode.item, mode.mission_phase, mode.severity_category)


def item_criticality(modes: Sequence[Mode]) -> Criticality:
    """Cr sums Cm per item, mission phase and severity category. A mode with no item or category is in no sum."""
    numbers: dict[Group, list[float | None]] = defaultdict(list)
    ratios: dict[tuple[Hashable, str], list[float]] = defaultdict(list)
    for mode in modes:
        if group := group_of(mode):
            numbers[group].append(mode.criticality)
        if mode.item is not None and mode.mode_ratio is not None:
            ratios[mode.item, mode.mission_phase].append(mode.mode_ratio)
    totals = {key: round(math.fsum(shares), DECIMALS) for key, shares in ratios.items()}
    return Criticality(
        {group: _summed(found) for group, found in numbers.items()},
        {key: total for key, total in totals.items() if total > 1},
    )


def _summed(numbers: list[float | None]) -> ItemCriticality:
    known = [number for number in numbers if number is not None]
    return ItemCriticality(math.fsum(known) if known else None, len(numbers) - len(known))
