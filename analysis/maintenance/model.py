"""The fields of a `cbm` document, each checked by itself. `document.py` checks them against each other."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from analysis.documents import Document, Integer, Name, Number, ShortText, Text, invalid
from analysis.inference.rules import MAX_RULES, MamdaniRule
from analysis.inference.terms import MAX_MAGNITUDE, Quantity, Variable
from analysis.maintenance.distributions import Distribution, Fixed

MAX_STATES = 50
MAX_FACTORS = 20
MAX_INTERVALS = 200
MAX_TRIALS = 100_000_000
MAX_BINS = 200
SHORTEST_TIME = 1e-9
UNCHANGED = "unchanged"
REPAIRS_DONE = "repairs_done"
STATE_FOUND = "state_found"


def _long_enough(time: float) -> float:
    if time < SHORTEST_TIME:
        raise invalid(f"This is too short to compute with: give at least {SHORTEST_TIME:g}.")
    return time


Amount = Annotated[Number, Field(ge=0, le=MAX_MAGNITUDE)]
Positive = Annotated[Number, Field(gt=0, le=MAX_MAGNITUDE), AfterValidator(_long_enough)]
Trials = Annotated[Integer, Field(ge=2, le=MAX_TRIALS)]
Rules = Annotated[list[MamdaniRule], Field(max_length=MAX_RULES)]
OnInspection = Literal["none", "repair", "replace"]


class Factor(Variable):
    distribution: Distribution
    mean_time_between_changes: Positive | None = None

    @model_validator(mode="after")
    def _check_changes(self) -> Self:
        if self.mean_time_between_changes is None and not isinstance(self.distribution, Fixed):
            raise invalid("This is required unless the distribution is fixed.", "mean_time_between_changes")
        return self


class State(Document):
    name: Name
    description: Text = ""
    failure_rate: Amount
    nominal_duration: Positive | None = None
    on_inspection: OnInspection = "none"
    rules: Rules = []


class FixedCondition(Variable):
    """Something that bears on every repair alike, such as the crew's skill."""

    value: Quantity


class Outcome(Document):
    leaves: Name
    rules: Annotated[Rules, Field(min_length=1)]


class Repair(Document):
    repairs_done: Variable
    conditions: Annotated[dict[Name, FixedCondition], Field(max_length=MAX_FACTORS)] = {}
    likelihood: Variable
    outcomes: Annotated[list[Outcome], Field(min_length=1, max_length=MAX_STATES + 1)]


class Action(Document):
    duration: Amount
    cost: Amount


class Actions(Document):
    inspection: Action
    repair: Action = Action(duration=0, cost=0)
    replacement: Action = Action(duration=0, cost=0)
    failure: Action


class Variants(Document):
    fixed_factors: Annotated[dict[Name, Quantity], Field(max_length=MAX_FACTORS)] = {}
    repairs: Literal["inferred", "always_effective", "never_effective"] = "inferred"
    rules: Literal["fuzzy", "crisp"] = "fuzzy"


class Sensitivity(Document):
    step: Annotated[Number, Field(ge=0.001, le=0.5)] = 0.1
    trials: Trials = 1_000


class MaintenanceModel(Document):
    kind: Literal["cbm"] = "cbm"
    name: ShortText = ""
    time_unit: ShortText = "h"
    currency: ShortText = ""
    clock: Literal["time", "operations"] = "time"
    mission_time: Positive
    trials: Trials = 5_000
    seed: Annotated[Integer, Field(ge=0, le=2**63 - 1)] = 1
    schedule: Literal["restart", "fixed"] = "restart"
    inspection_intervals: Annotated[list[Positive], Field(min_length=1, max_length=MAX_INTERVALS)]
    objective: Literal["unavailability", "cost"] = "unavailability"
    time_bins: Annotated[Integer, Field(ge=1, le=MAX_BINS)] = 48
    factors: Annotated[dict[Name, Factor], Field(max_length=MAX_FACTORS)] = {}
    transition_time: Variable | None = None
    states: Annotated[list[State], Field(min_length=1, max_length=MAX_STATES)]
    repair: Repair | None = None
    actions: Actions
    variants: Variants = Variants()
    sensitivity: Sensitivity | None = None

    def held_factors(self) -> dict[str, float]:
        """The value of each factor that never changes."""
        own = {name: f.distribution.value for name, f in self.factors.items() if isinstance(f.distribution, Fixed)}
        return own | self.variants.fixed_factors
