"""What the editor shows while a model is written. Each takes a draft as decoded JSON, reads only the keys that it
needs, and raises `InvalidInput` if those are not in order. A value is `None` where no rule fires.
"""

from collections.abc import Mapping

import numpy as np
from typing_extensions import TypedDict

from analysis.documents import InvalidInput, Problem, invalid, parse, quoted
from analysis.maintenance.ageing import Ageing
from analysis.maintenance.repairs import Repairing

POINTS = 201


class TransitionCurve(TypedDict):
    values: list[float]
    fuzzy: list[float | None]
    crisp: list[float | None]
    held: dict[str, float]  # The other factors that the state's rules name.


class OutcomeCurve(TypedDict):
    leaves: str
    chances: list[float | None]


class RepairChances(TypedDict):
    state_found: str
    repairs_done: list[int]
    outcomes: list[OutcomeCurve]
    effective: list[float | None]


def transition_curve(
    draft: object, state: int, factor: str, held: Mapping[str, float] | None = None
) -> TransitionCurve:
    """The transition time of the state at that index against one factor. Others are `held`, or in mid-range."""
    ageing = parse(Ageing, draft)
    if not 0 <= state < len(ageing.states):
        raise invalid(f"There is no state number {state + 1}.", "states")
    if factor not in ageing.factors:
        raise invalid(f"There is no factor {quoted(factor)}.", "factors")
    if problems := list(ageing.unknown_names(state)):
        raise InvalidInput(problems)
    variable = ageing.factors[factor]
    values = np.union1d(np.linspace(variable.range[0], variable.range[1], POINTS), variable.edges())
    names = (name for name in ageing.system(state).used_inputs if name != factor)
    others = {name: (held or {}).get(name, sum(ageing.factors[name].range) / 2) for name in names}
    fuzzy, crisp = (ageing.system(state, each).evaluate({**others, factor: values}).listed() for each in (False, True))
    return {"values": values.tolist(), "fuzzy": fuzzy, "crisp": crisp, "held": others}


def repair_chances(draft: object) -> list[RepairChances]:
    """For each state that is repaired, the chance of each outcome against the repairs done."""
    repairing = parse(Repairing, draft)
    if problems := list(repairing.unknown_names()):
        raise InvalidInput(problems)
    if not repairing.repaired:
        return []
    chances, known = repairing.chances()
    effective = (chances * repairing.effective()).sum(axis=2)
    blank = np.array(None)
    return [
        {
            "state_found": repairing.names[state],
            "repairs_done": list(range(chances.shape[1])),
            "outcomes": [
                {"leaves": outcome.leaves, "chances": np.where(known[row], chances[row, :, column], blank).tolist()}
                for column, outcome in enumerate(repairing.given.outcomes)
            ],
            "effective": np.where(known[row], effective[row], blank).tolist(),
        }
        for row, state in enumerate(repairing.repaired)
    ]


def ageing_gaps(draft: object) -> list[Problem]:
    """The factor values for which a state's rules give no transition time, and any names that they get wrong."""
    return list(parse(Ageing, draft).problems())


def repair_gaps(draft: object) -> list[Problem]:
    """The repair counts for which an outcome's rules give no likelihood, and any names that they get wrong."""
    return parse(Repairing, draft).problems()
