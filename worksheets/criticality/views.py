from dataclasses import replace
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from analysis.ranking.criticality import CATEGORIES, LEVELS, Mode, group_of
from worksheets.access.requests import person
from worksheets.charts.model import Chart
from worksheets.charts.plotly import panel
from worksheets.criticality import blocks
from worksheets.criticality.analysis import CriticalityAnalysis
from worksheets.criticality.blocks import figure_text
from worksheets.pages import worksheet_context
from worksheets.rows.models import FailureMode
from worksheets.rows.selections import selection_url
from worksheets.sheets.models import Worksheet

ROWS_PER_PAGE = 50
ITEMS_SHOWN = 500
_FIGURES = ("effect_probability", "mode_ratio", "failure_rate", "operating_time")


def criticality_page(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    found = CriticalityAnalysis.of(worksheet)
    begun = [(key, each) for key, each in found.modes.items() if _is_begun(each.mode)]
    page = Paginator(sorted(begun, key=lambda pair: _worst_first(pair[1].mode)), ROWS_PER_PAGE).get_page(
        request.GET.get("page")
    )
    item_urls = {group: selection_url(pk, f"item:{ids[0]}") for group, ids in found.rows_by_group().items()}
    context = {
        "warnings": found.warnings(),
        "first_row": next(iter(found.modes), None),
        "not_begun": len(found.modes) - len(begun),
        "page": page,
        "rows": [
            {"id": key, "number": each.number, "name": each.name, "item": found.names[each.mode.item]}
            | _shown(each.mode)
            for key, each in page
        ],
        "item_count": len(found.sums.items),
        "items": [
            {
                "name": found.names[group.item],
                "url": item_urls[group],
                "phase": group.mission_phase,
                "category": f"{group.severity_category} {CATEGORIES[group.severity_category]}",
                "criticality": figure_text(sum_.criticality),
                "note": blocks.incomplete_note(sum_),
            }
            for group, sum_ in blocks.ordered_items(found.sums.items)[:ITEMS_SHOWN]
        ],
        "charts": [panel(_matrix(pk, found)), panel(blocks.item_chart(found.sums.items, found.names, item_urls))],
    }
    return render(request, "criticality/worksheet.html", worksheet_context(request, worksheet) | context)


def row_criticality(row: FailureMode) -> dict[str, Any]:
    """For `criticality/row.html`."""
    found = CriticalityAnalysis.of(row.worksheet, row.worksheet.failure_modes.filter(component=row.component_id))
    mode = found.modes[row.pk].mode
    shown = _shown(mode) | {"warnings": blocks.ratio_warnings(found.sums, {mode.item: found.names[mode.item]})}
    if group := group_of(mode):
        sum_ = found.sums.items[group]
        shown |= {"item_criticality": figure_text(sum_.criticality), "note": blocks.incomplete_note(sum_)}
    return shown


def _matrix(worksheet_id: int, found: CriticalityAnalysis) -> Chart:
    links = {cell: selection_url(worksheet_id, "matrix:" + ":".join(cell)) for cell in found.rows_by_cell()}
    chart = blocks.criticality_matrix(list(found.modes.values()), links)
    return replace(chart, caption=f"{chart.caption} Click a cell to see its rows.") if links else chart


def _is_begun(mode: Mode) -> bool:
    return bool(mode.severity_category) or any(getattr(mode, name) is not None for name in _FIGURES)


def _worst_first(mode: Mode) -> tuple[int, float]:
    return [*CATEGORIES, None].index(mode.severity_category), -(mode.criticality or 0)


def _shown(mode: Mode) -> dict[str, Any]:
    return {
        "phase": mode.mission_phase,
        "category": mode.severity_category and f"{mode.severity_category} {CATEGORIES[mode.severity_category]}",
        "level": mode.level and f"{mode.level} {LEVELS[mode.level]}",
        "figures": [figure_text(getattr(mode, name)) for name in _FIGURES],
        "criticality": None if mode.criticality is None else figure_text(mode.criticality),
    }
