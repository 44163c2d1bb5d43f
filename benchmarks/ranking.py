"""Times the ranking of many rows by all three methods: `python -m benchmarks.ranking [ROWS]`."""

import sys
import timeit
from collections.abc import Callable

import numpy as np

from analysis.ranking.pooling import Opinion, Ratings
from analysis.ranking.ranking import rank
from analysis.ranking.scale import FACTORS
from analysis.ranking.settings import RankingSettings

EXPERTS = 3


def report(what: str, work: Callable[[], object]) -> None:
    print(f"{what:<58} {np.median(timeit.repeat(work, number=1, repeat=5)):7.3f} s")


def score_everything(ratings: Ratings) -> object:
    ranking = rank(ratings, RankingSettings())
    return ranking.action_priorities, ranking.biased_numbers, ranking.high_severity, ranking.order()


def main(rows: int) -> None:
    generator = np.random.default_rng(1)
    agreed = Ratings.of(generator.integers(1, 11, (rows, 3)).astype(float))
    opinions = (
        Opinion(row, FACTORS[factor], rating)
        for (row, factor, _), rating in np.ndenumerate(generator.integers(1, 11, (rows, 3, EXPERTS)).astype(float))
    )
    panel = Ratings.of(np.full((rows, 3), np.nan), opinions)
    print(f"{rows:,} rows, median of 5 runs")
    report("Scores, ranks and strategies from agreed ratings", lambda: score_everything(agreed))
    report(f"The same, pooling {EXPERTS} experts on every rating", lambda: score_everything(panel))
    report("Agreed ratings, with uncertainty bands", lambda: rank(agreed, RankingSettings()).bands)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
