"""One chunk of the sweep over the intervals, reduced to what the result needs."""

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any

import numpy as np

from analysis.maintenance.moments import Moments
from analysis.maintenance.result import Estimate
from analysis.maintenance.simulation import Simulator
from analysis.maintenance.tally import Tally
from analysis.maintenance.work import Share
from analysis.study import Checkpoint

Summary = dict[str, Moments]


def tallies(simulator: Simulator, share: Share, checkpoint: Checkpoint) -> Iterator[Tally]:
    for block, histories in enumerate(share.blocks):
        yield simulator.simulate((simulator.model.seed, share.number, block), histories, checkpoint)


def sweep(simulator: Simulator, share: Share, checkpoint: Checkpoint) -> Summary:
    return merged(map(_summary, tallies(simulator, share, checkpoint)))


def merged(summaries: Iterable[Summary]) -> Summary:
    return reduce(lambda total, more: {name: total[name] + more[name] for name in total}, summaries)


def stored(summary: Summary) -> dict[str, Any]:
    return {name: moments.stored() for name, moments in summary.items()}


def from_stored(part: dict[str, Any]) -> Summary:
    return {name: Moments.from_stored(moments) for name, moments in part.items()}


def difference(summary: Summary, objective: int, column: int, other: int) -> Estimate:
    """One column less another, history by history."""
    if column == other:
        return {"mean": 0.0, "standard_error": 0.0}
    later, earlier = max(column, other), min(column, other)
    estimate = summary["differences"].estimate(objective, later * (later - 1) // 2 + earlier)
    return estimate if column == later else {**estimate, "mean": 0 - estimate["mean"]}


def _summary(tally: Tally) -> Summary:
    objectives, count = tally.objectives(), tally.histories
    # The best interval is not known yet, so every pair is kept: each column less each earlier one.
    pairs = [Moments.of(objectives[:, [later]] - objectives[:, :later]) for later in range(1, tally.columns)]
    shares, over_time = tally.state_shares() / count, tally.over_time() / count
    return {
        "objectives": Moments.of(objectives),
        "differences": Moments(count, np.hstack([p.mean for p in pairs]), np.hstack([p.squares for p in pairs])),
        "unavailability": Moments.of(tally.unavailability()),
        "counts": Moments.of(tally.counts()),
        "state_shares": Moments(count, shares, np.zeros_like(shares)),
        "over_time": Moments(count, over_time, np.zeros_like(over_time)),
    }
