"""Means and spreads that can be merged without loss of accuracy (Chan, Golub and LeVeque, 1983)."""

import base64
import zlib
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from analysis.inference.terms import Floats
from analysis.maintenance.result import Estimate


@dataclass(frozen=True)
class Moments:
    count: int
    mean: Floats
    squares: Floats  # The summed squares of the deviations from the mean.

    @classmethod
    def of(cls, samples: Floats) -> Self:
        """Over the last axis. Measuring from the first sample keeps a constant exact, with no spread."""
        deviations = samples - samples[..., :1]
        shift = deviations.mean(axis=-1)
        deviations -= shift[..., None]
        return cls(samples.shape[-1], samples[..., 0] + shift, np.square(deviations, out=deviations).sum(axis=-1))

    def __add__(self, other: "Moments") -> "Moments":
        count, step = self.count + other.count, other.mean - self.mean
        squares = self.squares + other.squares + step**2 * (self.count * other.count / count)
        return Moments(count, self.mean + step * (other.count / count), squares)

    def estimate(self, *at: int) -> Estimate:
        variance = self.squares[at] / (self.count - 1)
        return {"mean": float(self.mean[at]), "standard_error": float(np.sqrt(variance / self.count))}

    def stored(self) -> list[Any]:
        packed = np.array([self.mean, self.squares], dtype="<f8").tobytes()
        return [self.count, self.mean.shape, base64.b64encode(zlib.compress(packed, 1)).decode()]

    @classmethod
    def from_stored(cls, stored: list[Any]) -> Self:
        count, shape, packed = stored
        mean, squares = np.frombuffer(zlib.decompress(base64.b64decode(packed)), dtype="<f8").reshape(2, *shape)
        return cls(count, mean, squares)
