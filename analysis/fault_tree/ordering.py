"""Variable orders for a module's diagram. They read only the graph's shape, and no one of them always wins."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from analysis.fault_tree.graph import Formula, Module, walk

Order = list[int]
MAX_RESORTED_INPUTS = 100
FORCE_ROUNDS = 20


def as_written(module: Module) -> Order:
    """Depth first, but a gate's own variables before those further down, which suits chains and plain trees."""
    return _depth_first(module, module.gates.__contains__)


def _depth_first(module: Module, key: Callable[[int], Any]) -> Order:
    gates = {node: Formula(gate.type, tuple(sorted(gate.inputs, key=key))) for node, gate in module.gates.items()}
    return list(dict.fromkeys(node for node, _ in walk(gates, module.root) if node not in gates))


class Orders:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.uses = Counter(given for gate in module.gates.values() for given in gate.inputs)

    def candidates(self) -> list[Callable[[], Order]]:
        """The first most often wins on hard modules, the second on moderate ones. Each is worked out when called."""
        return [self.heaviest, self.most_placed, self.smallest_gates, self.most_used, self.force]

    @cached_property
    def support(self) -> dict[int, int]:
        """The variables below each node, as bits."""
        variables = (node for node in self.uses if node not in self.module.gates)
        support = {node: 1 << bit for bit, node in enumerate(variables)}
        for node, gate in self.module.gates.items():
            bits = 0
            for given in gate.inputs:
                bits |= support[given]
            support[node] = bits
        return support

    @cached_property
    def size(self) -> dict[int, int]:
        return {node: bits.bit_count() for node, bits in self.support.items()}

    def most_placed(self) -> Order:
        """Goes next into the input with the greatest share of its variables placed, to finish what is begun."""
        gates, support, size, uses = self.module.gates, self.support, self.size, self.uses
        unplaced, order = support[self.module.root], []

        def urgency(node: int) -> tuple[float, int, int]:
            return -(support[node] & unplaced).bit_count() / size[node], -size[node], uses[node]

        path = [list(gates[self.module.root].inputs[::-1])]
        while path:
            if len(waiting := path[-1]) <= MAX_RESORTED_INPUTS:
                waiting[:] = sorted((node for node in waiting if support[node] & unplaced), key=urgency)
            if not waiting:
                path.pop()
            elif support[node := waiting.pop()] & unplaced:
                if node in gates:
                    path.append(list(gates[node].inputs[::-1]))
                else:
                    order.append(node)
                    unplaced ^= support[node]
        return order

    def most_used(self) -> Order:
        return _depth_first(self.module, lambda node: (-self.uses[node], -self.size[node]))

    def smallest_gates(self) -> Order:
        gates = self.module.gates
        return _depth_first(self.module, lambda node: (node not in gates, self.size[node], -self.uses[node]))

    def heaviest(self) -> Order:
        """By the weight that reaches a node when each gate shares out its own evenly (after Minato et al. 1990)."""
        weight: dict[int, float] = defaultdict(float, {self.module.root: 1.0})
        for node, gate in reversed(self.module.gates.items()):
            for given in gate.inputs:
                weight[given] += weight[node] / len(gate.inputs)
        return _depth_first(self.module, lambda node: -weight[node])

    def force(self) -> Order:
        """Moves each node to the centre of the gates that it touches, again and again (Aloul et al. 2003)."""
        gates = self.module.gates
        start = _depth_first(self.module, lambda node: (-self.size[node], -self.uses[node]))
        place = {node: float(position) for position, node in enumerate(start)}
        for node, gate in gates.items():
            place[node] = sum(place[given] for given in gate.inputs) / len(gate.inputs)
        number = {node: index for index, node in enumerate(place)}
        members = np.array([number[member] for node, gate in gates.items() for member in (node, *gate.inputs)])
        sizes = np.array([1 + len(gate.inputs) for gate in gates.values()])
        edges, degrees = np.repeat(np.arange(len(gates)), sizes), np.bincount(members)
        positions = np.array(list(place.values()))
        for _ in range(FORCE_ROUNDS):
            centres = np.bincount(edges, positions[members]) / sizes
            positions = (np.bincount(members, centres[edges]) / degrees).argsort(kind="stable").argsort()
        return [start[index] for index in positions[: len(start)].argsort().tolist()]
