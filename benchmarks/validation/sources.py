"""One function per source. Its docstring introduces its table."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analysis.fault_tree.membership import degrees
from analysis.inference.operators import fire
from analysis.inference.rules import Clause
from analysis.maintenance.previews import repair_chances, transition_curve
from analysis.ranking.criticality import Mode, item_criticality
from analysis.ranking.judgements import PUBLISHED_PRESET
from analysis.ranking.neutrosophic import level_of_weight
from analysis.ranking.scale import FACTORS
from benchmarks.validation import substation
from benchmarks.validation.comparing import Line, exact, number, numbers
from tests.support.reference import reference
from worksheets.studies.kinds import parse_study

# Ratings from Table 6, then the score and strategy from Table 7.
TRANSFORMER = {
    "Active part": ((4, 4, 1), "1.8310", "corrective"),
    "Winding": ((6, 4, 8), "6.7588", "as soon as possible"),
    "Core": ((8, 6, 8), "7.7184", "as soon as possible"),
    "OLTC": ((6, 8, 6), "7.2076", "as soon as possible"),
    "Non-electrical protection": ((4, 4, 4), "4.0004", "time based"),
    "Cooler system": ((2, 6, 2), "2.5020", "extended"),
    "Bushing": ((4, 6, 6), "5.3258", "time based"),
    "Tank": ((2, 4, 2), "2.2682", "extended"),
}
PATHS = {
    "network-bridge": "y1 y3, y2 y4, I y1 y4",
    "network-two-way": "I2, I3 e2, I1 e1 e4, e2 e3 e4, I1 I3 e1 e3",
    "network-indeterminate": "I2 e5, I1 I3 e2",
}


def _run(document: object) -> Any:
    return parse_study(document).run()


def cloud_weights() -> Iterator[Line]:
    """The paper gives no formula for the weights of its Table 7. The published preset is **a fit to that table**, so
    its ranks and strategies are no independent check. Its scores come within 0.06. See [Cloud-weight
    RPN](methods/ranking.md#cloud-weight-rpn).
    """
    rows = [{"failure_mode": name, **dict(zip(FACTORS, row[0], strict=True))} for name, row in TRANSFORMER.items()]
    ranked = _run({"kind": "ranking", "rows": rows, "settings": {"cloud": PUBLISHED_PRESET}})["rows"]
    yield exact("Table 6, RPN", "16, 192, 384, 288, 64, 24, 144, 16", (row["traditional"]["score"] for row in ranked))
    yield exact("Table 6, ranks", "7, 3, 1, 2, 5, 6, 4, 7", (row["traditional"]["rank"] for row in ranked))
    yield exact("Table 7, ranks", "8, 3, 1, 2, 5, 6, 4, 7", (row["cloud"]["rank"] for row in ranked))
    for (name, (_, score, _)), row in zip(TRANSFORMER.items(), ranked, strict=True):
        yield number(f"Table 7, score of {name}", score, row["cloud"]["score"])
    for (name, (_, _, strategy)), row in zip(TRANSFORMER.items(), ranked, strict=True):
        yield exact(f"Table 7, strategy for {name}", strategy, [row["cloud"]["strategy"].replace("_", " ")])


def neutrosophic_inference() -> Iterator[Line]:
    """The paper prints no NRPN for a rated worksheet, so **NRPN itself has no published value to meet**. The limits
    that turn a weight into a level are a fit to its Table 8. See [Neutrosophic
    RPN](methods/ranking.md#neutrosophic-rpn).
    """
    x, y = np.array([[0.5, 1, 3, 0.7, 2.1, 0.56], [0.32, 5, 0.79, 2, 8.1, 1.03]])
    operands = {Clause("x", "a", False): x, Clause("y", "a", False): y}
    for join, printed in {
        "and": "0.32, 1, 0.79, 0.7",
        "or": "0.5, 5, 3, 2",
        "anor": "0.41, 3, 1.895, 1.35, 5.1, 0.795",
        "not_anor": "0.59, -2, -0.895, -0.35, -4.1, 0.205",
    }.items():
        condition: Any = {join: [{"x": "a"}, {"y": "a"}]}
        values = fire(condition, operands, "min", np.ones(1))[: printed.count(",") + 1]
        yield exact(f"{join.replace('_', ' ').upper()} of the example matrices", printed, values)
    weights = [0.9, 0.8, 0.7, 0.6, 0.4, 0.3, 0.2, 0.1, 0.5, 0.213, 0.785, 0.46, 0.1]
    yield exact("Table 8, levels of the rules", "6, 5, 4, 4, 3, 3, 2, 1, 3, 2, 4, 3, 1", map(level_of_weight, weights))


def maintenance() -> Iterator[Line]:
    """The fuzzy sets were rebuilt from the values in the text, so the times and chances are partly a fit. The thesis's
    own rules cannot give its chance after five repairs. Intervals are simulated in steps of 500 h, with 5,000 histories
    and seed 1. See [Against the thesis](methods/maintenance.md#against-the-thesis).
    """
    breaker = reference("breaker")
    curve = transition_curve(breaker, 1, "current")
    times: Any = dict(zip(curve["values"], curve["fuzzy"], strict=True))
    for current, printed in {50: "1200", 30: "2628", 10: "5172"}.items():
        yield number(f"Transition time at {current} kA (h)", printed, times[current])
    chances: Any = repair_chances(breaker)[0]["effective"]
    for repairs, printed in {0: "0.66", 5: "0.27", 6: "0.33"}.items():
        yield number(f"Chance of an effective repair after {repairs} repairs", printed, chances[repairs])
    result = _run(breaker)
    for objective in ("unavailability", "cost"):
        yield exact(f"Interval of least {objective} (h)", "3500", [result["best"][objective]])
    last = max(row["interval"] for row in result["intervals"] if row["counts"]["repairs"]["mean"])
    yield exact("Repairs vanish beyond (h)", "4500", [last])
    for current, printed in {50: "1500", 30: "3000", 10: "5500"}.items():
        best = _run(breaker | {"variants": {"fixed_factors": {"current": current}}})["best"]
        yield exact(f"Interval of least unavailability at a fixed {current} kA (h)", printed, [best["unavailability"]])


def vague_lambda_tau() -> Iterator[Line]:
    """The tree is **an equivalent, fitted to the paper's crisp results** at a mission of 1 h; the bounds follow from
    it. A line of Table 4 or 5 holds λ × 100 (1/h), τ (h), reliability, availability, expected failures × 100 and MTBF /
    1000 (h). Table 5's right-hand availability repeats the left and is left out. Table 6 is met within 0.00002. The
    last line is a misprint: its degrees total 1.1. See [Against the paper](methods/fault-trees.md#against-the-paper).
    """
    vague = _run(reference("substation"))["vague"][0]
    for title, name, text in (("Table 4", "truth", substation.TABLE_4), ("Table 5", "non_falsity", substation.TABLE_5)):
        for cut, line in zip(vague[name], text.strip().splitlines(), strict=True):
            for end, side in enumerate(("left", "right")):
                cells = zip(line.split()[6 * end : 6 * end + 6], substation.SCALES.items(), strict=True)
                kept = [(printed, cut[index][end] * scale) for printed, (index, scale) in cells if printed != "-"]
                quantity = f"{title}, α = {cut['alpha']:g}, {side}"
                yield numbers(quantity, " ".join(printed for printed, _ in kept), (value for _, value in kept))
    for cut, left, right in zip(vague["fuzzy"], substation.TABLE_6_LEFT, substation.TABLE_6_RIGHT, strict=True):
        yield numbers(f"Table 6, fuzzy R, α = {cut['alpha']:g}", f"{left:.5f} {right:.5f}", cut["reliability"])
    found: Any = degrees(vague, "reliability", 0.99873)
    parts = (found[part] for part in ("truth", "falsity", "hesitation"))
    yield numbers("Truth, falsity and hesitation of a reliability of 0.99873", "0.4 0.43 0.27", parts)


def networks() -> Iterator[Line]:
    """The paper gives no reliabilities, only paths and formulas, which are put in one order here. Its classical formula
    is a misprint. See [Against the paper](methods/networks.md#against-the-paper).
    """
    results = {name: _run(reference(name)) for name in PATHS}
    for index, (name, printed) in enumerate(PATHS.items(), 1):
        paths = sorted(map(sorted, results[name]["minimal_paths"]), key=_shortest_first)
        yield exact(f"Minimal paths of example {index}", printed, map(" ".join, paths))
    polynomial = results["network-bridge"]["polynomial"]
    printed = "+ y1 y3 + y2 y4 + I y1 y4 − I y1 y2 y4 − I y1 y3 y4 − y1 y2 y3 y4 + I y1 y2 y3 y4"
    yield exact("Reliability of example 1", printed, [_written(polynomial["terms"])])
    yield exact("Its classical reliability", "+ y1 y3 + y1 y4 + y2 y4 − I y1 y2 y4", [_written(polynomial["a"])])


def criticality() -> Iterator[Line]:
    """The standard's worked example: λp = 7.2e-6 per hour, β = 0.5 and t = 1 h. See
    [Criticality](methods/ranking.md#criticality).
    """
    figures: Any = {"item": "item", "failure_rate": 7.2e-6, "effect_probability": 0.5, "operating_time": 1}
    modes: Any = [Mode(severity_category="II", mode_ratio=ratio, **figures) for ratio in (0.3, 0.2)]
    yield number("Cm at α = 0.3", "1.08e-06", modes[0].criticality)
    yield number("Cm at α = 0.2", "7.2e-07", modes[1].criticality)
    [total] = item_criticality(modes).items.values()
    yield number("Cr in category II", "1.80e-06", total[0] or 0)


def _shortest_first(names: list[str]) -> tuple[int, list[str]]:
    return len(names), names


def _written(terms: list[Any]) -> str:
    signs = {1: "+", -1: "−"}
    ordered = sorted(terms, key=lambda term: _shortest_first(sorted(term["factors"])))
    return " ".join(" ".join([signs[term["coefficient"]], *sorted(term["factors"])]) for term in ordered)


SOURCES = {
    "Bian, Sun and Yang (2015)": cloud_weights,
    "Essa et al. (2023)": neutrosophic_inference,
    "Balestrero (2010)": maintenance,
    "Verma and Kumar (2012)": vague_lambda_tau,
    "Alhasan": networks,
    "MIL-STD-1629A": criticality,
}
