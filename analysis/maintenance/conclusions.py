"""From the merged sweep to the result: estimates, the best intervals and the recommendation."""

from collections.abc import Iterator

import numpy as np

from analysis.documents import quoted
from analysis.inference.terms import Floats
from analysis.maintenance.age_speed import age_speed
from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.paths import Environment
from analysis.maintenance.result import (
    OBJECTIVES,
    ByCause,
    Comparison,
    Estimate,
    IntervalResult,
    MaintenanceResult,
    Recommendation,
)
from analysis.maintenance.sweep import Summary, difference
from analysis.maintenance.tally import CAUSES
from analysis.study import Checkpoint

TIED_WITHIN = 2  # Standard errors of the paired difference.
FEW_TRIALS = 100
ROUGH = 0.05  # A standard error above this share of its mean.
WIDE_STEP = 2.5  # The ratio of two neighbouring intervals.
UNSEEN_FAILURES = 3  # With none seen, up to this many were to be expected, at 95% confidence.


def maintenance_result(model: MaintenanceModel, summary: Summary, checkpoint: Checkpoint) -> MaintenanceResult:
    intervals = model.inspection_intervals
    rows = [_interval(model, summary, column, interval) for column, interval in enumerate([*intervals, None])]
    best = [best_column(intervals, means) for means in summary["objectives"].mean]
    tied = [_tied(intervals, summary, objective, column) for objective, column in enumerate(best)]
    never = [_comparison(difference(summary, goal, len(intervals), column)) for goal, column in enumerate(best)]
    goal = OBJECTIVES.index(model.objective)
    return {
        "kind": "cbm",
        "name": model.name,
        "time_unit": _unit(model),
        "currency": model.currency,
        "mission_time": model.mission_time,
        "trials": model.trials,
        "seed": model.seed,
        "states": [state.name for state in model.states],
        "time_bins": np.linspace(0, model.mission_time, model.time_bins + 1).tolist(),
        "intervals": rows[:-1],
        "never_inspecting": rows[-1],
        "best": {"unavailability": intervals[best[0]], "cost": intervals[best[1]]},
        "tied": {"unavailability": tied[0], "cost": tied[1]},
        "against_never_inspecting": {"unavailability": never[0], "cost": never[1]},
        "recommendation": _recommendation(model, rows[best[goal]], rows[-1], never[goal]),
        "age_speed": {"fuzzy": age_speed(model, False, checkpoint), "crisp": age_speed(model, True, checkpoint)},
        "sensitivity": None,
        "warnings": [
            *_about_precision(model, [rows[best[goal]], rows[-1]]),
            *_about_intervals(model, rows[best[goal]], never[goal]),
            *_about_model(model),
        ],
    }


def best_column(intervals: list[float], means: Floats) -> int:
    """Of equals, the longest interval is best: it asks for the least work."""
    return min(range(len(intervals)), key=lambda column: (means[column], -intervals[column]))


def _interval(model: MaintenanceModel, summary: Summary, column: int, interval: float | None) -> IntervalResult:
    counts = [summary["counts"].estimate(cause, column) for cause in range(len(CAUSES))]
    downtimes = [summary["unavailability"].estimate(cause, column) for cause in range(len(CAUSES))]
    prices = [getattr(model.actions, cause).cost for cause in CAUSES]
    costs: list[Estimate] = [
        {"mean": count["mean"] * price, "standard_error": count["standard_error"] * price}
        for count, price in zip(counts, prices, strict=True)
    ]
    return {
        "interval": interval,
        "unavailability": _by_cause(summary["objectives"].estimate(0, column), downtimes),
        "cost": _by_cause(summary["objectives"].estimate(1, column), costs),
        "counts": {"inspections": counts[0], "repairs": counts[1], "replacements": counts[2], "failures": counts[3]},
        "state_shares": summary["state_shares"].mean[column].tolist(),
        "unavailability_over_time": summary["over_time"].mean[column].tolist(),
    }


def _by_cause(total: Estimate, parts: list[Estimate]) -> ByCause:
    inspection, repair, replacement, failure = (part["mean"] for part in parts)
    return {
        "mean": total["mean"],
        "standard_error": total["standard_error"],
        "inspection": inspection,
        "repair": repair,
        "replacement": replacement,
        "failure": failure,
        "standard_errors": {cause: part["standard_error"] for cause, part in zip(CAUSES, parts, strict=True)},
    }


def _is_clear(gap: Estimate) -> bool:
    return abs(gap["mean"]) > TIED_WITHIN * gap["standard_error"]


def _tied(intervals: list[float], summary: Summary, objective: int, best: int) -> list[float]:
    others = (column for column in range(len(intervals)) if column != best)
    return sorted(intervals[other] for other in others if not _is_clear(difference(summary, objective, other, best)))


def _comparison(saving: Estimate) -> Comparison:
    if not _is_clear(saving):
        return {"saving": saving, "verdict": "tied"}
    return {"saving": saving, "verdict": "inspect" if saving["mean"] > 0 else "run_to_failure"}


def _unit(model: MaintenanceModel) -> str:
    return "operations" if model.clock == "operations" and model.time_unit == "h" else model.time_unit


def _three_digits(number: float) -> str:
    """Never coarser than a whole number, and never with an exponent."""
    return f"{number:,.0f}" if number >= 100 else np.format_float_positional(number, 3, fractional=False, trim="-")


def _recommendation(
    model: MaintenanceModel, best: IntervalResult, never: IntervalResult, comparison: Comparison
) -> Recommendation:
    objective = model.objective

    def figure(row: IntervalResult) -> str:
        mean = row[objective]["mean"]
        if objective == "unavailability":
            return f"{_three_digits(100 * mean)}%"
        return f"{_three_digits(mean)} {model.currency}".strip()

    every = f"every {best['interval']:,.10g} {_unit(model)}".strip()
    if comparison["verdict"] == "inspect":
        text = f"Inspect {every} for the least {objective}: {figure(best)}, against {figure(never)} if never inspected."
        return {"objective": objective, "action": "inspect", "interval": best["interval"], "text": text}
    verdict = "is no clear gain" if comparison["verdict"] == "tied" else "is worse"
    text = (
        f"Run to failure: the {objective} is {figure(never)} if never inspected, "
        f"and the best interval tried, {every}, {verdict} at {figure(best)}."
    )
    return {"objective": objective, "action": "run_to_failure", "interval": None, "text": text}


def _about_precision(model: MaintenanceModel, compared: list[IntervalResult]) -> Iterator[str]:
    estimates, failure = [row[model.objective] for row in compared], model.actions.failure
    # A failure that no history met leaves no trace in the standard error.
    harm = failure.cost if model.objective == "cost" else min(failure.duration / model.mission_time, 1)
    unseen = UNSEEN_FAILURES * harm / model.trials if any(state.failure_rate for state in model.states) else 0
    if model.trials < FEW_TRIALS or any(each["standard_error"] > ROUGH * each["mean"] for each in estimates):
        yield f"With {model.trials:,} histories the estimates are rough. Run more before you decide."
    elif any(unseen > ROUGH * each["mean"] for each in estimates):
        yield (
            f"Failures are too rare for {model.trials:,} histories to measure their share of the {model.objective}. "
            "Run more before you decide."
        )


def _about_intervals(model: MaintenanceModel, best: IntervalResult, comparison: Comparison) -> Iterator[str]:
    intervals, chosen = sorted(model.inspection_intervals), best["interval"]
    if comparison["verdict"] != "inspect" or chosen is None:
        return
    if len(intervals) == 1:
        yield "Only one interval was tried. Another may be better."
    elif chosen in (intervals[0], intervals[-1]):
        side = "shortest" if chosen == intervals[0] else "longest"
        yield f"The best interval is the {side} that was tried. One beyond it may be better still."
    else:
        below, above = (intervals[intervals.index(chosen) + step] for step in (-1, 1))
        if max(chosen / below, above / chosen) > WIDE_STEP:
            between = f"{below:,.10g} and {above:,.10g} {_unit(model)}".strip()
            yield f"The intervals beside the best are far from it. Try more between {between}."


def _about_model(model: MaintenanceModel) -> Iterator[str]:
    if all(state.on_inspection == "none" for state in model.states):
        yield "No state is repaired or replaced when an inspection finds it, so inspecting cannot help in this model."
    if model.states[-1].rules:
        yield f"The last state, {quoted(model.states[-1].name)}, is never left, so its rules were not used."
    used = {name for system in Environment(model).systems for name in system.used_inputs}
    held = model.held_factors()
    for name, factor in sorted(model.factors.items()):
        low, high = (held[name], held[name]) if name in held else factor.distribution.ends()
        if name not in used:
            yield f"No rule names the factor {quoted(name)}, so it has no effect."
        elif low < factor.range[0] or high > factor.range[1]:
            yield f"The factor {quoted(name)} takes values outside its range. They count as the nearest end of it."
