"""A fault tree as a numbered graph, simplified and split into modules: gates that share nothing with the rest."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

FALSE, TRUE = -1, -2


class Formula(NamedTuple):
    """`needed` is the minimum of a vote."""

    type: str
    inputs: tuple[int, ...]
    needed: int = 0


Gates = dict[int, Formula]


class Module(NamedTuple):
    """`gates` come inputs first and end with `root`. Their other inputs are events and smaller modules."""

    root: int
    gates: Gates


def simplified(gates: Mapping[int, Formula]) -> tuple[Gates, dict[int, int]]:
    """Gates without constants, lone inputs and twins, and the node or constant that stands for each given gate.

    `gates` come inputs first, here and in the result.
    """
    kept: Gates = {}
    stands_for: dict[int, int] = {}
    twins: dict[Formula, int] = {}
    for node, formula in gates.items():
        reduced = _reduced(formula.type, [stands_for.get(given, given) for given in formula.inputs], formula.needed)
        if isinstance(reduced, int):
            stands_for[node] = reduced
            continue
        stands_for[node] = twins.setdefault(Formula(reduced.type, tuple(sorted(reduced.inputs)), reduced.needed), node)
        if stands_for[node] == node:
            kept[node] = reduced
    return kept, stands_for


def _reduced(kind: str, inputs: list[int], needed: int) -> Formula | int:
    varying, true = [node for node in inputs if node >= 0], inputs.count(TRUE)
    if kind in ("not", "xor"):
        negated = (true + (kind == "not")) % 2
        if len(varying) == 1:
            return Formula("not", tuple(varying)) if negated else varying[0]
        return Formula("xor", tuple(varying)) if varying else (FALSE, TRUE)[negated]
    needed = {"and": len(inputs), "or": 1}.get(kind, needed) - true
    if not 0 < needed <= len(varying):
        return TRUE if needed <= 0 else FALSE
    if 1 < needed < len(varying):
        return Formula("atleast", tuple(varying), needed)
    distinct = tuple(dict.fromkeys(varying))
    return distinct[0] if len(distinct) == 1 else Formula("or" if needed == 1 else "and", distinct)


def walk(gates: Mapping[int, Formula], root: int) -> Iterator[tuple[int, bool]]:
    """Depth first: every arrival at a node with False, and a gate with True once its inputs are done."""
    entered, path = {root}, [(root, iter(gates[root].inputs))]
    yield root, False
    while path:
        for node in path[-1][1]:
            yield node, False
            if node in gates and node not in entered:
                entered.add(node)
                path.append((node, iter(gates[node].inputs)))
                break
        else:
            yield path.pop()[0], True


def below(gates: Mapping[int, Formula], root: int) -> Gates:
    """The gates that `root` depends on, inputs first."""
    return {node: gates[node] for node, done in walk(gates, root) if done}


def coalesced(gates: Gates, root: int) -> Gates:
    """Merges an AND into the AND that alone uses it, and likewise an OR."""
    gates = below(gates, root)
    uses = Counter(node for formula in gates.values() for node in formula.inputs)
    merged: Gates = {}
    absorbed = set()
    for node, formula in reversed(gates.items()):
        if node in absorbed:
            continue
        inputs, waiting = [], list(formula.inputs[::-1])
        while waiting:
            given = waiting.pop()
            if uses[given] == 1 and given in gates and gates[given].type == formula.type in ("and", "or"):
                absorbed.add(given)
                waiting += gates[given].inputs[::-1]
            else:
                inputs.append(given)
        distinct = dict.fromkeys(inputs) if formula.type in ("and", "or") else inputs
        merged[node] = Formula(formula.type, tuple(distinct), formula.needed)
    return dict(reversed(merged.items()))


def modules(gates: Gates, root: int, unused: Iterator[int]) -> list[Module]:
    """Each module after those it contains. `unused` gives numbers for new gates."""
    gates = below(gates, root)
    roots = _module_roots(gates, root)
    roots |= _group_companions(gates, roots, unused)
    gates = below(gates, root)
    owner = {}
    for node, formula in reversed(gates.items()):
        if node in roots:
            owner[node] = node
        owner.update(dict.fromkeys(formula.inputs, owner[node]))
    members: dict[int, Gates] = defaultdict(dict)
    for node, formula in gates.items():
        members[owner[node]][node] = formula
    return [Module(node, members[node]) for node in gates if node in roots]


def _module_roots(gates: Gates, root: int) -> set[int]:
    """The gates below which every visit falls between entering and leaving them (Dutuit and Rauzy 1996)."""
    first: dict[int, int] = {}
    last, left = {}, {}
    for date, (node, done) in enumerate(walk(gates, root)):
        first.setdefault(node, date)
        last[node] = date
        if done:
            left[node] = date
    roots = set()
    for node, date in left.items():
        inputs = gates[node].inputs
        earliest, latest = min(map(first.__getitem__, inputs)), max(map(last.__getitem__, inputs))
        if first[node] < earliest and latest < date:
            roots.add(node)
        first[node], last[node] = min(first[node], earliest), max(last[node], latest)
    return roots


def _group_companions(gates: Gates, roots: set[int], unused: Iterator[int]) -> set[int]:
    """Makes a new module, in place, of the events and modules that feed the very same ANDs or the very same ORs."""
    users = defaultdict(list)
    for node, formula in gates.items():
        for given in formula.inputs:
            if given in roots or given not in gates:
                users[given].append(node)
    companions = defaultdict(list)
    for given, nodes in users.items():
        companions[tuple(nodes)].append(given)
    group_of: dict[int, int] = {}
    for shared, group in companions.items():
        kinds = {gates[node].type for node in shared}
        whole_gate = len(shared) == 1 and len(group) == len(gates[shared[0]].inputs)
        if len(group) > 1 and not whole_gate and kinds in ({"and"}, {"or"}):
            group_of.update(dict.fromkeys(group, new := next(unused)))
            gates[new] = Formula(kinds.pop(), tuple(group))
    for node in {node for given in group_of for node in users[given]}:
        gates[node] = Formula(gates[node].type, _distinct(group_of.get(given, given) for given in gates[node].inputs))
    return set(group_of.values())


def _distinct(nodes: Iterable[int]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(nodes))
