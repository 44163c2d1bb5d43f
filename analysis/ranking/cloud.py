"""Cloud arithmetic, the factors' weights and the cloud-weight RPN (Bian, Sun and Yang 2015)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from operator import add, mul
from typing import Self

import numpy as np

from analysis.ranking.scale import Factor, Floats
from analysis.ranking.settings import Judgement, Judgements

RANDOM_INDEX = 0.58  # Saaty's, for three factors.
CONSISTENCY_LIMIT = 0.1


@dataclass(frozen=True)
class Cloud:
    """A positive quantity with an expected value, an entropy (its spread) and a hyper-entropy (the spread's spread)."""

    ex: float
    en: float = 0
    he: float = 0

    def __add__(self, other: Self) -> "Cloud":
        return Cloud(self.ex + other.ex, math.hypot(self.en, other.en), math.hypot(self.he, other.he))

    def __mul__(self, other: "Cloud") -> "Cloud":
        ex = self.ex * other.ex
        return Cloud(
            ex,
            ex * math.hypot(self.en / self.ex, other.en / other.ex),
            ex * math.hypot(self.he / self.ex, other.he / other.ex),
        )

    def __truediv__(self, other: Self) -> "Cloud":
        return self * other.reciprocal()

    def reciprocal(self) -> "Cloud":
        return Cloud(1 / self.ex, self.en / self.ex**2, self.he / self.ex**2)

    def root(self, n: int) -> "Cloud":
        divisor = math.sqrt(n) * self.ex ** (1 - 1 / n)
        return Cloud(self.ex ** (1 / n), self.en / divisor, self.he / divisor)

    def drops(self, count: int, generator: np.random.Generator) -> Floats:
        """Random values of the cloud, each drawn again until it is positive."""
        values = np.zeros(count)
        while missing := np.count_nonzero(values <= 0):
            spreads = np.abs(generator.normal(self.en, self.he, missing))
            values[values <= 0] = generator.normal(self.ex, spreads)
        return values

    def memberships(self, drops: Floats, generator: np.random.Generator) -> Floats:
        """Each drop's height on a bell whose width is itself drawn, which gives the cloud its thickness."""
        spreads = generator.normal(self.en, self.he, len(drops))
        distances = np.divide(drops - self.ex, spreads, out=np.zeros_like(drops), where=spreads != 0)
        return np.exp(-(distances**2) / 2)


@dataclass(frozen=True)
class Weights:
    clouds: dict[Factor, Cloud]
    consistency_ratio: float

    @property
    def expected(self) -> Floats:
        return np.array([cloud.ex for cloud in self.clouds.values()])


def geometric_mean(clouds: Sequence[Cloud]) -> Cloud:
    # The root of the product, with the root taken first: a large panel's product would overflow.
    return reduce(mul, (cloud.root(len(clouds)) for cloud in clouds)) if len(clouds) > 1 else clouds[0]


def pooled_judgement(judgement: Judgement) -> Cloud:
    return geometric_mean([Cloud(*cloud) for cloud in np.atleast_2d(judgement).tolist()])


def weigh(judgements: Judgements, factors: Sequence[Factor]) -> Weights:
    """Each factor's weight: the geometric mean of its row of the judgement matrix, over the sum of those means."""
    size = len(factors)
    matrix = [[Cloud(1)] * size for _ in factors]
    for i, j in combinations(range(size), 2):
        matrix[i][j] = pooled_judgement(getattr(judgements, f"{factors[i]}_over_{factors[j]}"))
        matrix[j][i] = matrix[i][j].reciprocal()
    roots = [geometric_mean(row) for row in matrix]
    total = reduce(add, roots)
    clouds = {factor: root / total for factor, root in zip(factors, roots, strict=True)}
    return Weights(clouds, _consistency_ratio(np.array([[cloud.ex for cloud in row] for row in matrix])))


def _consistency_ratio(matrix: Floats) -> float:
    size = len(matrix)
    if size < 3:
        return 0.0
    excess = round(float(np.linalg.eigvals(matrix).real.max()) - size, 13)
    return max(0.0, excess) / (size - 1) / RANDOM_INDEX


def emphasise(ten_point: Floats, emphasis: float) -> Floats:
    """The factor by which a rating's distance from 5 raises its weight."""
    return np.exp(emphasis * np.abs(ten_point - 5))


def row_weights(ten_point: Floats, weights: Weights, emphasis: float) -> Floats:
    """Rows × factors; each row sums to 1."""
    raised = weights.expected * emphasise(ten_point, emphasis)
    return raised / raised.sum(axis=1, keepdims=True)
