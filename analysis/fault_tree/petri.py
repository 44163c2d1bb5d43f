"""The Petri net of a fault tree, and the matrix method that takes it to the minimal cut sets (Liu and Chiou 1997)."""

from itertools import combinations
from math import comb

from analysis.documents import invalid
from analysis.fault_tree.checks import inputs_first, negation
from analysis.fault_tree.model import MAX_INPUTS, Gate, Structure
from analysis.fault_tree.result import CutSetSteps, PetriNet, Place, Step, StepRow, Transition

MAX_ARCS = MAX_INPUTS
MAX_STEPS = 60
MAX_ROWS = 200


def petri_net(tree: Structure) -> PetriNet:
    """The net of a checked tree, from the top down. Raises `InvalidInput` where votes need over `MAX_ARCS` arcs."""
    names = inputs_first(tree.gates, [tree.top])[::-1]
    transitions: list[Transition] = []
    arcs = 0
    for name in filter(tree.gates.__contains__, names):
        gate = tree.gates[name]
        arcs += comb(len(gate.inputs), gate.min) * gate.min if gate.min else len(gate.inputs)
        if arcs > MAX_ARCS:
            raise invalid(f"With this gate the Petri net has more than {MAX_ARCS:,} arcs.", "gates", name)
        transitions += _transitions(name, gate)
    places = [Place(name=name, kind="gate" if name in tree.gates else "event") for name in names]
    return PetriNet(top=tree.top, places=places, transitions=transitions)


def cut_set_steps(tree: Structure) -> CutSetSteps:
    """Replaces one place at a time, from the top down, in a checked tree that is small and has no negation."""
    names = inputs_first(tree.gates, [tree.top])[::-1]
    if reason := negation(tree, names):
        return CutSetSteps(steps=[], cut_sets=[], reason=f"Cut sets do not apply: {reason}.")
    too_large = f"The steps are shown for trees of up to {MAX_STEPS} gates that need up to {MAX_ROWS} rows."
    replaced = [name for name in names if name in tree.gates or tree.events[name].constant is not None]
    if len(replaced) > MAX_STEPS:
        return CutSetSteps(steps=[], cut_sets=[], reason=too_large)
    rows = [[tree.top]]
    steps = [Step(place=None, explanation="Start from the top place.", rows=_marked(rows))]
    for name in replaced:
        if not any(name in row for row in rows):
            continue
        ways, explanation = _replacement(tree, name)
        if ways is None or sum(len(ways) if name in row else 1 for row in rows) > MAX_ROWS:
            return CutSetSteps(steps=[], cut_sets=[], reason=too_large)
        marked = _marked([new for row in rows for new in _replace(row, name, ways)])
        steps.append(Step(place=name, explanation=explanation, rows=marked))
        rows = [row["places"] for row in marked if not row["struck_out"]]
    return CutSetSteps(steps=steps, cut_sets=sorted(map(sorted, rows), key=lambda row: (len(row), row)), reason=None)


def _transitions(name: str, gate: Gate) -> list[Transition]:
    inputs = list(dict.fromkeys(gate.inputs))
    if gate.type == "not":
        return [Transition(inputs=[], inhibitors=inputs, output=name)]
    if gate.type == "xor":
        return [Transition(inputs=[one], inhibitors=[other], output=name) for one, other in (inputs, inputs[::-1])]
    needed = gate.min or (len(inputs) if gate.type == "and" else 1)
    return [Transition(inputs=list(way), inhibitors=[], output=name) for way in combinations(inputs, needed)]


def _replacement(tree: Structure, name: str) -> tuple[list[list[str]] | None, str]:
    if name in tree.events:
        if tree.events[name].constant:
            return [[]], f"{name} is always true, so it leaves its sets."
        return [], f"{name} is always false, so its sets go."
    gate = tree.gates[name]
    if gate.min and comb(len(gate.inputs), gate.min) > MAX_ROWS:
        return None, ""
    explanation = {
        "and": f"{name} is an AND: all its inputs take its place.",
        "or": f"{name} is an OR: each input makes a set of its own.",
        "atleast": f"{name} is a vote: each choice of {gate.min} inputs makes a set of its own.",
    }[gate.type]
    return [transition["inputs"] for transition in _transitions(name, gate)], explanation


def _replace(row: list[str], name: str, ways: list[list[str]]) -> list[list[str]]:
    if name not in row:
        return [row]
    at = row.index(name)
    return [list(dict.fromkeys([*row[:at], *way, *row[at + 1 :]])) for way in ways]


def _marked(rows: list[list[str]]) -> list[StepRow]:
    """Strikes out each row that contains another or repeats an earlier one."""
    sets = [frozenset(row) for row in rows]
    return [
        StepRow(places=row, struck_out=own in sets[:index] or any(other < own for other in sets))
        for index, (row, own) in enumerate(zip(rows, sets, strict=True))
    ]
