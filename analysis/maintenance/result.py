"""The JSON result of a maintenance study. An interval of `None` means never inspecting: running to failure."""

from typing import Generic, Literal, TypeVar

from typing_extensions import TypedDict  # pydantic cannot describe the one in `typing` before Python 3.12.

ValueT = TypeVar("ValueT")
Objective = Literal["unavailability", "cost"]
OBJECTIVES: tuple[Objective, ...] = ("unavailability", "cost")


class ByObjective(TypedDict, Generic[ValueT]):
    unavailability: ValueT
    cost: ValueT


class Estimate(TypedDict):
    mean: float
    standard_error: float


class ByCause(Estimate):
    """The four causes add up to the mean."""

    inspection: float
    repair: float
    replacement: float
    failure: float
    standard_errors: dict[str, float]


class Counts(TypedDict):
    """Per mission. Replacements are those that follow an inspection."""

    inspections: Estimate
    repairs: Estimate
    replacements: Estimate
    failures: Estimate


class IntervalResult(TypedDict):
    interval: float | None
    unavailability: ByCause
    cost: ByCause
    counts: Counts
    state_shares: list[float]  # Of the mission, in the order of `states`. With the unavailability they add up to 1.
    unavailability_over_time: list[float]  # One for each bin between `time_bins`.


class Comparison(TypedDict):
    """The best interval against never inspecting, history by history."""

    saving: Estimate
    verdict: Literal["inspect", "run_to_failure", "tied"]


class Recommendation(TypedDict):
    objective: Objective
    action: Literal["inspect", "run_to_failure"]
    interval: float | None
    text: str


class AgeSpeed(TypedDict):
    """One component ageing from new with no failure or maintenance. Each value holds until the next time."""

    times: list[float]
    speeds: list[float]
    states: list[str]


class AgeSpeeds(TypedDict):
    """Both on one path of the factors. The rules that the run did not use give `None` if they have gaps."""

    fuzzy: AgeSpeed | None
    crisp: AgeSpeed | None


class Shift(TypedDict):
    """With one number moved to `value`: the change in each objective at the recommended interval."""

    value: float
    unavailability: Estimate
    cost: Estimate
    best: ByObjective[float]


class SensitivityRow(TypedDict):
    """A side is `None` where the number cannot move that way, or the model would then be refused."""

    path: str
    label: str
    value: float
    low: Shift | None
    high: Shift | None


class SensitivityResult(TypedDict):
    interval: float | None
    step: float
    trials: int
    rows: list[SensitivityRow]  # The greatest effect on the study's objective comes first.


class MaintenanceResult(TypedDict):
    kind: Literal["cbm"]
    name: str
    time_unit: str
    currency: str
    mission_time: float
    trials: int
    seed: int
    states: list[str]
    time_bins: list[float]  # Their edges, from 0 to the mission time.
    intervals: list[IntervalResult]  # In the document's order.
    never_inspecting: IntervalResult
    best: ByObjective[float]  # Among the intervals.
    tied: ByObjective[list[float]]  # The other intervals that cannot be told from the best.
    against_never_inspecting: ByObjective[Comparison]
    recommendation: Recommendation
    age_speed: AgeSpeeds
    sensitivity: SensitivityResult | None
    warnings: list[str]
