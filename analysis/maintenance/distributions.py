"""The distributions from which an influencing factor is redrawn, each by its quantile function."""

import math
from statistics import NormalDist
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator

from analysis.documents import Document, Fraction, invalid, union_tag
from analysis.inference.terms import Floats, Quantity

MAX_VALUES = 1_000
FURTHEST_TAIL = 30  # Standard deviations. Beyond about 37 the normal's tail is not a float.


class Fixed(Document):
    type: Literal["fixed"]
    value: Quantity

    def quantile(self, shares: Floats) -> Floats:
        return np.full_like(shares, self.value)

    def ends(self) -> tuple[float, float]:
        return self.value, self.value


class _Bounded(Document):
    low: Quantity
    high: Quantity

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.high <= self.low:
            raise invalid("The highest value must be above the lowest. For one value, use the fixed type.", "high")
        return self

    def ends(self) -> tuple[float, float]:
        return self.low, self.high


class Uniform(_Bounded):
    type: Literal["uniform"]

    def quantile(self, shares: Floats) -> Floats:
        return self.low + shares * (self.high - self.low)


class Triangular(_Bounded):
    type: Literal["triangular"]
    mode: Quantity

    @model_validator(mode="after")
    def _check_mode(self) -> Self:
        if not self.low <= self.mode <= self.high:
            raise invalid("The most likely value must lie between the lowest and the highest.", "mode")
        return self

    def quantile(self, shares: Floats) -> Floats:
        width = self.high - self.low
        below = (self.mode - self.low) / width
        rising, falling = np.sqrt(shares * below), 1 - np.sqrt((1 - shares) * (1 - below))
        return self.low + width * np.where(shares < below, rising, falling)


class TruncatedNormal(_Bounded):
    type: Literal["truncated_normal"]
    mean: Quantity
    standard_deviation: Annotated[Quantity, Field(ge=1e-12)]

    @model_validator(mode="after")
    def _check_reach(self) -> Self:
        if max(self.low - self.mean, self.mean - self.high) > FURTHEST_TAIL * self.standard_deviation:
            raise invalid(f"The mean lies over {FURTHEST_TAIL} standard deviations outside low and high.", "mean")
        if self.standard_deviation > 1e6 * (self.high - self.low):
            raise invalid("So wide a spread is flat between low and high: use the uniform type.", "standard_deviation")
        return self

    def quantile(self, shares: Floats) -> Floats:
        # Chances near 1 have few digits, so an upper tail is mirrored into a lower one.
        scale = self.standard_deviation * (-1 if self.low > self.mean else 1)
        first, last = (math.erfc((self.mean - end) / scale / math.sqrt(2)) / 2 for end in self.ends())
        chances = np.clip(first + shares * (last - first), 1e-300, 1 - 1e-16)
        deviations = np.array(list(map(NormalDist().inv_cdf, chances.tolist())))
        return np.clip(self.mean + scale * deviations, self.low, self.high)


class Discrete(Document):
    type: Literal["discrete"]
    values: Annotated[list[Quantity], Field(min_length=1, max_length=MAX_VALUES)]
    probabilities: Annotated[list[Fraction], Field(max_length=MAX_VALUES)]

    @model_validator(mode="after")
    def _check_probabilities(self) -> Self:
        if len(self.probabilities) != len(self.values):
            raise invalid(f"Give one probability for each of the {len(self.values)} values.", "probabilities")
        if abs((total := math.fsum(self.probabilities)) - 1) > 1e-3 + 1e-12:
            raise invalid(f"The probabilities add up to {total:.6g}. They must add up to 1.", "probabilities")
        return self

    def positions(self, shares: Floats) -> Any:
        limits = np.cumsum(self.probabilities)
        return np.searchsorted(limits[:-1] / limits[-1], shares, side="right")

    def quantile(self, shares: Floats) -> Floats:
        return np.array(self.values)[self.positions(shares)]

    def ends(self) -> tuple[float, float]:
        return min(self.values), max(self.values)


def _kind(value: object) -> str:
    return union_tag(str(value.get("type") if isinstance(value, dict) else getattr(value, "type", "")))


Distribution = Annotated[
    Annotated[Fixed, Tag(union_tag("fixed"))]
    | Annotated[Uniform, Tag(union_tag("uniform"))]
    | Annotated[Triangular, Tag(union_tag("triangular"))]
    | Annotated[TruncatedNormal, Tag(union_tag("truncated_normal"))]
    | Annotated[Discrete, Tag(union_tag("discrete"))],
    Discriminator(
        _kind,
        custom_error_type="distribution",
        custom_error_message='Give a "type": "fixed", "uniform", "triangular", "truncated_normal" or "discrete".',
    ),
]
