"""Scales and previews as the pages show them."""

from typing import Any

from analysis.ranking.result import Score
from analysis.ranking.settings import METHOD_NAMES, METHODS, Method, RankingSettings
from worksheets.charts.ranking import score_text
from worksheets.scales.plans import Plan

MOST_SHOWN = 500


def preview_context(plan: Plan) -> dict[str, Any]:
    preview = plan.preview()
    sheets = []
    for worksheet, sheet in zip(plan.worksheets, preview["worksheets"], strict=True):
        settings = worksheet.ranking_settings()
        rows = [
            {**row, "cells": [_cell(settings, each, row["before"][each], row["after"][each]) for each in METHODS]}
            for row in sheet["rows"][:MOST_SHOWN]
        ]
        moved = sum(row["strategy_changes"] for row in sheet["rows"])
        sheets.append({**sheet, "shown_rows": rows, "shown_ratings": sheet["ratings"][:MOST_SHOWN], "moved": moved})
    blocked = not plan.options.clear_misfits and any(sheet["misfit"] for sheet in preview["worksheets"])
    return {"token": preview["token"], "sheets": sheets, "blocked": blocked, "methods": METHOD_NAMES.values()}


def _cell(settings: RankingSettings, method: Method, *pair: Score | None) -> dict[str, Any]:
    scores = dict.fromkeys(score_text(method, each["score"]) if each else "unrated" for each in pair)
    strategies = dict.fromkeys(settings.strategy_name(each["strategy"]) if each else "none" for each in pair)
    return {"score": " → ".join(scores), "strategy": " → ".join(strategies), "moved": len(strategies) > 1}
