"""Trees to test with, and their answers by brute force."""

import math
from itertools import product

from analysis.documents import parse
from analysis.fault_tree.document import FaultTreeDocument


def run(data):
    return parse(FaultTreeDocument, data).run()


def gate(kind, *inputs, **more):
    return {"type": kind, "inputs": list(inputs), **more}


def tree(gates, events, **more):
    """The first gate is the top, and a bare number is a probability."""
    events = {name: given if isinstance(given, dict) else {"probability": given} for name, given in events.items()}
    return {"kind": "fault_tree", "top": next(iter(gates)), "gates": gates, "events": events, **more}


def random_tree(rng, *, events=7, gates=8, kinds=("and", "or", "atleast"), constants=False):
    """Events and gates are repeated freely, and some are not below the top."""
    defined = {
        f"e{number}": {"failure_rate": 10 ** rng.uniform(-3, -1), "repair_time": 10 ** rng.uniform(0, 1.5)}
        for number in range(events)
    }
    if constants:
        defined |= {"on": {"constant": True}, "off": {"constant": False}}
    built = {}
    for number in range(gates):
        kind = rng.choice(kinds)
        names = [*defined, *built]
        count = {"not": 1, "xor": 2}.get(kind, rng.randint(1, min(4, len(names))))
        inputs = rng.sample(names, count)
        if built and rng.random() < 0.7 and names[-1] not in inputs:
            inputs[0] = names[-1]
        built[f"g{number}"] = gate(kind, *inputs, **({"min": rng.randint(1, count)} if kind == "atleast" else {}))
    return tree(built, defined, mission_time=20) | {"top": f"g{gates - 1}"}


def disguised(data, rng):
    """The same tree under other names, with its definitions and inputs in another order."""
    names = [*data["gates"], *data["events"]]
    new = {name: f"n{number}" for number, name in enumerate(rng.sample(names, len(names)))}
    gates = {
        new[name]: given | {"inputs": [new[one] for one in rng.sample(given["inputs"], len(given["inputs"]))]}
        for name, given in data["gates"].items()
    }
    events = {new[name]: given for name, given in data["events"].items()}
    return data | {
        "top": new[data["top"]],
        "gates": dict(sorted(gates.items())),
        "events": dict(sorted(events.items())),
    }


def states(data):
    """Each set of failed events, with the truth of every name. Gates must come after their inputs."""
    varying = [name for name, event in data["events"].items() if "constant" not in event]
    for values in product((False, True), repeat=len(varying)):
        true = {name: event.get("constant") for name, event in data["events"].items()}
        true |= dict(zip(varying, values, strict=True))
        for name, given in data["gates"].items():
            count = sum(true[one] for one in given["inputs"])
            true[name] = {
                "and": count == len(given["inputs"]),
                "or": count > 0,
                "atleast": count >= given.get("min", 0),
                "not": count == 0,
                "xor": count == 1,
            }[given["type"]]
        yield frozenset(name for name in varying if true[name]), true


def chance(failed, probabilities):
    return math.prod(p if name in failed else 1 - p for name, p in probabilities.items())


def minimal(sets):
    return {one for one in sets if not any(other < one for other in sets)}
