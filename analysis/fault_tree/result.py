"""The JSON result of a fault tree study, and of the editor's previews. Times are in hours and rates per hour."""

from typing import Generic, Literal, TypeVar

from typing_extensions import TypedDict  # pydantic cannot describe the one in `typing` before Python 3.12.

ValueT = TypeVar("ValueT")
Index = Literal["failure_rate", "repair_time", "mttf", "mtbf", "reliability", "availability", "expected_failures"]
INDICES: tuple[Index, ...] = (
    "failure_rate",
    "repair_time",
    "mttf",
    "mtbf",
    "reliability",
    "availability",
    "expected_failures",
)
Part = Literal["importance", "cut_sets", "path_sets", "gate_probabilities", "lambda_tau", "vague"]


class Indices(TypedDict, Generic[ValueT]):
    failure_rate: ValueT
    repair_time: ValueT
    mttf: ValueT
    mtbf: ValueT
    reliability: ValueT
    availability: ValueT
    expected_failures: ValueT


class AlphaCut(Indices[list[float]]):
    """Each index as [least, greatest]."""

    alpha: float


class Bounds(TypedDict):
    """`fuzzy` has height 1. `curve` is `fuzzy` on a fixed fine grid, from which centroids and degrees are read.

    The three heights only scale one shape, so they share a centroid.
    """

    truth: list[AlphaCut]
    non_falsity: list[AlphaCut]
    fuzzy: list[AlphaCut]
    curve: list[AlphaCut]
    centroids: Indices[float]


class TightBounds(Bounds):
    """`corners`: every corner of the input box was tried. `search`: the best found, which may fall short."""

    method: Literal["corners", "search"]


class VagueResult(Bounds):
    """The paper's interval arithmetic at one spread and mission time, with the tight bounds if asked for."""

    spread: float
    mission_time: float
    crisp: Indices[float]
    tight: TightBounds | None


class Degrees(TypedDict):
    """Truth, falsity and hesitation add up to 1. `fuzzy` is the membership at height 1."""

    truth: float
    falsity: float
    hesitation: float
    fuzzy: float


class Importance(TypedDict):
    """Fussell-Vesely is null where the top event cannot happen."""

    event: str
    probability: float
    birnbaum: float
    fussell_vesely: float | None


class SteadyState(TypedDict):
    """Exact, from the decision diagram, beside lambda-tau's λτ / (1 + λτ) and 1 / MTBF."""

    unavailability: float
    failure_frequency: float
    lambda_tau_unavailability: float
    lambda_tau_failure_frequency: float


class CutOff(TypedDict):
    """How many cut sets lambda-tau used, and the shares of Σ λ and Σ λτ that belong to the others."""

    used: int
    failure_rate_left_out: float
    unavailability_left_out: float


class LeftOut(TypedDict):
    """`limit` is the key of `limits` to raise, or null where the result does not apply to this tree."""

    result: Part
    reason: str
    limit: str | None


class FaultTreeResult(TypedDict):
    """A part named in `left_out` is null or empty. Sets come most probable first, and importance greatest first.

    A path set's probability is that none of its events has happened. `vague` has one entry for each spread, at
    `mission_time`; `sweep` has one for each spread and each of `vague.mission_times`, spread by spread.
    """

    kind: Literal["fault_tree"]
    name: str
    top: str
    mission_time: float
    probability: float
    event_probabilities: dict[str, float]
    gate_probabilities: dict[str, float]
    cut_set_count: int | None
    cut_sets: list[list[str]]
    cut_set_probabilities: list[float]
    path_set_count: int | None
    path_sets: list[list[str]]
    path_set_probabilities: list[float]
    importance: list[Importance]
    lambda_tau: Indices[float] | None
    steady_state: SteadyState | None
    cut_off: CutOff | None
    vague: list[VagueResult]
    sweep: list[VagueResult]
    left_out: list[LeftOut]
    warnings: list[str]


class Place(TypedDict):
    name: str
    kind: Literal["event", "gate"]


class Transition(TypedDict):
    """It fires when every input is marked and no inhibitor is, and marks the place `output`."""

    inputs: list[str]
    inhibitors: list[str]
    output: str


class PetriNet(TypedDict):
    top: str
    places: list[Place]
    transitions: list[Transition]


class StepRow(TypedDict):
    places: list[str]
    struck_out: bool


class Step(TypedDict):
    """The rows after `place` was replaced. The first step, with no place, holds the top alone."""

    place: str | None
    explanation: str
    rows: list[StepRow]


class CutSetSteps(TypedDict):
    """`reason` says why there are no steps, where there are none."""

    steps: list[Step]
    cut_sets: list[list[str]]
    reason: str | None
