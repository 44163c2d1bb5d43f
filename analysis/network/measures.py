"""The numbers that are read from a network's failure diagram."""

from collections.abc import Mapping

import numpy as np

from analysis.decision_diagrams.diagram import Diagram
from analysis.network.connection import Bound, bounds, top_chances
from analysis.network.frontier import TOP
from analysis.network.graph import SOURCE, Graph, distances, neighbours
from analysis.network.model import Network, State
from analysis.network.result import ByCase, Curve, Importance, Interval, Reliability, Resolution, SystemState, WhatIf
from analysis.study import Checkpoint

CURVE_POINTS, FEWEST_CURVE_POINTS = 41, 6
CURVE_WORK = 80_000_000  # States × points.


def reliability(network: Network, diagram: Diagram, states: Mapping[str, State]) -> tuple[Reliability, Interval]:
    """Also the unreliability, which keeps its digits where the reliability rounds to 1."""
    (most_lost, lower), (least_lost, upper) = top_chances(diagram, *bounds(network, network.mission_time, states))
    b = max(upper - lower if lower < 0.5 else most_lost - least_lost, 0.0)
    return (
        Reliability(lower=lower, upper=max(lower, upper), a=lower, b=b),
        Interval(lower=min(least_lost, most_lost), upper=most_lost),
    )


def over_time(network: Network, diagram: Diagram, checkpoint: Checkpoint) -> Curve | None:
    """Up to the mission time. A part with a fixed reliability keeps it throughout."""
    if network.mission_time is None or all(part.failure_rate is None for part in network.parts):
        return None
    points = max(FEWEST_CURVE_POINTS, min(CURVE_POINTS, CURVE_WORK // len(diagram.high)))
    curve = Curve(times=np.linspace(0, network.mission_time, points).tolist(), lower=[], upper=[])
    for time in curve["times"]:
        checkpoint()
        (_, lower), (_, upper) = top_chances(diagram, *bounds(network, time, {}))
        curve["lower"].append(lower)
        curve["upper"].append(upper)
    return curve


def importance(network: Network, diagram: Diagram, whole: Interval) -> tuple[list[Importance], list[Resolution]]:
    """Each list has its greatest first."""
    lower, upper = bounds(network, network.mission_time, {})
    at_lower = _birnbaum(diagram, lower)
    at_upper = at_lower if upper == lower else _birnbaum(diagram, upper)
    rows, resolutions = [], []
    for at, part in enumerate(network.parts):
        low, high, failed = at_lower[at], at_upper[at], lower.failed[at]
        rows.append(
            Importance(
                name=part.name,
                part="edge" if at < len(network.edges) else "node",
                reliability=None if part.indeterminate else lower.working[at],
                birnbaum=ByCase(at_lower=low, at_upper=high),
                improvement=None if part.indeterminate else ByCase(at_lower=failed * low, at_upper=failed * high),
            )
        )
        if part.indeterminate:
            resolutions.append(
                Resolution(
                    name=part.name,
                    if_working=Interval(lower=min(whole["lower"] + low, whole["upper"]), upper=whole["upper"]),
                    if_failed=Interval(lower=whole["lower"], upper=max(whole["upper"] - high, whole["lower"])),
                    narrowing=(low + high) / 2,
                )
            )
    rows.sort(key=lambda row: -row["birnbaum"]["at_lower"] - row["birnbaum"]["at_upper"])
    return rows, sorted(resolutions, key=lambda row: -row["narrowing"])


def what_if(network: Network, graph: Graph, diagram: Diagram | None) -> WhatIf:
    found = reliability(network, diagram, network.what_if)[0] if diagram else None
    return WhatIf(states=dict(network.what_if), state=system_state(network, graph), reliability=found)


def system_state(network: Network, graph: Graph) -> SystemState:
    """1 if working parts join source to sink, I if they need indeterminate ones too, and otherwise 0."""
    states = [
        network.what_if.get(part.name, "indeterminate" if part.indeterminate else "working") for part in network.parts
    ]

    def joined_by(*allowed: State) -> bool:
        lost = {node for node, part in graph.failing.items() if states[part] not in allowed}
        arcs = (arc for link in graph.links if states[link.part] in allowed for arc in link.arcs)
        return graph.sink in distances(neighbours(filter(lost.isdisjoint, arcs)), SOURCE)

    return "1" if joined_by("working") else "I" if joined_by("working", "indeterminate") else "0"


def _birnbaum(diagram: Diagram, bound: Bound) -> list[float]:
    return [max(slope, 0.0) for slope in bound.on(diagram).birnbaum(TOP)]
