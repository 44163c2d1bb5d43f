"""Minimal paths and cuts: counted in full, and listed from the likeliest down."""

from collections.abc import Sequence
from typing import NamedTuple

from analysis.decision_diagrams.budget import TooManyNodes
from analysis.decision_diagrams.diagram import Diagram
from analysis.decision_diagrams.minimal_sets import MinimalSets, Sets
from analysis.limited import LimitReached, run_limited
from analysis.network.frontier import TOP, TooLarge
from analysis.network.graph import Graph
from analysis.network.paths import path_diagram
from analysis.study import Checkpoint

MAX_CUT_STATES = 700_000
CUT_NODES, CUT_SECONDS, CUT_MEMORY_MB = 6_000_000, 30, 800


class Listing(NamedTuple):
    """`total` is None if it is too great for a JSON number."""

    total: int | None
    sets: list[list[int]]


def minimal_paths(graph: Graph, working: Sequence[float], limit: int, checkpoint: Checkpoint) -> Listing:
    return _listing(Sets(path_diagram(graph, checkpoint), TOP), working, limit)


def minimal_cuts(failure: Diagram, failed: Sequence[float], limit: int, checkpoint: Checkpoint) -> Listing:
    if not failure.layers:
        return Listing(1, [[]])  # Already cut off: nothing need fail.
    if (states := len(failure.high)) > MAX_CUT_STATES:
        raise TooLarge(f"the network's diagram has {states:,} states, and the limit for cuts is {MAX_CUT_STATES:,}")
    try:
        return run_limited(
            cuts_of, failure, failed, limit, seconds=CUT_SECONDS, memory_mb=CUT_MEMORY_MB, checkpoint=checkpoint
        )
    except TooManyNodes:
        raise TooLarge(f"their diagram would pass {CUT_NODES:,} nodes") from None
    except LimitReached as reached:
        passed = f"{CUT_SECONDS} s" if reached.limit == "seconds" else f"{CUT_MEMORY_MB} MB"
        raise TooLarge(f"finding them would take more than {passed}") from None


def cuts_of(failure: Diagram, failed: Sequence[float], limit: int) -> Listing:
    """Native code that cannot be interrupted: `minimal_cuts` gives it a process of its own."""
    return _listing(MinimalSets(failure, TOP, min(CUT_NODES, 10_000 + len(failure.high) ** 2)), failed, limit)


def _listing(sets: Sets, chances: Sequence[float], limit: int) -> Listing:
    return Listing(sets.count(), [sorted(members) for members in sets.greatest(chances, limit)])
