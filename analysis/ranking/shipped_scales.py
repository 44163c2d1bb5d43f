"""The rating scales that come with the product."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from analysis.documents import parse
from analysis.ranking.scale import FACTORS, Scale


@cache
def shipped_scales() -> dict[str, Scale]:
    tables = tomllib.loads(files("analysis.ranking").joinpath("shipped_scales.toml").read_text(encoding="utf-8"))
    return {key: _scale(table) for key, table in tables.items()}


def _scale(table: dict[str, Any]) -> Scale:
    steps = []
    for factor in FACTORS:
        listed = table.pop(factor)
        for index, step in enumerate(listed):
            evenly = 1 + (table["maximum"] - 1) * index / (len(listed) - 1)
            steps.append({"factor": factor, "rating": round(evenly, 14)} | step)
    return parse(Scale, table | {"steps": steps})
