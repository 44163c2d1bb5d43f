"""Everything besides the ratings that decides a ranking."""

from itertools import pairwise
from typing import Annotated, Literal, Self, get_args

from pydantic import Discriminator, Field, Tag, model_validator

from analysis.documents import Document, Flag, Integer, Name, Number, invalid, quoted, union_tag
from analysis.ranking.scale import FACTORS, Factor, Scale

Method = Literal["traditional", "cloud", "neutrosophic"]
METHODS: tuple[Method, ...] = get_args(Method)
METHOD_NAMES: dict[Method, str] = {
    "traditional": "Traditional RPN",
    "cloud": "Cloud-weight RPN",
    "neutrosophic": "Neutrosophic RPN",
}
Strategy = Literal["corrective", "extended", "time_based", "as_soon_as_possible", "immediate"]
STRATEGIES: tuple[Strategy, ...] = get_args(Strategy)
Pooling = Literal["mean", "median", "maximum"]
MAX_EXPERTS = 200

_Spread = Annotated[Number, Field(ge=0, le=1000)]
CloudJudgement = tuple[Annotated[Number, Field(ge=0.01, le=100)], _Spread, _Spread]


def _one_or_several(value: object) -> str:
    several = isinstance(value, list | tuple) and any(isinstance(entry, list | tuple) for entry in value)
    return union_tag("several" if several else "one")


Judgement = Annotated[
    Annotated[CloudJudgement, Tag(union_tag("one"))]
    | Annotated[tuple[CloudJudgement, ...], Field(min_length=1, max_length=MAX_EXPERTS), Tag(union_tag("several"))],
    Discriminator(_one_or_several),
]


def saaty(times_as_important: float) -> CloudJudgement:
    return (times_as_important, 1 / 3, 0.005)


class Judgements(Document):
    """How many times as important one factor is as another: a cloud `[Ex, En, He]`, or a list with one per expert."""

    severity_over_occurrence: Judgement = saaty(3)
    severity_over_detection: Judgement = saaty(4)
    occurrence_over_detection: Judgement = saaty(3)


class CloudSettings(Document):
    judgements: Judgements = Judgements()
    emphasis: Annotated[Number, Field(ge=0, le=5)] = 0
    top: Annotated[Integer, Field(ge=1, le=10_000)] = 3
    seed: Annotated[Integer, Field(ge=0, le=2**32 - 1)] = 1


_Three = Field(min_length=3, max_length=3)
_Cell = Annotated[tuple[Annotated[Integer, Field(ge=1, le=6)], ...], _Three]
OPERATOR_NAMES = {
    "product": "Product, with the weighted mean of the levels",
    "min": "AND (minimum), with Mamdani inference",
    "anor": "ANOR, with Mamdani inference",
}


class NeutrosophicSettings(Document):
    """`levels` run from 6 (safest) to 1, indexed by the part (T, I, F) of severity, occurrence and detection.

    `true_up_to` and `decay` are on the ten-point scale, and shape only the exponential truth function.
    """

    levels: Annotated[tuple[Annotated[tuple[_Cell, ...], _Three], ...], _Three] = (
        ((6, 6, 5), (5, 5, 4), (4, 4, 3)),
        ((5, 4, 4), (4, 3, 3), (3, 3, 2)),
        ((3, 3, 3), (3, 2, 2), (2, 1, 1)),
    )
    truth: Literal["quadratic", "linear", "exponential"] = "quadratic"
    true_up_to: Annotated[Number, Field(ge=1, le=9)] = 1
    decay: Annotated[Number, Field(ge=0.1, le=100)] = 3
    operator: Literal["product", "min", "anor"] = "product"


_Limit = Annotated[Number, Field(ge=0, le=1_000_000)]
Limits = Annotated[tuple[_Limit, ...], Field(min_length=4, max_length=4)]


class Thresholds(Document):
    """Per method, the scores at which the four more urgent strategies begin. Null computes them from the scale."""

    traditional: Limits | None = None
    cloud: Limits | None = None
    neutrosophic: Limits | None = None

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        for method in METHODS:
            limits = getattr(self, method) or ()
            sign, word = (-1, "below") if method == "neutrosophic" else (1, "above")
            for index, (before, limit) in enumerate(pairwise(limits), start=1):
                if sign * round(limit, 9) <= sign * round(before, 9):
                    message = f"{quoted(limit)} is out of order: give a number {word} {quoted(before)}, the one before."
                    raise invalid(message, method, index)
        return self

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        for method, low, high in (("cloud", 0, 10), ("neutrosophic", 1, 6)):
            for index, limit in enumerate(getattr(self, method) or ()):
                if not low <= limit <= high:
                    raise invalid(f"{quoted(limit)} is not allowed: give a number from {low} to {high}.", method, index)
        return self


class StrategyNames(Document):
    corrective: Name = "Corrective"
    extended: Name = "Extended interval"
    time_based: Name = "Time-based"
    as_soon_as_possible: Name = "As soon as possible"
    immediate: Name = "Immediate"

    @model_validator(mode="after")
    def _check_distinct(self) -> Self:
        # Lists and files show a strategy by its name alone.
        names = [name.casefold() for _, name in self]
        for index, (strategy, name) in enumerate(self):
            if names[index] in names[:index]:
                raise invalid(f"Two strategies are named {quoted(name)}: give each a name of its own.", strategy)
        return self


class RankingSettings(Document):
    scale: Scale = Scale()
    uses_detection: Flag = True
    pooling: Pooling = "mean"
    leading_method: Method = "traditional"
    cloud: CloudSettings = CloudSettings()
    neutrosophic: NeutrosophicSettings = NeutrosophicSettings()
    thresholds: Thresholds = Thresholds()
    strategy_names: StrategyNames = StrategyNames()

    @property
    def factors(self) -> tuple[Factor, ...]:
        return FACTORS if self.uses_detection else FACTORS[:2]

    def strategy_name(self, strategy: Strategy) -> str:
        return str(getattr(self.strategy_names, strategy))
