"""What a change of scale would do to a worksheet's ratings and scores."""

from collections import Counter
from typing import Literal

import numpy as np
from typing_extensions import TypedDict

from analysis.ranking.ranking import Ranking, rank
from analysis.ranking.ranks import DECIMALS
from analysis.ranking.rescaling import Rescaling
from analysis.ranking.result import Score
from analysis.ranking.scale import FACTORS, Factor, Scale
from analysis.ranking.settings import METHODS, STRATEGIES, Method
from worksheets.ranking.stored import rank_worksheet
from worksheets.scales.holders import HOLDERS
from worksheets.sheets.models import Worksheet


class RatingFate(TypedDict):
    """What becomes of all `count` ratings of one kind, factor and value."""

    kind: str
    factor: Factor
    count: int
    outcome: Literal["kept", "converted", "misfit"]
    old: float
    new: float | None
    old_step: str
    new_step: str


class RowChange(TypedDict):
    id: int
    number: int
    failure_mode: str
    strategy_changes: bool
    before: dict[Method, Score | None]
    after: dict[Method, Score | None]


class SheetPreview(TypedDict):
    worksheet: int
    name: str
    old_scale: str
    new_scale: str
    kept: int
    converted: int
    misfit: int
    warnings: list[str]
    ratings: list[RatingFate]
    rows: list[RowChange]


def preview_sheet(worksheet: Worksheet, rescaling: Rescaling) -> SheetPreview:
    """`rows` has those whose score or strategy changes by any method, changes of strategy first."""
    ranked = rank_worksheet(worksheet.pk, ["failure_mode"])
    before = ranked.ranking
    after = rank(rescaling.ratings(ranked.ratings), before.settings.model_copy(update={"scale": rescaling.new}))
    pairs = [(before.methods[method], after.methods[method]) for method in METHODS]
    moved = np.any([old.strategies != new.strategies for old, new in pairs], axis=0)
    rescored = np.any([np.abs(old.scores - new.scores) > 10**-DECIMALS for old, new in pairs], axis=0)
    rows: list[RowChange] = [
        {
            "id": ranked.rows[index]["id"],
            "number": index + 1,
            "failure_mode": ranked.rows[index]["failure_mode"],
            "strategy_changes": bool(moved[index]),
            "before": _scores(before, index),
            "after": _scores(after, index),
        }
        for index in [*np.flatnonzero(moved).tolist(), *np.flatnonzero(rescored & ~moved).tolist()]
    ]
    fates = _fates(worksheet, rescaling)
    totals: Counter[str] = Counter()
    for fate in fates:
        totals[fate["outcome"]] += fate["count"]
    return {
        "worksheet": worksheet.pk,
        "name": worksheet.name,
        "old_scale": rescaling.old.title,
        "new_scale": rescaling.new.title,
        "kept": totals["kept"],
        "converted": totals["converted"],
        "misfit": totals["misfit"],
        "warnings": _warnings(before, after),
        "ratings": fates,
        "rows": rows,
    }


def _fates(worksheet: Worksheet, rescaling: Rescaling) -> list[RatingFate]:
    fates: list[RatingFate] = []
    for holder in HOLDERS:
        counts = Counter((stored.factor, stored.rating) for stored in holder.ratings(worksheet))
        for (factor, old), count in counts.items():
            new = rescaling.rating(factor, old)
            fates.append(
                {
                    "kind": holder.kind,
                    "factor": factor,
                    "count": count,
                    "outcome": "misfit" if new is None else "kept" if new == old else "converted",
                    "old": old,
                    "new": new,
                    "old_step": _step_name(rescaling.old, factor, old),
                    "new_step": _step_name(rescaling.new, factor, new),
                }
            )
    return sorted(fates, key=lambda fate: (fate["new"] is not None, FACTORS.index(fate["factor"]), fate["old"]))


def _step_name(scale: Scale, factor: Factor, rating: float | None) -> str:
    step = None if rating is None else scale.step_at(factor, rating)
    return step.name if step else ""


def _scores(ranking: Ranking, index: int) -> dict[Method, Score | None]:
    return {
        method: Score(
            score=float(found.scores[index]), rank=int(found.ranks[index]), strategy=STRATEGIES[found.strategies[index]]
        )
        if ranking.rated[index]
        else None
        for method, found in ranking.methods.items()
    }


def _warnings(before: Ranking, after: Ranking) -> list[str]:
    counts = {
        "Rows that become unrated": before.rated & ~after.rated,
        "Rows whose Action Priority changes, appears or goes (it needs a scale that ends at 10)": (
            before.action_priorities != after.action_priorities
        ),
        "Rows that gain the flag for high severity": after.high_severity & ~before.high_severity,
        "Rows that lose the flag for high severity": before.high_severity & ~after.high_severity,
    }
    warnings = [f"{words}: {rows.sum():,}." for words, rows in counts.items() if rows.any()]
    if before.settings.thresholds.traditional and before.settings.scale.maximum != after.settings.scale.maximum:
        warnings.append("The typed thresholds of the traditional RPN keep their numbers. Review them under Methods.")
    return warnings
