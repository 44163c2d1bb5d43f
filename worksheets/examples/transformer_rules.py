"""The transformer knowledge of Essa et al. (2023): seven components, their 63 clauses and 13 weighted rules."""

from functools import partial
from typing import Any, NamedTuple

from analysis.ranking.neutrosophic import level_of_weight
from analysis.ranking.scale import FACTORS
from analysis.ranking.shipped_scales import shipped_scales
from worksheets.assets.services import components_at
from worksheets.batches import create_one
from worksheets.examples.studies import add_document
from worksheets.history.editing import Edit
from worksheets.projects.models import Project
from worksheets.rows.services import create_rows
from worksheets.sheets.services import create_worksheets
from worksheets.studies.links import create_links
from worksheets.studies.models import Study


class Part(NamedTuple):
    """`ratings` are illustrative, and name steps of `SCALE`."""

    name: str
    function: str
    mode: str
    cause: str
    local_effect: str
    end_effect: str
    control: str
    ratings: tuple[str, str, str]


SCALE = "mil-std-1629a"
PARTS = (
    Part("Oil insulation", "Insulates and cools the active part", "Physical and chemical ageing",
         "particle contamination", "weaker oil, with a lower breakdown voltage and more dielectric loss",
         "overheating and a short circuit", "monitoring the pump bearings and sampling the oil correctly",
         ("Critical, high", "Occasional", "Fairly identified")),
    Part("Solid insulation", "Insulates the windings", "Physical and chemical ageing",
         "excess moisture", "paper that is electrically and mechanically weaker",
         "mechanical damage and an insulation fault", "sealing against damp air and limiting oil movement",
         ("Catastrophic, middle", "Occasional", "Fairly detected")),
    Part("Windings", "Carry the current", "Mechanical failure",
         "loose clamping", "deformed windings", "high fault and inrush currents, and relay trips",
         "denser insulation, firmer clamping at manufacture and spring dashpots",
         ("Catastrophic, middle", "Unlikely", "Fairly detected")),
    Part("Tank", "Holds the oil and shields the active part", "Physical and chemical ageing",
         "too little maintenance", "corrosion", "leaks",
         "monitoring the inhibitor content (IEC 60666) and looking for leaks",
         ("Marginal, high", "Occasional", "Well identified")),
    Part("Bushings", "Join the windings to the grid, insulated from the tank", "Physical and chemical ageing",
         "neglected maintenance", "dirt, corrosion and surface discharge", "a short circuit and danger to people",
         "periodic maintenance, which keeps tan δ within IEC 137",
         ("Catastrophic, low", "Occasional", "Well detected")),
    Part("Core", "Contains the magnetic field", "Thermal failure",
         "frame-to-earth circulating currents", "a hotter core", "lower efficiency",
         "furfuraldehyde analysis for overheating",
         ("Marginal, middle", "Unlikely", "Fairly detected")),
    Part("Diverter switch", "Keeps the current continuous", "Electrical failure",
         "worn contacts", "carbon build-up", "flashover",
         "replacing the contacts after the maker's number of operations",
         ("Critical, high", "Reasonably probable", "Well detected")),
)  # fmt: skip
# For each part of the triple: the level, how likely the cause's effects are, and the state of the control.
BIASES = {
    "truth": (6, "unlikely at most", "In place, which averts the harm"),
    "indeterminacy": (3.5, "occasional or fairly probable", "Partly in place, which averts most of the harm"),
    "falsity": (1, "frequent", "Missing, so the harm is not averted"),
}
# The pump's monitoring, the breakdown voltage (the output), the oil sampling, and the weight.
OIL_RULES = (
    ("TTT", 0.9), ("TFT", 0.8), ("TTF", 0.7), ("TIT", 0.6), ("TIF", 0.4), ("TII", 0.3), ("TTI", 0.2),
    ("FFF", 0.1), ("III", 0.5), ("IIF", 0.213), ("IIT", 0.785), ("IFT", 0.46), ("FIF", 0.1),
)  # fmt: skip
CAUSE, CONTROL = "probability of the cause", "control rating"
PUMP, SAMPLING = "pump-bearing monitoring", "oil sampling"
WORKSHEET_DESCRIPTION = (
    "The components, causes, effects and controls follow Essa et al. (2023), who rate none of them: every rating here "
    "is illustrative and model-labelled. Each row is linked to a study that runs its nine clauses."
)


def clauses_document(part: Part) -> dict[str, Any]:
    family = {"range": [1, 10], "terms": {bias: {"part": bias, "true_at": 1, "false_at": 10} for bias in BIASES}}
    ratings = [step.rating for step in shipped_scales()[SCALE].steps_of("occurrence")]
    bands = {"range": [0, 1], "limits": [0.001, 0.01, 0.1, 0.2, 0.3], "ratings": ratings}
    rules = [
        {
            "if": {"anor": [{CAUSE: bias}, {CAUSE: bias}, {CONTROL: bias}]},
            "then": level,
            "note": f"Local effect, {likelihood}: {part.local_effect}.\nEnd effect, {likelihood}: {part.end_effect}.\n"
            f"{state}: {part.control}.",
        }
        for bias, (level, likelihood, state) in BIASES.items()
    ]
    cases = {"Best": (0.0005, 1), "Rare, with no control": (0.0005, 10), "Middling": (0.05, 4), "Worst": (0.4, 10)}
    return {
        "kind": "inference",
        "name": f"{part.name}: {part.cause}",
        "description": f"Nine of the 63 clauses of Essa et al. (2023). The cause is {part.cause}. The control is "
        f"{part.control}, rated from 1 (fully in place) to 10 (absent). The level runs from 6 (safest) to 1. The "
        "probability limits are the paper's; the ratings, curves, levels and measurements are ours, and illustrative.",
        "inputs": {CAUSE: family | {"bands": bands, "trend": "falling"}, CONTROL: family | {"trend": "falling"}},
        "output": {"name": "level"},
        "rules": rules,
        "settings": {"defuzzifier": "centre_average"},
        "measurements": _measurements((CAUSE, CONTROL), cases),
    }


def oil_document() -> dict[str, Any]:
    words = dict(zip("TIF", BIASES, strict=True))
    terms = {"falsity": [0, 0, 0, 0.5], "indeterminacy": [0, 0.5, 0.5, 1], "truth": [0.5, 1, 1, 1]}
    variable = {"range": [0, 1], "terms": terms}
    rules = [
        {
            "if": {PUMP: words[parts[0]], SAMPLING: words[parts[2]]},
            "then": words[parts[1]],
            "weight": weight,
            "note": f"The paper labels this rule level {level_of_weight(weight)}.",
        }
        for parts, weight in OIL_RULES
    ]
    cases = {"Neither": (0, 0), "Monitoring only": (1, 0), "Both": (1, 1), "Sampling only": (0, 1)}
    return {
        "kind": "inference",
        "name": "Oil insulation: 13 weighted rules",
        "description": "The rules and weights are those of Essa et al. (2023), who give no ranges: the span from 0 "
        "(absent, or bad) to 1 (in place, or good), the curves and the measurements are ours, and illustrative. As "
        "published, the rules contradict each other and leave a gap. The checks show both.",
        "inputs": {PUMP: variable | {"trend": "rising"}, SAMPLING: variable | {"trend": "rising"}},
        "output": {"name": "breakdown voltage"} | variable,
        "rules": rules,
        "measurements": _measurements((PUMP, SAMPLING), cases),
    }


def add_oil_rules(edit: Edit) -> Study:
    return add_document(edit, oil_document())


def add_transformer_knowledge(edit: Edit) -> Project:
    values = {"project": edit.project.pk, "name": "Seven transformer components (illustrative ratings)"}
    scale = shipped_scales()[SCALE]
    values |= {"description": WORKSHEET_DESCRIPTION, "settings": {"scale": scale.model_dump(mode="json")}}
    worksheet = create_one(partial(create_worksheets, edit), values)
    components = components_at(edit, [("Power transformer", part.name) for part in PARTS])
    rows = [
        {
            "worksheet": worksheet.pk,
            "component": components["Power transformer", part.name],
            "function": part.function,
            "failure_mode": part.mode,
            "cause": _capitalised(part.cause),
            "effects": f"{_capitalised(part.local_effect)}; then {part.end_effect}",
            "prevention_controls": _capitalised(part.control),
        }
        | {factor: scale.rating(factor, step) for factor, step in zip(FACTORS, part.ratings, strict=True)}
        for part in PARTS
    ]
    for part, row in zip(PARTS, create_rows(edit, rows), strict=True):
        create_links(edit, [{"study": add_document(edit, clauses_document(part)).pk, "failure_mode": row.pk}])
    add_oil_rules(edit)
    return edit.project


def _measurements(inputs: tuple[str, str], cases: dict[str, Any]) -> list[dict[str, Any]]:
    return [{"name": name, "values": dict(zip(inputs, values, strict=True))} for name, values in cases.items()]


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:]
