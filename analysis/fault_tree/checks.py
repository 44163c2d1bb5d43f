"""What can be wrong between the gates and events of a tree, and walks that need no recursion."""

from collections.abc import Iterable, Mapping

from analysis.documents import MAX_PROBLEMS, InvalidInput, Problem, invalid, quoted
from analysis.fault_tree.model import MAX_INPUTS, Gate, Structure


def check_structure(tree: Structure) -> None:
    """Raises `InvalidInput` for a name that is undefined or defined twice, or for a cycle."""
    if (inputs := sum(len(gate.inputs) for gate in tree.gates.values())) > MAX_INPUTS:
        raise invalid(f"The gates have {inputs:,} inputs in all: at most {MAX_INPUTS:,} are allowed.", "gates")
    problems = [
        Problem(("events", name), f"{quoted(name)} is defined twice, as a gate and as an event. Rename one.")
        for name in tree.events
        if name in tree.gates
    ]
    if tree.top not in tree.gates:
        problems.append(Problem(("top",), f"{quoted(tree.top)} is not defined as a gate."))
    for name, gate in tree.gates.items():
        for position, given in enumerate(gate.inputs):
            if given not in tree.gates and given not in tree.events and len(problems) < MAX_PROBLEMS:
                message = f"{quoted(given)} is not defined as a gate or an event."
                problems.append(Problem(("gates", name, "inputs", position), message))
    try:
        inputs_first(tree.gates, tree.gates)
    except InvalidInput as cycle:
        problems += cycle.problems
    if problems:
        raise InvalidInput(problems)


def inputs_first(gates: Mapping[str, Gate], starts: Iterable[str]) -> list[str]:
    """The gates and events from `starts` down, each once and after its inputs. A cycle raises `InvalidInput`."""
    done: dict[str, None] = {}
    path: dict[str, None] = {}
    waiting = [iter(starts)]
    while waiting:
        for name in waiting[-1]:
            if name in path:
                cycle = [*list(path)[list(path).index(name) :], name]
                raise invalid(f"These gates form a cycle: {' → '.join(cycle)}.", "gates", name, "inputs")
            if name in gates and name not in done:
                path[name] = None
                waiting.append(iter(gates[name].inputs))
                break
            done[name] = None
        else:
            waiting.pop()
            if path:
                done[path.popitem()[0]] = None
    return list(done)


def negation(tree: Structure, names: Iterable[str]) -> str | None:
    """Words for the first `not` or `xor` gate among `names`, if there is one."""
    for name in names:
        if name in tree.gates and tree.gates[name].type in ("not", "xor"):
            return f"the tree has the {tree.gates[name].type} gate {quoted(name)}, so a repair can cause the top event"
    return None
