"""Documents for the maintenance tests."""

import random

import pytest

from analysis.documents import parse
from analysis.maintenance.document import MaintenanceDocument
from tests.support.reference import reference


def breaker(**changes):
    return reference("breaker") | changes


def changed(document, place, value):
    holder = document
    for step in place[:-1]:
        holder = holder[step]
    holder[place[-1]] = value
    return document


def run(document):
    return parse(MaintenanceDocument, document).run()


def near(estimate):
    return pytest.approx(estimate["mean"], abs=4 * estimate["standard_error"] + 1e-12)


def actions(inspection=0, repair=0, replacement=0, failure=0):
    durations = {"inspection": inspection, "repair": repair, "replacement": replacement, "failure": failure}
    return {name: {"duration": each, "cost": 10**index} for index, (name, each) in enumerate(durations.items())}


def one_state(rate, intervals, **changes):
    states = [{"name": "working", "failure_rate": rate}]
    return {"mission_time": 1000, "inspection_intervals": intervals, "states": states, "actions": actions()} | changes


def two_states(lasts, rate, intervals, on_inspection="replace", **changes):
    """The first lasts a fixed time and never fails."""
    states = [
        {"name": "new", "failure_rate": 0, "nominal_duration": 7, "rules": [{"then": "set"}]},
        {"name": "worn", "failure_rate": rate, "on_inspection": on_inspection},
    ]
    times = {"range": [0, 2 * lasts], "terms": {"set": [0.7 * lasts, lasts, lasts, 1.3 * lasts]}}
    return one_state(0, intervals, states=states, transition_time=times) | changes


def _partition(low, high):
    middle = (low + high) / 2
    terms = {"low": [low, low, low, middle], "mid": [low, middle, middle, high], "high": [middle, high, high, high]}
    return {"range": [low, high], "terms": terms}


def random_model(seed):
    rng = random.Random(seed)
    words = ["low", "mid", "high"]
    distributions = [
        {"type": "uniform", "low": -1, "high": 9},
        {"type": "triangular", "low": 0, "mode": rng.uniform(0, 10), "high": 10},
        {"type": "truncated_normal", "low": 1, "high": 10, "mean": rng.uniform(0, 10), "standard_deviation": 3},
        {"type": "discrete", "values": [1, 5, 9], "probabilities": [0.5, 0.2, 0.3]},
        {"type": "fixed", "value": 3},
    ]
    factors = {
        f"factor {index}": _partition(0, 10)
        | {"distribution": distributions[(seed + index) % 5], "mean_time_between_changes": rng.choice([40, 150, 900])}
        for index in range(seed % 4)
    }

    def rules(inputs):
        found = [{"if": {name: word}, "then": rng.choice(words)} for name in inputs for word in words]
        return [*found, {"if": {name: rng.choice(words) for name in inputs}, "then": rng.choice(words), "weight": 0.6}]

    names = [f"state {index}" for index in range(rng.randint(2, 5))]
    states = [
        {
            "name": name,
            "failure_rate": rng.uniform(0, 0.003) * index,
            "nominal_duration": rng.uniform(10, 500),
            "on_inspection": "repair" if index == 1 else rng.choice(["none", "repair", "replace"]),
            "rules": rules(rng.sample(sorted(factors), rng.randint(min(1, len(factors)), len(factors)))),
        }
        for index, name in enumerate(names)
    ]
    outcomes = [
        {
            "leaves": leaves,
            "rules": [*rules(["repairs_done"]), {"if": {"state_found": names[1], "skill": "mid"}, "then": "high"}],
        }
        for leaves in ["unchanged", *rng.sample(names, 2)]
    ]
    return {
        "mission_time": 1500,
        "seed": seed,
        "time_bins": 30,
        "schedule": ["restart", "fixed"][seed // 2 % 2],
        "inspection_intervals": [rng.uniform(60, 150), rng.uniform(200, 700)],
        "factors": factors,
        "transition_time": _partition(20, rng.uniform(200, 600)),
        "states": states,
        "repair": {
            "repairs_done": _partition(0, rng.randint(2, 5)),
            "conditions": {"skill": _partition(0, 1) | {"value": rng.random()}},
            "likelihood": _partition(0, 1),
            "outcomes": outcomes,
        },
        "actions": actions(*(rng.uniform(0, most) for most in (20, 60, 80, 200))),
    }
