"""Builds the binary decision diagram of each module, trying variable orders under a growing budget of nodes."""

from collections.abc import Callable, Collection, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from analysis.decision_diagrams.budget import TooManyNodes, cache_size
from analysis.decision_diagrams.diagram import Diagram, exported, joined
from analysis.fault_tree.graph import Formula, Module
from analysis.fault_tree.ordering import Order, Orders, as_written

SMALL_MODULE_INPUTS = 24
LEAST_CACHE = 2**17
FIRST_BUDGET, TRIAL_BUDGET, SECOND_BUDGET = 130_000, 30_000, 1_500_000
GROWTH = 4


class Solution(NamedTuple):
    """`orders` holds the variables of each module, from the top down."""

    diagram: Diagram
    orders: dict[int, Order]


def build(
    modules: Sequence[Module], wanted: Collection[int], nodes: int, hint: Callable[[Module], Order] | None = None
) -> Solution:
    """The diagrams of the modules and of the `wanted` gates in them. Raises `TooManyNodes` past `nodes` in all."""
    builder = _Builder({*wanted, *(module.root for module in modules)}, nodes)
    easy = [module for module in modules if _is_easy(module)]
    orders = {module.root: as_written(module) for module in easy}
    pieces = []
    if easy:
        gates = {node: gate for module in easy for node, gate in module.gates.items()}
        order = [variable for variables in orders.values() for variable in variables]
        if (piece := builder.attempt(gates, order, nodes, last=True, expected=16 * len(order))[0]) is None:
            raise TooManyNodes
        pieces.append(piece)
    for module in modules:
        if module.root not in orders:
            piece, orders[module.root] = builder.search(module, hint)
            pieces.append(piece)
    variables = [variable for module in modules for variable in reversed(orders[module.root])]
    return Solution(joined(pieces, variables), orders)


def _is_easy(module: Module) -> bool:
    inputs = [given for gate in module.gates.values() for given in gate.inputs]
    return len(inputs) <= SMALL_MODULE_INPUTS or len(set(inputs)) == len(inputs)


class _Builder:
    def __init__(self, wanted: set[int], nodes: int) -> None:
        self.wanted, self.nodes_left = wanted, nodes

    def search(self, module: Module, hint: Callable[[Module], Order] | None) -> tuple[Diagram, Order]:
        """Failed orders are ranked by how far they came on a budget that all have had. The best gets what is left."""
        candidates = [cache(candidate) for candidate in Orders(module).candidates()]
        budgets = [TRIAL_BUDGET, FIRST_BUDGET, *[TRIAL_BUDGET] * (len(candidates) - 2)]
        if hint:
            candidates.insert(0, cache(lambda: hint(module)))
            budgets.insert(0, self.nodes_left * 2 // 3)
        for turn in count():
            progress = {}
            for candidate, budget in zip(candidates, budgets, strict=False):
                piece, counts = self.attempt(module.gates, candidate(), budget, last=len(budgets) == 1)
                if piece:
                    return piece, candidate()
                within = [made for made in counts if made <= budgets[-1]]
                progress[candidate] = -len(within), within[-1:]
            if len(budgets) == 1:
                break
            if turn == 0:  # So short a trial says little of how an order ends.
                budgets = [min(SECOND_BUDGET, self.nodes_left // 10)] * len(candidates)
                continue
            candidates = sorted(progress, key=progress.__getitem__)
            grown = [GROWTH * budgets[-1]] * 3
            budgets = grown if self.nodes_left > 2 * sum(grown) else [self.nodes_left]
        raise TooManyNodes

    def attempt(
        self, gates: dict[int, Formula], order: Order, budget: int, *, last: bool, expected: int = 0
    ) -> tuple[Diagram | None, list[int]]:
        """The diagram, if it fits the budget, and the nodes made by the end of each finished gate.

        oxidd collects garbage in the background when nearly full. Only the last attempt may profit from that, so
        that the order chosen, and with it the last digits, never depend on timing.
        """
        budget = max(min(budget, self.nodes_left), 0)
        manager = BDDManager(budget + budget // 8 + 16, cache_size(expected or max(budget // 4, LEAST_CACHE)), 1)
        manager.add_vars(len(order))
        counts: list[int] = []
        functions: dict[int, BDDFunction] = {}
        try:
            variables = {variable: manager.var(level) for level, variable in enumerate(order)}
            for node, gate in gates.items():
                inputs = [variables[given] if given in variables else functions[given] for given in gate.inputs]
                functions[node] = _combined(manager, gate, inputs)
                counts.append(manager.approx_num_inner_nodes())
                if not last and (counts[-1] > budget or manager.gc_count()):
                    counts.pop()
                    raise DDMemoryError
        except DDMemoryError:
            self.nodes_left -= budget
            return None, counts
        self.nodes_left -= counts[-1]
        return exported(manager, {node: functions[node] for node in gates if node in self.wanted}, order), counts


def _combined(manager: BDDManager, gate: Formula, inputs: list[BDDFunction]) -> BDDFunction:
    if gate.type == "none":
        return manager.false()
    if gate.type == "not":
        return ~inputs[0]
    if gate.type == "xor":
        return inputs[0] ^ inputs[1]
    # Deepest first: each further input then goes on top, without rebuilding what is below it.
    inputs.sort(key=lambda function: function.node_level() or 0, reverse=True)
    if gate.type == "atleast":
        at_least = [manager.true(), *[manager.false()] * gate.needed]
        for seen, function in enumerate(inputs, 1):
            for votes in range(min(seen, gate.needed), max(0, gate.needed - len(inputs) + seen - 1), -1):
                at_least[votes] = function.ite(at_least[votes - 1], at_least[votes])
        return at_least[-1]
    combined = inputs[0]
    for function in inputs[1:]:
        combined = combined & function if gate.type == "and" else combined | function
    return combined
