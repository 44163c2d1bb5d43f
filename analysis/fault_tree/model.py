"""The fields of a fault tree. Times are in hours and rates per hour."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from analysis.documents import Document, Flag, Fraction, Integer, Name, Number, ShortText, Text, invalid, quoted

MAX_EVENTS = 50_000
MAX_GATES = 50_000
MAX_INPUTS = 500_000
MAX_SPREADS = 50
MAX_MISSION_TIMES = 200
MAX_SWEEP_ROWS = 100_000
DEFAULT_MISSION_TIME = 8760.0

GateType = Literal["and", "or", "atleast", "not", "xor"]
Hours = Annotated[Number, Field(ge=0, le=1e12)]
Spread = Annotated[Number, Field(ge=0, lt=1)]
Height = Annotated[Number, Field(gt=0, le=1)]


class Gate(Document):
    """`min` belongs to `atleast` alone. `not` has one input and `xor` two."""

    type: GateType
    inputs: Annotated[list[Name], Field(max_length=MAX_EVENTS)]
    min: Annotated[Integer, Field(ge=1)] | None = None
    label: Text = ""

    @model_validator(mode="after")
    def _check_inputs(self) -> Self:
        count = len(self.inputs)
        if not count:
            raise invalid("A gate needs at least one input.", "inputs")
        if count != (needed := {"not": 1, "xor": 2}.get(self.type, count)):
            raise invalid(f"This {self.type} gate has {count} inputs: give exactly {needed}.", "inputs")
        if self.type in ("atleast", "xor") and len(set(self.inputs)) < count:
            ordered = sorted(self.inputs)
            twice = next(name for name, after in pairwise(ordered) if name == after)
            raise invalid(f"{quoted(twice)} would be counted twice by this gate. Keep one.", "inputs")
        if self.type != "atleast" and self.min is not None:
            raise invalid("Only an atleast gate has a minimum.", "min")
        if self.type == "atleast" and self.min is None:
            raise invalid("A vote needs the number of inputs that must fail.", "min")
        if self.min is not None and self.min > count:
            raise invalid(f"This vote needs {self.min} inputs to fail, but has only {count}.", "min")
        return self


class Event(Document):
    """One of `probability`, `failure_rate` and `constant`, the state of a house event.

    `spread` replaces the study's spreads for this event.
    """

    probability: Fraction | None = None
    failure_rate: Annotated[Number, Field(ge=0, le=1e9)] | None = None
    repair_time: Annotated[Number, Field(ge=1e-9, le=1e12)] | None = None
    constant: Flag | None = None
    spread: Spread | None = None
    label: Text = ""

    @model_validator(mode="after")
    def _check_one_source(self) -> Self:
        given = [key for key in ("probability", "failure_rate", "constant") if getattr(self, key) is not None]
        if not given:
            raise invalid("Give this event a probability, a failure rate or a constant state.")
        if len(given) > 1:
            first, second = (key.replace("_", " ") for key in given[:2])
            raise invalid(f"This event has both a {first} and a {second}. Keep one.", given[1])
        if self.repair_time is not None and self.failure_rate is None:
            raise invalid("A repair time needs a failure rate.", "repair_time")
        return self


class Vague(Document):
    """`mission_times` are swept besides the study's own. `tight` adds the true extremes to the paper's bounds."""

    spreads: Annotated[list[Spread], Field(min_length=1, max_length=MAX_SPREADS)] = [0.15]
    truth_height: Height = 0.6
    non_falsity_height: Height = 0.8
    alpha_step: Annotated[Number, Field(ge=0.001, le=1)] = 0.1
    mission_times: Annotated[list[Hours], Field(max_length=MAX_MISSION_TIMES)] = []
    tight: Flag = True

    @model_validator(mode="after")
    def _check_heights(self) -> Self:
        if self.truth_height > self.non_falsity_height:
            raise invalid(
                f"The truth height, {self.truth_height:g}, may not be above the non-falsity height, "
                f"{self.non_falsity_height:g}.",
                "truth_height",
            )
        return self


class Limits(Document):
    """`nodes` bounds the diagrams of the top event and its cut sets, `further_nodes` those of the path sets and of
    the other gates. `listed_sets` cut and path sets are listed, and lambda-tau works on `lambda_tau_sets` cut sets.
    """

    seconds: Annotated[Number, Field(gt=0, le=3600)] = 60
    memory_mb: Annotated[Integer, Field(ge=100, le=32_000)] = 1800
    nodes: Annotated[Integer, Field(ge=100, le=1_000_000_000)] = 16_000_000
    further_nodes: Annotated[Integer, Field(ge=100, le=1_000_000_000)] = 3_000_000
    listed_sets: Annotated[Integer, Field(ge=0, le=100_000)] = 1000
    lambda_tau_sets: Annotated[Integer, Field(ge=1, le=200_000)] = 10_000


class Structure(Document):
    """Gates and events share one set of names."""

    top: Name
    gates: Annotated[dict[Name, Gate], Field(max_length=MAX_GATES)]
    events: Annotated[dict[Name, Event], Field(max_length=MAX_EVENTS)]

    @field_validator("gates", "events", mode="before")
    @classmethod
    def _check_distinct(cls, named: Any) -> Any:
        """Names are trimmed, after which one definition would silently replace another."""
        seen = set()
        for name in named if isinstance(named, dict) else ():
            if (trimmed := str(name).strip()) in seen:
                raise invalid(f"{quoted(trimmed)} is defined twice. Keep one.", name)
            seen.add(trimmed)
        return named


class FaultTree(Structure):
    kind: Literal["fault_tree"] = "fault_tree"
    name: ShortText = ""
    description: Text = ""
    mission_time: Hours = DEFAULT_MISSION_TIME
    vague: Vague | None = None
    limits: Limits = Field(default_factory=Limits)
