"""What a rating on one scale becomes on another."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from analysis.ranking.pooling import Ratings
from analysis.ranking.ranks import DECIMALS
from analysis.ranking.scale import FACTORS, Factor, Floats, Scale

Conversion = Literal["proportional", "nearest", "names", "keep"]


@dataclass(frozen=True)
class Rescaling:
    old: Scale
    new: Scale
    conversion: Conversion

    def rating(self, factor: Factor, rating: float) -> float | None:
        """None where the rating does not fit the new scale."""
        match self.conversion:
            case "proportional":
                found = self._in_proportion(rating)
            case "nearest":
                found = self._nearest(factor, self._in_proportion(rating))
            case "names":
                found = self._by_name(factor, rating)
            case "keep":
                found = rating
        return found if self.new.holds(found) else None

    def ratings(self, ratings: Ratings) -> Ratings:
        """Without those that do not fit."""
        agreed = self._each(np.arange(ratings.agreed.size), ratings.agreed.ravel()).reshape(-1, 3)
        given = self._each(ratings.cell, ratings.rating)
        fits = ~np.isnan(given)
        others = {name: getattr(ratings, name)[fits] for name in ("cell", "weight", "confidence", "own_triple")}
        return replace(ratings, agreed=agreed, rating=given[fits], **others)

    def _each(self, cells: np.ndarray, values: Floats) -> Floats:
        found = np.full(len(values), np.nan)
        for index, factor in enumerate(FACTORS):
            chosen = (cells % 3 == index) & ~np.isnan(values)
            distinct, places = np.unique(values[chosen], return_inverse=True)
            found[chosen] = np.array([self.rating(factor, value) for value in distinct.tolist()], dtype=float)[places]
        return found

    def _in_proportion(self, rating: float) -> float:
        if self.old.maximum == self.new.maximum or rating == 0:
            return rating
        found = self.new.from_ten_point(self.old.to_ten_point(np.array([rating]))).item()
        # There and back must give 7 again, not 6.999999999999999.
        return float(short if abs((short := round(found, 6)) - found) < 1e-12 else found)

    def _nearest(self, factor: Factor, rating: float) -> float:
        """A tie takes the worse rating. Whole numbers count too, unless steps with fractions run from end to end."""
        steps = self.new.steps_of(factor)
        choices = [end for step in steps for end in (step.rating, step.highest)]
        named_only = any(end % 1 for end in choices) and {self.new.minimum, self.new.maximum} <= set(choices)
        for whole in range(self.new.minimum, self.new.maximum + 1):
            if not named_only or any(step.covers(whole) for step in steps):
                choices.append(whole)
        return float(min(choices, key=lambda choice: (round(abs(choice - rating), DECIMALS), -choice)))

    def _by_name(self, factor: Factor, rating: float) -> float:
        """Within a grade, the closest rating. NaN where the rating has no name that the new scale knows."""
        if before := self.old.step_at(factor, rating):
            for step in self.new.steps_of(factor):
                if step.name.casefold() == before.name.casefold():
                    return min(max(rating, step.rating), step.highest)
        return math.nan
