"""The ratings of rows after action."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from analysis.ranking.pooling import Opinion, Ratings
from analysis.ranking.scale import Floats

Revision = tuple[int, Sequence[float | None]]  # A row's index, and its (S, O, D) after one action.


def revised(agreed: Floats, opinions: Iterable[Opinion], revisions: Sequence[Revision]) -> Ratings:
    """One row for each revision. A factor that it leaves blank stays as it is, with its panel's doubt."""
    uses = defaultdict(list)
    for index, (row, _) in enumerate(revisions):
        uses[row].append(index)
    after = np.array([ratings for _, ratings in revisions], dtype=float).reshape(-1, 3)
    before = agreed[[row for row, _ in revisions]]
    kept = (opinion._replace(row=index) for opinion in opinions for index in uses.get(opinion.row, ()))
    return Ratings.of(np.where(np.isnan(after), before, after), kept)


def combined(revisions: Iterable[Revision]) -> dict[int, list[float | None]]:
    """Per row and factor, the rating of the last revision that gives one."""
    latest: dict[int, list[float | None]] = defaultdict(lambda: [None] * 3)
    for row, ratings in revisions:
        latest[row] = [old if new is None else new for old, new in zip(latest[row], ratings, strict=True)]
    return dict(latest)
