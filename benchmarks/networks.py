"""Times a square grid's exact reliability beside RePyability's: `python -m benchmarks.networks [SIDE]`.

It needs benchmarks/requirements.txt. Each tool has a fresh process, so that the peak memory is its own.
"""

import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from typing import Any

from analysis.documents import parse
from analysis.network.connection import failure_diagram
from analysis.network.document import NetworkDocument
from analysis.network.graph import graph_of
from analysis.network.measures import reliability
from analysis.network.ordering import ordered
from analysis.study import keep_going
from tests.support.network import grid

RUNS = 3
MAX_MEGABYTES = 1000
Solver = Callable[[dict[str, Any]], float]


def ours(document: dict[str, Any]) -> float:
    network = parse(NetworkDocument, document)
    return reliability(network, failure_diagram(ordered(graph_of(network)), keep_going), {})[0]["lower"]


def whole_study(document: dict[str, Any]) -> float:
    return float(parse(NetworkDocument, document).run()["reliability"]["lower"])


def theirs(document: dict[str, Any]) -> float:
    links = {edge["name"]: (edge["from"], edge["to"], 1 - edge["reliability"]) for edge in document["edges"]}
    return float(import_module("repyability").Network(links, document["source"], document["sink"]).sf())


def measure(solve: Solver, side: int) -> tuple[float, float, float]:
    """The reliability, the median CPU seconds and the peak megabytes."""
    solve(grid(2, 2))  # Imports are not timed.
    seconds = []
    for _ in range(RUNS):
        start = time.process_time()
        value = solve(grid(side, side))
        seconds.append(time.process_time() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return value, statistics.median(seconds), peak / 1e6


def main(side: int) -> bool:
    print(f"{side} × {side} grid, corner to corner, median CPU time of {RUNS} runs")
    found = {}
    for title, solve in (("Reliability", ours), ("The whole study", whole_study), ("RePyability", theirs)):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            try:
                value, seconds, megabytes = found[solve] = pool.submit(measure, solve, side).result()
            except NotImplementedError as refusal:  # RePyability's answer to a network past its limit.
                print(f"{title:<16} {refusal}")
                return False
            except ModuleNotFoundError as missing:
                print(f"{title:<16} {missing}: run `pip install -r benchmarks/requirements.txt`.")
                return False
        print(f"{title:<16} {value:.15f} {seconds:7.2f} s {megabytes:6.0f} MB")
    (value, seconds, megabytes), (their_value, their_seconds, _) = found[ours], found[theirs]
    print(f"{their_seconds / seconds:.1f} times as fast as RePyability")
    return abs(value - their_value) < 1e-12 and seconds <= their_seconds and megabytes < MAX_MEGABYTES


if __name__ == "__main__":
    sys.exit(not main(int(sys.argv[1]) if sys.argv[1:] else 10))
