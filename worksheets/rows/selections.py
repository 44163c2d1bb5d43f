"""Named sets of a worksheet's rows, so that a figure or a chart can link to the rows behind it.

A key is a name from `SELECTIONS` followed by its arguments, as in `strategy:cloud:immediate`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from django.urls import reverse
from django.utils.http import urlencode

from analysis.documents import invalid, quoted
from analysis.ranking.criticality import CATEGORIES, LEVELS
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES
from worksheets.assets.tree import Tree
from worksheets.criticality.analysis import CriticalityAnalysis
from worksheets.dashboard.checks import CHECKS
from worksheets.dashboard.stages import STAGE_NAMES, Stage, ranking_at
from worksheets.ranking.stored import RankedWorksheet


@dataclass(frozen=True)
class Selection:
    title: str
    row_ids: list[int]


def _unrated(ranked: RankedWorksheet, argument: str) -> Selection:
    """The argument, if any, is a component's id or `none`. Its parts are left out, as in the maintenance plan."""
    found = _check("unrated", ranked, "")
    if not argument:
        return found
    rows = ranked.worksheet.failure_modes.values_list("id", "component")
    own = {key for key, component in rows if str(component).lower() == argument}
    return Selection("Unrated rows of one component", [key for key in found.row_ids if key in own])


def _check(name: str, ranked: RankedWorksheet, argument: str) -> Selection:
    return Selection(CHECKS[name].title, CHECKS[name].rows(ranked))


def _strategy(stage: Stage, ranked: RankedWorksheet, argument: str) -> Selection:
    known = {f"{method}:{strategy}": (method, strategy) for method in METHODS for strategy in STRATEGIES}
    if argument not in known:
        raise invalid(f"{quoted(argument)} is not allowed: give a method and a strategy, such as cloud:immediate.")
    method, strategy = known[argument]
    rows = zip(ranked.rows, ranking_at(ranked, stage).methods[method].strategies, strict=True)
    title = f"“{ranked.ranking.settings.strategy_name(strategy)}” by the {METHOD_NAMES[method]}"
    title += "" if stage == "before" else f", {STAGE_NAMES[stage].lower()}"
    return Selection(title, [row["id"] for row, band in rows if band == STRATEGIES.index(strategy)])


def _component(ranked: RankedWorksheet, argument: str) -> Selection:
    tree = Tree(ranked.worksheet.project_id)
    if not (top := next((key for key in tree.names if str(key) == argument), None)):
        raise invalid(f"{quoted(argument)} is not allowed: give the id of a component in this project.")
    branch = {top, *(key for key, _ in tree.below(top))}
    rows = ranked.worksheet.failure_modes.values_list("id", "component")
    return Selection(f"{tree.label(top)} and its parts", [key for key, component in rows if component in branch])


def _matrix_cell(ranked: RankedWorksheet, argument: str) -> Selection:
    known = {f"{category}:{level}": (category, level) for category in CATEGORIES for level in LEVELS}
    if not (cell := known.get(argument)):
        raise invalid(f"{quoted(argument)} is not allowed: give a severity category and a level, such as II:A.")
    ids = CriticalityAnalysis.of(ranked.worksheet).rows_by_cell().get(cell, [])
    return Selection(f"Severity category {cell[0]}, probability level {cell[1]}", ids)


def _item(ranked: RankedWorksheet, argument: str) -> Selection:
    found = CriticalityAnalysis.of(ranked.worksheet)
    for group, ids in found.rows_by_group().items():
        if argument in map(str, ids):
            return Selection(f"The Cr of {found.names[group.item]} in category {group.severity_category}", ids)
    raise invalid(f"{quoted(argument)} is not allowed: give the id of a row with a component and a severity category.")


# Each takes the ranked worksheet and what follows the name's colon.
SELECTIONS: dict[str, Callable[[RankedWorksheet, str], Selection]] = {
    **{name: partial(_check, name) for name in CHECKS},
    "unrated": _unrated,
    "strategy": partial(_strategy, "before"),
    "done": partial(_strategy, "done"),
    "planned": partial(_strategy, "planned"),
    "matrix": _matrix_cell,
    "item": _item,
    "component": _component,
}


def select(ranked: RankedWorksheet, key: str) -> Selection:
    name, _, argument = key.partition(":")
    if name not in SELECTIONS:
        raise invalid(f"{quoted(name)} is not a selection of rows: give one of {', '.join(SELECTIONS)}.")
    return SELECTIONS[name](ranked, argument)


def selection_url(worksheet_id: int, key: str) -> str:
    return f"{reverse('worksheet', args=[worksheet_id])}?{urlencode({'only': key})}"
