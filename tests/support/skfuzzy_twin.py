"""An inference document of trapezoids, AND, OR and NOT, built again in scikit-fuzzy's control API."""

import operator
from functools import reduce

import numpy as np
from skfuzzy import control, trapmf


def twin(document, points):
    """A function from the inputs' values to the output, or to None. Each universe has `points` values."""

    def variable(form, name, given):
        built = form(np.linspace(*given["range"], points), name)
        for term, corners in given["terms"].items():
            built[term] = trapmf(built.universe, corners)
        return built

    def holds(name, entry):
        if isinstance(entry, list):
            return reduce({"and": operator.and_, "or": operator.or_}[name], map(condition, entry))
        return ~inputs[name][entry["not"]] if isinstance(entry, dict) else inputs[name][entry]

    def condition(entries):
        return reduce(operator.and_, (holds(*entry) for entry in entries.items()))

    inputs = {name: variable(control.Antecedent, name, given) for name, given in document["inputs"].items()}
    output = variable(control.Consequent, "output", document["output"])
    rules = [
        control.Rule(condition(rule["if"]), output[rule["then"]] % float(rule.get("weight", 1)))
        for rule in document["rules"]
    ]
    system = control.ControlSystem(rules)
    simulation = control.ControlSystemSimulation(system, cache=False)
    used = [each.label for each in system.antecedents]

    def evaluate(values):
        simulation.inputs({name: values[name] for name in used})
        simulation.output.clear()
        simulation.compute()
        return simulation.output.get("output")

    return evaluate
