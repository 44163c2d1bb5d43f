"""The JSON result of a network study. What is null was not asked for, or has its reason in `left_out`."""

from typing import Literal

from typing_extensions import TypedDict  # pydantic cannot describe the one in `typing` before Python 3.12.

from analysis.network.model import State

SystemState = Literal["0", "I", "1"]


class Interval(TypedDict):
    lower: float
    upper: float


class Reliability(Interval):
    """a + bI. `lower` = a has every indeterminate part failed, and `upper` = a + b has each working."""

    a: float
    b: float


class ByCase(TypedDict):
    """With the indeterminate parts all failed, and all working. Either may be the greater."""

    at_lower: float
    at_upper: float


class Importance(TypedDict):
    """`improvement` is the reliability gained by making the part perfect."""

    name: str
    part: Literal["edge", "node"]
    reliability: float | None
    birnbaum: ByCase
    improvement: ByCase | None


class Resolution(TypedDict):
    """The reliability once this indeterminate part is known. `narrowing` is the mean fall in b, either way."""

    name: str
    if_working: Interval
    if_failed: Interval
    narrowing: float


class Curve(TypedDict):
    times: list[float]
    lower: list[float]
    upper: list[float]


class WhatIf(TypedDict):
    """`state` takes a part that has a reliability, and is not set, as working."""

    states: dict[str, State]
    state: SystemState
    reliability: Reliability | None


class Matrix(TypedDict):
    """An entry is a sum of products of names: [] is 0, and [[]] is 1."""

    nodes: list[str]
    entries: list[list[list[list[str]]]]


class Removal(Matrix):
    removed: str


class Term(TypedDict):
    coefficient: int
    factors: list[str]


class Polynomial(TypedDict):
    """`terms` keeps each indeterminate part's own name. With all of them as one I, it is a + bI."""

    terms: list[Term]
    a: list[Term]
    b: list[Term]


class LeftOut(TypedDict):
    result: str
    reason: str


class NetworkResult(TypedDict):
    kind: Literal["network"]
    reliability: Reliability | None
    unreliability: Interval | None
    over_time: Curve | None
    importance: list[Importance] | None
    worth_resolving: list[Resolution] | None
    what_if: WhatIf | None
    minimal_path_count: int | None
    minimal_paths: list[list[str]] | None
    minimal_cut_count: int | None
    minimal_cuts: list[list[str]] | None
    connection_matrix: Matrix | None
    node_removal: list[Removal] | None
    polynomial: Polynomial | None
    left_out: list[LeftOut]
    warnings: list[str]
