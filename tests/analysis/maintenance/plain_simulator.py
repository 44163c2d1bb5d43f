"""A plain event-by-event simulator of a `cbm` document, with its own inference. It shares no code with the product.

It is as fast as plain Python comes without special effort: each inference is remembered, with factor values rounded to
`resolution` steps over their ranges. It knows trapezoids and conditions of the form `{input: term}`.
"""

import math
import random
import statistics
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

Json = dict[str, Any]
CAUSES = ("inspection", "repair", "replacement", "failure")


def membership(corners: list[float], x: float) -> float:
    a, b, c, d = corners
    if b <= x <= c:
        return 1.0
    if a < x < b:
        return (x - a) / (b - a)
    return (d - x) / (d - c) if c < x < d else 0.0


def mamdani(rules: list[Json], output: Json, holds: Callable[[str, str], float]) -> float:
    """Centre of area on a grid, or 0 if no rule fires."""
    edges = np.linspace(output["range"][0], output["range"][1], 1_001)
    grid = (edges[1:] + edges[:-1]) / 2
    union = np.zeros_like(grid)
    for rule in rules:
        firing = rule.get("weight", 1) * min((holds(*clause) for clause in rule.get("if", {}).items()), default=1)
        term = np.interp(grid, output["terms"][rule["then"]], [0, 1, 1, 0])
        union = np.maximum(union, np.minimum(term, firing))
    return float((union * grid).sum() / union.sum()) if union.any() else 0


def sampler(given: Json, rng: random.Random) -> Callable[[], float]:
    def truncated_normal() -> float:
        while not given["low"] <= (value := rng.gauss(given["mean"], given["standard_deviation"])) <= given["high"]:
            pass
        return value

    low, high, mode = given.get("low", 0), given.get("high", 0), given.get("mode")
    samplers: dict[str, Callable[[], float]] = {
        "fixed": lambda: given["value"],
        "uniform": lambda: rng.uniform(low, high),
        "triangular": lambda: rng.triangular(low, high, mode),
        "truncated_normal": truncated_normal,
        "discrete": lambda: rng.choices(given["values"], given["probabilities"])[0],
    }
    return samplers[given["type"]]


class PlainSimulator:
    def __init__(self, model: Json, resolution: int = 1_000) -> None:
        self.model, self.resolution = model, resolution
        self.rng = random.Random(model.get("seed", 1))
        self.factors = model.get("factors", {})
        self.samplers = [sampler(factor["distribution"], self.rng) for factor in self.factors.values()]
        self.ranges: list[list[float]] = [factor["range"] for factor in self.factors.values()]
        self.change_rates = [1 / factor["mean_time_between_changes"] for factor in self.factors.values()]
        self.speed, self.likelihoods = cache(self._speed), cache(self._likelihoods)

    def _speed(self, state: int, steps: tuple[int, ...]) -> float:
        def holds(name: str, term: str) -> float:
            low, high = self.factors[name]["range"]
            step = dict(zip(self.factors, steps, strict=True))[name]
            value = min(max(low + (high - low) * step / self.resolution, low), high)
            return membership(self.factors[name]["terms"][term], value)

        given = self.model["states"][state]
        if given is self.model["states"][-1]:
            return 0
        return float(given["nominal_duration"] / mamdani(given["rules"], self.model["transition_time"], holds))

    def _likelihoods(self, state: int, done: int) -> list[float]:
        repair = self.model["repair"]

        def holds(name: str, term: str) -> float:
            if name == "state_found":
                return float(term == self.model["states"][state]["name"])
            if name == "repairs_done":
                return membership(repair[name]["terms"][term], min(done, repair[name]["range"][1]))
            return membership(repair["conditions"][name]["terms"][term], repair["conditions"][name]["value"])

        return [mamdani(outcome["rules"], repair["likelihood"], holds) for outcome in repair["outcomes"]]

    def draw(self, factor: int) -> int:
        low, high = self.ranges[factor]
        return round((self.samplers[factor]() - low) / (high - low) * self.resolution)

    def history(self, interval: float) -> dict[str, float]:
        model, rng, states = self.model, self.rng, self.model["states"]
        end, names = model["mission_time"], [state["name"] for state in states]
        found = dict.fromkeys([*CAUSES, *names, "unavailability", "cost", "first half"], 0.0)
        steps = [self.draw(factor) for factor in range(len(self.factors))]
        changes = [rng.expovariate(rate) for rate in self.change_rates] or [math.inf]
        now, due, state, age, done = 0.0, interval, 0, 0.0, 0

        def act(cause: str) -> float:
            if now >= end:
                return now
            action = model["actions"][cause]
            found[cause] += 1
            found["cost"] += action["cost"]
            found["unavailability"] += min(action["duration"], end - now) / end
            found["first half"] += max(0, min(action["duration"], end / 2 - now)) / (end / 2)
            return float(now + action["duration"])

        while now < end:
            rate, duration = states[state]["failure_rate"], states[state].get("nominal_duration", 0)
            failure, entered = now + rng.expovariate(rate) if rate else math.inf, now
            limit = min(failure, due, end)
            while True:  # From one change of a factor to the next, until something happens to the component.
                change = min(changes)
                speed = self.speed(state, tuple(steps))
                leaves = now + (duration - age) / speed if speed else math.inf
                if change >= limit or change >= leaves:
                    break
                age += speed * (change - now)
                now = change
                factor = changes.index(change)
                steps[factor] = self.draw(factor)
                changes[factor] += rng.expovariate(self.change_rates[factor])
            age += speed * (min(limit, leaves) - now)
            now = min(limit, leaves)
            found[names[state]] += (now - entered) / end
            if leaves <= limit:
                state, age = state + 1, 0
                continue
            if now == failure:
                now, state, age, done = act("failure"), 0, 0, 0
            else:
                now, due = act("inspection"), due + interval
                if states[state].get("on_inspection") == "replace":
                    now, state, age, done = act("replacement"), 0, 0, 0
                elif states[state].get("on_inspection") == "repair":
                    outcome = rng.choices(model["repair"]["outcomes"], self.likelihoods(state, done))[0]["leaves"]
                    now, done = act("repair"), done + 1
                    if outcome != "unchanged":
                        state, age = names.index(outcome), 0
            if model.get("schedule", "restart") == "restart":
                due = now + interval
            while due < now:
                due += interval
            for factor, change_rate in enumerate(self.change_rates):
                while changes[factor] < now:
                    steps[factor] = self.draw(factor)
                    changes[factor] += rng.expovariate(change_rate)
        return found

    def estimates(self, interval: float, trials: int) -> dict[str, tuple[float, float]]:
        """The mean and standard error of each thing that a history finds."""
        histories = [self.history(interval) for _ in range(trials)]
        columns = {name: [history[name] for history in histories] for name in histories[0]}
        return {name: (statistics.fmean(each), float(np.std(each)) / trials**0.5) for name, each in columns.items()}
