"""Named sets of a worksheet's rows, so that a figure or a chart can link to the rows behind it.

A key is a name from `SELECTIONS` followed by its arguments, as in `strategy:cloud:immediate`.
"""

from collections.abc import Callable
from dataclasses import dataclass

from django.urls import reverse
from django.utils.http import urlencode

from analysis.documents import invalid, quoted
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES
from worksheets.assets.tree import Tree
from worksheets.ranking.stored import RankedWorksheet


@dataclass(frozen=True)
class Selection:
    title: str
    row_ids: list[int]


def _unrated(ranked: RankedWorksheet, argument: str) -> Selection:
    rows = zip(ranked.rows, ranked.ranking.rated, strict=True)
    return Selection("Unrated rows", [row["id"] for row, rated in rows if not rated])


def _strategy(ranked: RankedWorksheet, argument: str) -> Selection:
    known = {f"{method}:{strategy}": (method, strategy) for method in METHODS for strategy in STRATEGIES}
    if argument not in known:
        raise invalid(f"{quoted(argument)} is not allowed: give a method and a strategy, such as cloud:immediate.")
    method, strategy = known[argument]
    rows = zip(ranked.rows, ranked.ranking.methods[method].strategies, strict=True)
    title = f"“{ranked.ranking.settings.strategy_name(strategy)}” by the {METHOD_NAMES[method]}"
    return Selection(title, [row["id"] for row, band in rows if band == STRATEGIES.index(strategy)])


def _component(ranked: RankedWorksheet, argument: str) -> Selection:
    tree = Tree(ranked.worksheet.project_id)
    if not (top := next((key for key in tree.names if str(key) == argument), None)):
        raise invalid(f"{quoted(argument)} is not allowed: give the id of a component in this project.")
    branch = {top, *(key for key, _ in tree.below(top))}
    rows = ranked.worksheet.failure_modes.values_list("id", "component")
    return Selection(f"{tree.label(top)} and its parts", [key for key, component in rows if component in branch])


# Each takes the ranked worksheet and what follows the name's colon.
SELECTIONS: dict[str, Callable[[RankedWorksheet, str], Selection]] = {
    "unrated": _unrated,
    "strategy": _strategy,
    "component": _component,
}


def select(ranked: RankedWorksheet, key: str) -> Selection:
    name, _, argument = key.partition(":")
    if name not in SELECTIONS:
        raise invalid(f"{quoted(name)} is not a selection of rows: give one of {', '.join(SELECTIONS)}.")
    return SELECTIONS[name](ranked, argument)


def selection_url(worksheet_id: int, key: str) -> str:
    return f"{reverse('worksheet', args=[worksheet_id])}?{urlencode({'only': key})}"
