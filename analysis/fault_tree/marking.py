"""Which gates fail once some events have: the places that the Petri net marks from them."""

from collections.abc import Iterable

from analysis.fault_tree.checks import inputs_first
from analysis.fault_tree.model import Structure


def marked_places(tree: Structure, events: Iterable[str]) -> list[str]:
    """The given events, the house events that are true and the gates that follow, in a checked tree."""
    marked = {*events, *(name for name, event in tree.events.items() if event.constant)}
    for name in filter(tree.gates.__contains__, inputs_first(tree.gates, [tree.top])):
        gate = tree.gates[name]
        failed = sum(each in marked for each in gate.inputs)
        rules = {"and": failed == len(gate.inputs), "not": failed == 0, "xor": failed == 1}
        if rules.get(gate.type, failed >= (gate.min or 1)):
            marked.add(name)
    return sorted(marked)
