"""Minimal cut and path sets of a system without negation, held in a zero-suppressed diagram and never all listed."""

import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any

import numpy as np
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from analysis.decision_diagrams.budget import TooManyNodes, cache_size
from analysis.decision_diagrams.diagram import Diagram, exported

MAX_COUNT = 1e300  # What a reader of JSON can still hold as a number.
MAX_LISTED_EVENTS = 2_000_000
LOG_OF_ZERO = -1e4  # Finite, since minus infinity stands for no set at all.


class Sets:
    """A module's sets stand in for its variable, wherever that appears in a set."""

    def __init__(self, diagram: Diagram, top: int) -> None:
        self.diagram, self.root = diagram, diagram.roots[top]

    def count(self) -> int | None:
        """Exact, or None past `MAX_COUNT`."""
        with np.errstate(over="ignore", invalid="ignore"):
            rough = self._count(float)
        if not rough <= MAX_COUNT:
            return None
        return int(rough) if rough < 2**53 else self._count(object)

    def _count(self, kind: type) -> Any:
        high, low, layers, roots = self.diagram
        counts: Any = np.zeros(len(high), dtype=kind)
        counts[1] = 1
        for variable, at in layers.items():
            counts[at] = counts[high[at]] * (counts[roots[variable]] if variable in roots else 1) + counts[low[at]]
        return counts[self.root]

    def totals(self, factors: Sequence[float], terms: Sequence[float]) -> tuple[float, float]:
        """Over all sets, the sums of Π factors and of Π factors · Σ terms."""
        high, low, layers, roots = self.diagram
        plain, weighted = np.zeros((2, len(high)))
        plain[1] = 1
        with np.errstate(over="ignore", invalid="ignore"):
            for variable, at in layers.items():
                if variable in roots:
                    own, own_weighted = plain[roots[variable]], weighted[roots[variable]]
                else:
                    own, own_weighted = factors[variable], factors[variable] * terms[variable]
                weighted[at] = own * weighted[high[at]] + own_weighted * plain[high[at]] + weighted[low[at]]
                plain[at] = own * plain[high[at]] + plain[low[at]]
        return float(plain[self.root]), float(weighted[self.root])

    def greatest(self, factors: Sequence[float], limit: int) -> list[list[int]]:
        """The `limit` sets with the greatest Π factors, or as many as hold `MAX_LISTED_EVENTS` events in all."""
        found, events = [], 0
        for members in islice(self._best_first(factors, limit), limit):
            found.append(members)
            if (events := events + len(members)) >= MAX_LISTED_EVENTS:
                break
        return found

    def _losses(self, factors: Sequence[float]) -> tuple[Any, Any]:
        """Each node's variable, and by how much the logarithm of its best set is greater with it than without."""
        high, low, layers, roots = self.diagram
        best, lead, variables = np.zeros(len(high)), np.zeros(len(high)), np.zeros(len(high), dtype=np.intp)
        best[0] = -math.inf
        for variable, at in layers.items():
            if variable in roots:
                own = best[roots[variable]]
            else:
                own = math.log(factors[variable]) if factors[variable] else LOG_OF_ZERO
            with_it, without = own + best[high[at]], best[low[at]]
            best[at], lead[at], variables[at] = np.maximum(with_it, without), with_it - without, variable
        return variables.data, lead.data

    def _best_first(self, factors: Sequence[float], limit: int) -> Iterator[list[int]]:
        """Follows the better branch to the end of a set, and queues each other branch with what it would lose.

        The nodes still to visit and the events chosen are linked pairs, which queued branches share.
        """
        variables, leads = self._losses(factors)
        high, low, roots = self.diagram.high.data, self.diagram.low.data, self.diagram.roots
        ticket, too_much = count(), math.inf
        queue: list[tuple[float, int, int, bool, Any, Any]] = []

        def take(node: int, with_it: bool, later: Any, chosen: Any) -> tuple[int, Any, Any]:
            if not with_it:
                return low[node], later, chosen
            if (variable := variables[node]) in roots:
                return roots[variable], (high[node], later), chosen
            return high[node], later, (variable, chosen)

        loss, node = 0.0, self.root
        later: Any = None
        chosen: Any = None
        while node:
            while node > 1 or later:
                if node == 1:
                    node, later = later
                    continue
                lead = leads[node]
                if (other := loss + abs(lead)) < too_much:
                    heapq.heappush(queue, (other, next(ticket), node, lead < 0, later, chosen))
                node, later, chosen = take(node, lead >= 0, later, chosen)
            members = []
            while chosen:
                member, chosen = chosen
                members.append(member)
            yield members
            if not queue:
                return
            if len(queue) > 2 * limit:
                queue = sorted(queue)[:limit]
                too_much = queue[-1][0]
            loss, _, node, with_it, later, chosen = heapq.heappop(queue)
            node, later, chosen = take(node, with_it, later, chosen)


class MinimalSets(Sets):
    def __init__(self, diagram: Diagram, top: int, nodes: int, *, paths: bool = False) -> None:
        """Raises `TooManyNodes`.

        The minimal sets of x·f + g, where g implies f, are those of g, and x with each of f's that is not one of g's.
        Path sets are the same with the branches and the constants swapped.
        """
        variables = list(diagram.layers)[::-1]
        manager = ZBDDManager(nodes + 2 * len(variables), cache_size(min(nodes, 64 * len(diagram.high))), 1)
        manager.add_vars(len(variables))
        sets = [manager.base(), manager.empty()] if paths else [manager.empty(), manager.base()]
        sets += sets[:1] * (len(diagram.high) - 2)
        high, low = (diagram.low, diagram.high) if paths else (diagram.high, diagram.low)
        try:
            for level, at in zip(range(len(variables) - 1, -1, -1), diagram.layers.values(), strict=True):
                node = manager.singleton(level).make_node
                branches = zip(high[at].tolist(), low[at].tolist(), strict=True)
                sets[at] = [node(sets[with_it] - sets[without], sets[without]) for with_it, without in branches]
        except DDMemoryError:
            raise TooManyNodes from None
        family = exported(manager, {module: sets[root] for module, root in diagram.roots.items()}, variables)
        super().__init__(family, top)
