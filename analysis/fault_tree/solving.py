"""All the diagram work on one tree. It runs in a child process, and so imports no more than it needs."""

import math
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from analysis.decision_diagrams.budget import TooManyNodes
from analysis.decision_diagrams.diagram import Chances, joined
from analysis.decision_diagrams.minimal_sets import MinimalSets
from analysis.fault_tree.building import Solution, build
from analysis.fault_tree.graph import FALSE, TRUE, Formula, Gates, Module, coalesced, modules, simplified


class Task(NamedTuple):
    """Events are numbered from 0 and gates, inputs first, after them. `failed` and `working` add up to 1.

    `rates` and `repair_times` are given only where lambda-tau applies.
    """

    gates: Gates
    top: int
    failed: list[float]
    working: list[float]
    coherent: bool
    rates: list[float]
    repair_times: list[float]
    nodes: int
    further_nodes: int
    listed_sets: int
    lambda_tau_sets: int


class Listing(NamedTuple):
    total: int | None
    sets: list[list[int]]


class Repairable(NamedTuple):
    """The cut sets for lambda-tau, Σ λτ and Σ λ over all cut sets, and the exact steady state."""

    sets: list[list[int]]
    total_unavailability: float
    total_failure_rate: float
    unavailability: float
    failure_frequency: float


class Overflow(NamedTuple):
    """Stands in for a part that passed this limit."""

    limit: str


def top_probability(task: Task) -> float:
    """The exact probability alone. Raises `TooManyNodes`."""
    return Chances(_top_diagram(task).diagram, task.failed, task.working).of(task.top)[0]


def solve(task: Task) -> Iterator[tuple[str, Any]]:
    """Each part by name, the most needed first, so that a limit of time or memory costs the least."""
    try:
        solution = _top_diagram(task)
    except TooManyNodes:
        yield "probability", Overflow("nodes")
        return
    chances = Chances(solution.diagram, task.failed, task.working)
    yield "probability", chances.of(task.top)[0]
    yield "importance", chances.birnbaum(task.top)
    if task.coherent:
        yield from _cut_sets(task, solution)
    try:
        yield "gate_probabilities", _gate_probabilities(task, solution)
    except TooManyNodes:
        yield "gate_probabilities", Overflow("further_nodes")
    if task.coherent:
        try:
            paths = MinimalSets(solution.diagram, task.top, task.further_nodes, paths=True)
            yield "path_sets", Listing(paths.count(), paths.greatest(task.working, task.listed_sets))
        except TooManyNodes:
            yield "path_sets", Overflow("further_nodes")


def _top_diagram(task: Task) -> Solution:
    gates, stands_for = simplified(task.gates)
    if (top := stands_for[task.top]) in (FALSE, TRUE):
        return Solution(joined([], [])._replace(roots={task.top: int(top == TRUE)}), {})
    gates[task.top] = gates.get(top, Formula("or", (top,)))
    return build(modules(coalesced(gates, task.top), task.top, count(max(task.gates) + 1)), [], task.nodes)


def _cut_sets(task: Task, solution: Solution) -> Iterator[tuple[str, Any]]:
    try:
        cuts = MinimalSets(solution.diagram, task.top, task.nodes)
    except TooManyNodes:
        yield from (("cut_sets", Overflow("nodes")), ("lambda_tau", Overflow("nodes")))
        return
    yield "cut_sets", Listing(cuts.count(), cuts.greatest(task.failed, task.listed_sets))
    if task.rates:
        odds = [rate * time for rate, time in zip(task.rates, task.repair_times, strict=True)]
        working = [1 / (1 + own) for own in odds]
        steady = Chances(solution.diagram, [own / (1 + own) for own in odds], working)
        frequency = math.fsum(map(math.prod, zip(steady.birnbaum(task.top), task.rates, working, strict=True)))
        totals = cuts.totals(odds, [1 / time for time in task.repair_times])
        sets = cuts.greatest(odds, task.lambda_tau_sets)
        yield "lambda_tau", Repairable(sets, *totals, steady.of(task.top)[0], frequency)


def _gate_probabilities(task: Task, top: Solution) -> dict[int, float]:
    """Builds again with no gate merged away, starting from the order that served for the top."""
    gates, stands_for = simplified(task.gates)
    known = {FALSE: 0.0, TRUE: 1.0, **dict(enumerate(task.failed))}
    if gates:
        unused = count(max(task.gates) + 1)
        used = {given for gate in gates.values() for given in gate.inputs}
        # One root over the gates that nothing uses. Its own function is of no interest, and is not built.
        gates[root := next(unused)] = Formula("none", tuple(node for node in gates if node not in used))
        parts = modules(gates, root, unused)
        place = _event_places(top, task.top)
        for part in parts:
            for node, gate in part.gates.items():
                place[node] = min(place.get(given, math.inf) for given in gate.inputs)

        def hint(module: Module) -> list[int]:
            variables = {given for gate in module.gates.values() for given in gate.inputs} - module.gates.keys()
            return sorted(variables, key=lambda node: (place.get(node, math.inf), node))

        chances = Chances(build(parts, gates, task.further_nodes, hint).diagram, task.failed, task.working)
        known |= {node: chances.of(node)[0] for node in gates}
    return {node: known[stands_for[node]] for node in task.gates}


def _event_places(solution: Solution, top: int) -> dict[int, float]:
    """The place of each event when every module's variable is replaced by the module's own order."""
    places: dict[int, float] = {}
    waiting = [top]
    while waiting:
        if (node := waiting.pop()) in solution.orders:
            waiting += solution.orders[node][::-1]
        else:
            places[node] = len(places)
    return places
