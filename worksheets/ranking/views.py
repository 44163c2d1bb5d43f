from typing import Any

import numpy as np
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from analysis.ranking.ranking import Ranking
from analysis.ranking.result import plain_numbers
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES, Method
from analysis.ranking.warnings import ranking_warnings
from worksheets.access.requests import person
from worksheets.charts.plotly import panel
from worksheets.charts.ranking import ranking_charts, score_text
from worksheets.pages import worksheet_context
from worksheets.ranking.stored import rank_worksheet
from worksheets.sheets.models import Worksheet

ROWS_PER_PAGE = 25


def ranking_page(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    ranked = rank_worksheet(pk, ["reference", "failure_mode", "cause", "component"])
    ranking = ranked.ranking
    leading = next((name for name in METHODS if name == request.GET.get("by")), ranking.settings.leading_method)
    selections = {
        "all": ("All", np.ones_like(ranking.rated)),
        "disputed": ("Methods disagree", ranking.methods_disagree),
        "severe": ("High severity", ranking.high_severity),
        "unrated": ("Unrated", ~ranking.rated),
    }
    shown = request.GET["show"] if request.GET.get("show") in selections else "all"
    order = ranking.order(leading)
    page = Paginator(order[selections[shown][1][order]].tolist(), ROWS_PER_PAGE).get_page(request.GET.get("page"))
    names = [row["failure_mode"] or row["reference"] or f"Row {number}" for number, row in enumerate(ranked.rows, 1)]
    context = {
        "settings": ranking.settings,
        "row_count": len(ranked.rows),
        "warnings": ranking_warnings(ranking),
        "method_names": METHOD_NAMES,
        "leading": leading,
        "selections": [(key, label, int(flags.sum())) for key, (label, flags) in selections.items()],
        "shown": shown,
        "page": page,
        "rows": [ranked.rows[index] | {"name": names[index]} | _scores(ranking, index) for index in page],
        "bands": _rows_per_strategy(ranking, leading),
        "charts": [panel(chart) for chart in ranking_charts(ranking, names, leading)] if ranking.rated.any() else [],
    }
    return render(request, "ranking/ranking.html", worksheet_context(request, worksheet) | context)


def _rows_per_strategy(ranking: Ranking, method: Method) -> list[tuple[int, str, int]]:
    counts = np.bincount(ranking.methods[method].strategies[ranking.rated], minlength=len(STRATEGIES)).tolist()
    return [(band, ranking.settings.strategy_name(name), counts[band]) for band, name in enumerate(STRATEGIES)][::-1]


def _scores(ranking: Ranking, index: int) -> dict[str, Any]:
    found: dict[str, Any] = {
        "number": f"{index + 1:,}",
        "ratings": plain_numbers(ranking.ratings[index]),
        "high_severity": ranking.high_severity[index],
    }
    if not ranking.rated[index]:
        return found
    bands = ranking.bands
    truth, indeterminacy, falsity = ranking.biased_numbers[index]
    details = {
        "traditional": f"Action Priority {priority}" if (priority := ranking.action_priorities[index]) else "",
        "cloud": f"{bands.low[index]:.2f} to {bands.high[index]:.2f} · "
        f"top {ranking.settings.cloud.top}: {100 * bands.top_chance[index]:.0f} %",
        "neutrosophic": f"T {truth:.2f} · I {indeterminacy:.2f} · F {falsity:.2f}",
    }
    found["methods"] = [
        {
            "rank": int(method.ranks[index]),
            "score": score_text(name, method.scores[index]),
            "band": int(method.strategies[index]),
            "strategy": ranking.settings.strategy_name(STRATEGIES[method.strategies[index]]),
            "detail": details[name],
        }
        for name, method in ranking.methods.items()
    ]
    return found | {"disputed": ranking.methods_disagree[index], "inverted": ranking.cloud_inversions[index]}
