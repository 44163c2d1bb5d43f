"""MIL-STD-1629A criticality as charts and a table, for a page or a report. Nothing here imports Django."""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from analysis.ranking.criticality import CATEGORIES, LEVELS, Category, Criticality, Group, ItemCriticality, Level, Mode
from worksheets.charts.model import Axis, Chart, HeatMap, Points
from worksheets.charts.palette import Colour
from worksheets.charts.text import counted, shorten
from worksheets.reports.pdf.blocks import Cell, Row, Table, TableColumn

# Both axes run towards the top right corner, as the standard draws them.
_CATEGORIES, _LEVELS = list(CATEGORIES)[::-1], list(LEVELS)[::-1]
_CATEGORY_AXIS = Axis("Severity category", [f"{category} {CATEGORIES[category]}" for category in _CATEGORIES])
_SHADES: tuple[Colour, ...] = ("fill-0", "fill-2", "fill-3", "fill-4")
_NUMBERS_PER_CELL, _NAMES_PER_CELL = 3, 5
_WARNINGS = 5
ItemNames = Mapping[Hashable, str]


class NumberedMode(NamedTuple):
    """`number` is the row's in its worksheet."""

    number: int
    name: str
    mode: Mode


def figure_text(figure: float | None) -> str:
    return "–" if figure is None else f"{figure:.4g}" if figure < 1000 else f"{figure:,.0f}"


def criticality_matrix(
    modes: Sequence[NumberedMode], links: Mapping[tuple[Category, Level], str] | None = None
) -> Chart:
    title = "Criticality matrix"
    cells: dict[tuple[int, int], list[NumberedMode]] = defaultdict(list)
    for each in modes:
        if (level := each.mode.level) and (category := each.mode.severity_category):
            cells[_LEVELS.index(level), _CATEGORIES.index(category)].append(each)
    if not cells:
        return Chart(title=title, caption="No row has both a severity category and a failure mode ratio α yet.")
    values = [[math.nan] * len(_CATEGORIES) for _ in _LEVELS]
    labels, hints = ([[""] * len(_CATEGORIES) for _ in _LEVELS] for _ in range(2))
    for (y, x), members in cells.items():
        values[y][x] = (x + y) // 2
        numbers = ", ".join(str(each.number) for each in members)
        is_brief = len(members) <= _NUMBERS_PER_CELL and len(numbers) <= 9
        labels[y][x] = f"Row{'s' * (len(members) > 1)} {numbers}" if is_brief else counted(len(members), "row")
        names = [f"Row {each.number:,}: {shorten(each.name, 55)}" for each in members[:_NAMES_PER_CELL]]
        place = f"Category {_CATEGORIES[x]}, level {_LEVELS[y]}: {counted(len(members), 'row')}"
        hints[y][x] = "\n".join([place, *names, *["…"] * (len(members) > _NAMES_PER_CELL)])
    left_out = len(modes) - sum(map(len, cells.values()))
    return Chart(
        title=title,
        caption="Failure modes by severity category and by their share α of the item's failures. The nearer the top "
        "right corner, the more critical, which the shading repeats."
        + (f" Left out for want of a category or α: {counted(left_out, 'row')}." if left_out else ""),
        x=_CATEGORY_AXIS,
        y=Axis("Probability level", [f"{level} {LEVELS[level]}" for level in _LEVELS]),
        heat_map=HeatMap(
            x=range(len(_CATEGORIES)),
            y=range(len(_LEVELS)),
            values=values,
            limits=(0, len(_SHADES) - 1),
            colours=_SHADES,
            labels=labels,
            hints=hints,
            links=[[links.get((category, level), "") for category in _CATEGORIES] for level in _LEVELS]
            if links
            else (),
        ),
    )


def item_chart(
    items: Mapping[Group, ItemCriticality], names: ItemNames, links: Mapping[Group, str] | None = None
) -> Chart:
    """The matrix in its quantitative form."""
    title = "Item criticality by severity category"
    known = {group: found.criticality for group, found in items.items() if found.criticality}
    if not known:
        return Chart(title=title, caption="No item has a criticality number above 0 yet.")
    points = Points(
        x=[_CATEGORIES.index(group.severity_category) for group in known],
        y=list(known.values()),
        hints=[f"{shorten(names[group.item], 80)}\nCr {figure_text(number)}" for group, number in known.items()],
        links=[links[group] for group in known] if links else (),
    )
    return Chart(
        title=title,
        caption="Each point is the Cr of one item in one mission phase, on a log scale. The table names them.",
        x=_CATEGORY_AXIS,
        y=Axis("Item criticality Cr", log=True),
        series=[points],
    )


def ordered_items(items: Mapping[Group, ItemCriticality]) -> list[tuple[Group, ItemCriticality]]:
    """The worst category first, and within it the highest Cr."""
    return sorted(items.items(), key=lambda pair: (-_CATEGORIES.index(pair[0].severity_category), -(pair[1][0] or 0)))


def item_table(items: Mapping[Group, ItemCriticality], names: ItemNames) -> Table:
    columns = [
        TableColumn("Item"),
        TableColumn("Mission phase"),
        TableColumn("Severity category", 110),
        TableColumn("Item criticality Cr", 100),
        TableColumn("Note", 190),
    ]
    rows = [
        Row(
            [
                Cell(names[group.item]),
                Cell(group.mission_phase),
                Cell(f"{group.severity_category} {CATEGORIES[group.severity_category]}"),
                Cell(figure_text(found.criticality), bold=True),
                Cell(incomplete_note(found)),
            ]
        )
        for group, found in ordered_items(items)
    ]
    return Table(columns, rows)


def incomplete_note(found: ItemCriticality) -> str:
    return f"Leaves out {counted(found.incomplete, 'row')} lacking a figure" if found.incomplete else ""


def ratio_warnings(criticality: Criticality, names: ItemNames) -> list[str]:
    """For those of the items in `names` whose α values total more than 1."""
    found = [
        f"The failure mode ratios α of “{shorten(names[item], 100)}”"
        + (f" in the phase “{shorten(phase, 60)}”" if phase else "")
        + f" total {total:.10g}, which is more than 1."
        for (item, phase), total in criticality.excess_ratios.items()
        if item in names
    ]
    further = len(found) - _WARNINGS
    return found[:_WARNINGS] + [f"The ratios also total more than 1 in {counted(further, 'further case')}."] * (
        further > 0
    )
