from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from analysis.ranking.settings import METHOD_NAMES, STRATEGIES
from worksheets.access.requests import person
from worksheets.charts.plotly import panel
from worksheets.charts.ranking import score_text
from worksheets.dashboard.charts import before_and_after_chart, strategies_chart, strategy_url
from worksheets.dashboard.checks import CHECKS
from worksheets.dashboard.stages import STAGE_NAMES
from worksheets.dashboard.summary import Comparable, SheetSummary, TopRisk, project_dashboard
from worksheets.pages import project_context
from worksheets.projects.models import Project
from worksheets.rows.selections import selection_url

_URGENT_FIRST = list(enumerate(STRATEGIES))[::-1]


def dashboard_page(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    found = project_dashboard(pk)
    sheets = [sheet for group in found["groups"] for sheet in group["worksheets"]]
    context = {
        "dashboard": found,
        "row_count": sum(sheet["rows"] for sheet in sheets),
        "check_titles": [check.title for check in CHECKS.values()],
        "totals": [_total(sheets, key) for key in ("unrated", "severe_no_action", "differing_severities")],
        "sheets": [
            {**sheet, "cells": [(len(ids), selection_url(sheet["id"], key)) for key, ids in sheet["checks"].items()]}
            for sheet in sheets
        ],
        "groups": [_shown(group) for group in found["groups"] if group["top_risks"]],
    }
    return render(request, "dashboard/project.html", project_context(request, project) | context)


def _total(sheets: list[SheetSummary], key: str) -> dict[str, Any]:
    """Rows of several worksheets cannot be opened at once, so their total leads to the table that splits it."""
    failing = [sheet for sheet in sheets if sheet["checks"][key]]
    return {
        "title": CHECKS[key].title,
        "count": sum(len(sheet["checks"][key]) for sheet in failing),
        "url": selection_url(failing[0]["id"], key) if len(failing) == 1 else "#checks",
    }


def _shown(group: Comparable) -> dict[str, Any]:
    names = {sheet["id"]: sheet["name"] for sheet in group["worksheets"]}
    return {
        **group,
        "method_name": METHOD_NAMES[group["method"]],
        "letters": ", ".join(factor[0].upper() for factor in group["factors"]),
        "stage_names": STAGE_NAMES.values(),
        "strategies": [(band, group["strategy_names"][strategy]) for band, strategy in _URGENT_FIRST],
        "risks": [_risk(group, risk) | {"worksheet_name": names[risk["worksheet"]]} for risk in group["top_risks"]],
        "counts": [(sheet, _counts(group, sheet)) for sheet in group["worksheets"]],
        "charts": [panel(strategies_chart(group)), panel(before_and_after_chart(group))],
    }


def _risk(group: Comparable, risk: TopRisk) -> dict[str, Any]:
    before: Any = risk["stages"]["before"]
    scores = [
        {
            "score": score_text(group["method"], found["score"]),
            "band": STRATEGIES.index(found["strategy"]),
            "strategy": group["strategy_names"][found["strategy"]],
            "is_unchanged": stage != "before" and outcome == before,
        }
        for stage, outcome in risk["stages"].items()
        if (found := outcome[group["method"]])
    ]
    return {**risk, "ratings": ", ".join(f"{before[factor]:.4g}" for factor in group["factors"]), "scores": scores}


def _counts(group: Comparable, sheet: SheetSummary) -> list[tuple[str, list[tuple[int, str]]]]:
    return [
        (
            STAGE_NAMES[stage],
            [(counts[each], strategy_url(sheet["id"], stage, group["method"], each)) for _, each in _URGENT_FIRST],
        )
        for stage, counts in sheet["strategies"].items()
    ]
