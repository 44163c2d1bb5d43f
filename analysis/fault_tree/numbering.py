"""A checked tree as the numbers that the diagram work takes."""

import math

from analysis.documents import quoted
from analysis.fault_tree.checks import inputs_first, negation
from analysis.fault_tree.graph import FALSE, TRUE, Formula
from analysis.fault_tree.model import Event, FaultTree
from analysis.fault_tree.solving import Task


def event_chances(event: Event, time: float) -> tuple[float, float]:
    """The chances that an event has and has not happened at `time`, each without cancellation."""
    if event.failure_rate is None:
        probability = float(event.probability or event.constant or 0)
        return probability, 1 - probability
    if not event.failure_rate:
        return 0.0, 1.0
    rate, repair_rate = event.failure_rate, 1 / event.repair_time if event.repair_time else 0
    both = rate + repair_rate
    return rate / both * -math.expm1(-both * time), (repair_rate + rate * math.exp(-both * time)) / both


class NumberedTree:
    """`events` are those that vary, first those below the top. `reached` holds every name below the top."""

    def __init__(self, tree: FaultTree) -> None:
        self.tree = tree
        self.reached = inputs_first(tree.gates, [tree.top])
        names = self.reached
        if len(names) < len(tree.gates) + len(tree.events):  # Sorted, since a database may reorder an object's keys.
            names = inputs_first(tree.gates, [tree.top, *sorted(tree.gates)])
        self.events = [name for name in names if name in tree.events and tree.events[name].constant is None]
        self.gates = [name for name in names if name in tree.gates]
        self.numbers = {name: number for number, name in enumerate([*self.events, *self.gates])}
        self.negation = negation(tree, self.reached)
        self.events_below_top = [name for name in self.reached if name in self.numbers and name in tree.events]

    def why_no_lambda_tau(self) -> str | None:
        if self.negation:
            return self.negation
        lacking = [name for name in self.events_below_top if self.tree.events[name].repair_time is None]
        if not lacking:
            return None
        return f"every event needs a failure rate and a repair time, which are not both given for {some(lacking)}"

    def task(self) -> Task:
        tree, limits = self.tree, self.tree.limits
        constants = {name: TRUE if event.constant else FALSE for name, event in tree.events.items()}
        number = (constants | self.numbers).__getitem__
        gates = ((number(name), tree.gates[name]) for name in self.gates)
        events = [tree.events[name] for name in self.events]
        chances = [event_chances(event, tree.mission_time) for event in events]
        repairable = [] if self.why_no_lambda_tau() else events
        return Task(
            gates={node: Formula(gate.type, tuple(map(number, gate.inputs)), gate.min or 0) for node, gate in gates},
            top=number(tree.top),
            failed=[failed for failed, _ in chances],
            working=[working for _, working in chances],
            coherent=not self.negation,
            # The stand-ins are for events that are not below the top, and so in no cut set.
            rates=[event.failure_rate or 0.0 for event in repairable],
            repair_times=[event.repair_time or 1.0 for event in repairable],
            nodes=limits.nodes,
            further_nodes=limits.further_nodes,
            listed_sets=limits.listed_sets,
            lambda_tau_sets=limits.lambda_tau_sets,
        )


def some(names: list[str]) -> str:
    more = f" and {len(names) - 3:,} more" if len(names) > 3 else ""
    return ", ".join(map(quoted, names[:3])) + more
