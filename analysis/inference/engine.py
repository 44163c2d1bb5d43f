"""The inference engine: one rule system, evaluated for many cases at once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analysis.documents import Document, Flag
from analysis.inference import defuzzify
from analysis.inference.defuzzify import Answer, Flags
from analysis.inference.fuzzify import FuzzyInput, clause_degrees
from analysis.inference.operators import S_NORMS, T_NORMS, TNorm, fire
from analysis.inference.rules import Clause, Linear, Rule, clauses, size
from analysis.inference.terms import Floats, Variable, degree

Inputs = Mapping[str, ArrayLike | FuzzyInput]
Cases = dict[str, Floats | FuzzyInput]
BATCH = 4_096  # Cases at a time, so that the work stays in the processor's cache.
SAMPLED_BATCH = 64


class InferenceSettings(Document):
    t_norm: TNorm = "min"  # AND. Its s-norm is OR.
    implication: TNorm = "min"  # Shapes a rule's output term by its firing.
    aggregation: TNorm = "min"  # Its s-norm combines the rules' output sets.
    defuzzifier: Literal["centre_of_area", "centre_average", "mean_of_maxima"] = "centre_of_area"
    crisp: Flag = False  # Each input's strongest term alone holds, and holds fully.


class Inference(NamedTuple):
    """Where no rule fired, the value is 0 and means nothing."""

    values: Floats
    fired: Flags

    def listed(self) -> list[float | None]:
        return [value if fired else None for value, fired in zip(self.values.tolist(), self.fired, strict=True)]


@dataclass(frozen=True)
class RuleSystem:
    """Rules must have passed `rule_problems`. Inputs are numbers, vectors of one length or fuzzy sets, and are clamped
    to their ranges. Singleton and linear consequents need no `output`; their centre of area is their centre average.
    """

    inputs: Mapping[str, Variable]
    rules: Sequence[Rule]
    output: Variable | None = None
    settings: InferenceSettings = field(default_factory=InferenceSettings)

    @cached_property
    def clauses(self) -> list[Clause]:
        return clauses(self.rules)

    @cached_property
    def used_inputs(self) -> list[str]:
        """The inputs that the conditions name, sorted."""
        return sorted({clause.input for clause in self.clauses})

    @cached_property
    def cost(self) -> int:
        """Roughly how many array operations one case takes, for callers that must limit their work."""
        of_rules = 2 * size(self.rules) + 8 * len(self.clauses)
        if not self._mamdani or self.settings.defuzzifier == "centre_average":
            return of_rules
        if self.is_sampled:
            return of_rules + 3 * len(self._grid) * len(self.rules)
        return of_rules + 25 * int(np.count_nonzero(self._trapezoids.starts + self._trapezoids.ends))

    def evaluate(self, inputs: Inputs, checkpoint: Callable[[], None] = lambda: None) -> Inference:
        cases, count = self._cases(inputs)
        values, fired = np.zeros(count), np.zeros(count, dtype=bool)
        for part in self._batches(count):
            checkpoint()
            batch = {name: case if isinstance(case, FuzzyInput) else case[part] for name, case in cases.items()}
            values[part], fired[part] = self._defuzzify(self._firings(batch, len(values[part])), batch)
        return Inference(values, fired)

    def evaluate_degrees(self, degrees: Mapping[Clause, Floats]) -> Inference:
        """For cases that come with their clauses' degrees, as a panel's (T, I, F) does. No consequent may be linear."""
        count = len(next(iter(degrees.values())))
        values, fired = np.zeros(count), np.zeros(count, dtype=bool)
        for part in self._batches(count):
            batch = {clause: column[part] for clause, column in degrees.items()}
            values[part], fired[part] = self._defuzzify(self.fire(batch, len(values[part])), {})
        return Inference(values, fired)

    def fire(self, degrees: Mapping[Clause, Floats], count: int) -> Floats:
        """`firings`, from the clauses' degrees."""
        firings, always = np.empty((len(self.rules), count)), np.ones(1)
        for row, rule in zip(firings, self.rules, strict=True):
            row[:] = rule.weight * fire(rule.condition, degrees, self.settings.t_norm, always)
        return firings

    def firings(self, inputs: Inputs) -> Floats:
        """Rules × cases, weights included."""
        return self._firings(*self._cases(inputs))

    def output_set(self, firings: Floats, at: Floats) -> Floats:
        """Cases × values: the combined output set of Mamdani rules."""
        shape, combine = T_NORMS[self.settings.implication], S_NORMS[self.settings.aggregation]
        terms = self._output.terms
        if self.settings.aggregation == "min":
            layers = zip(terms, self._heights(firings), strict=True)
        else:
            layers = zip((str(rule.then) for rule in self.rules), firings, strict=True)
        combined = np.zeros((firings.shape[1], len(at)))
        for name, height in layers:
            combined = combine(combined, shape(height[:, None], degree(terms[name], at)))
        return combined

    def _cases(self, inputs: Inputs) -> tuple[Cases, int]:
        cases: Cases = {name: given for name, given in inputs.items() if isinstance(given, FuzzyInput)}
        numbers = {name: np.asarray(given, dtype=float) for name, given in inputs.items() if name not in cases}
        (count,) = np.broadcast_shapes((1,), *(values.shape for values in numbers.values()))
        for name, values in numbers.items():
            if np.isnan(values).any():
                raise ValueError(f"The input {name!r} holds NaN.")
            cases[name] = np.broadcast_to(self.inputs[name].clamp(values), count)
        return cases, count

    def _firings(self, cases: Cases, count: int) -> Floats:
        degrees: dict[Clause, Floats] = {}
        for name in self.used_inputs:
            own = [clause for clause in self.clauses if clause.input == name]
            degrees |= clause_degrees(self.inputs[name], own, cases[name], self.settings.crisp)
        return self.fire(degrees, count)

    def _batches(self, count: int) -> list[slice]:
        step = SAMPLED_BATCH if self.is_sampled else BATCH
        return [slice(start, start + step) for start in range(0, count, step)]

    def _defuzzify(self, firings: Floats, cases: Cases) -> Answer:
        if not self.rules:
            return defuzzify.ratio(firings.sum(axis=0), firings.sum(axis=0))
        if not self._mamdani or self.settings.defuzzifier == "centre_average":
            return self._of_centres(firings, cases)
        values, answered = self._of_sampled_set(firings) if self.is_sampled else self._of_trapezoids(firings)
        if answered.all():
            return values, answered
        centres, fired = self._of_centres(firings, cases)  # Terms that are single points have no area.
        return np.where(answered, values, centres), fired

    def _of_centres(self, firings: Floats, cases: Cases) -> Answer:
        centres = np.array([np.broadcast_to(self._centre(rule, cases), firings.shape[1]) for rule in self.rules])
        if self.settings.defuzzifier == "mean_of_maxima":
            return defuzzify.mean_of_plateaus(centres, centres, firings)
        return defuzzify.ratio((firings * centres).sum(axis=0), firings.sum(axis=0))

    def _centre(self, rule: Rule, cases: Cases) -> Floats | float:
        if isinstance(rule.then, str):
            return self._output.peak(rule.then)
        if not isinstance(rule.then, Linear):
            return rule.then
        total: Floats | float = rule.then.constant
        for name, coefficient in sorted(rule.then.coefficients.items()):
            case = cases[name]
            total = total + coefficient * (case.centre(self.inputs[name]) if isinstance(case, FuzzyInput) else case)
        return total

    def _of_trapezoids(self, firings: Floats) -> Answer:
        heights, output = self._heights(firings), self._output
        if self.settings.defuzzifier == "centre_of_area":
            return self._trapezoids.centre_of_area(heights)
        peaks = np.array([[degree(term, np.array(output.peak(name)))] for name, term in output.terms.items()])
        heights = T_NORMS[self.settings.implication](heights, peaks)
        cuts = heights if self.settings.implication == "min" else np.broadcast_to(peaks, heights.shape)
        a, b, c, d = np.array(list(output.terms.values())).T[:, :, None]
        lefts, rights = output.clamp(b - (1 - cuts) * (b - a)), output.clamp(c + (1 - cuts) * (d - c))
        return defuzzify.mean_of_plateaus(lefts, np.maximum(lefts, rights), heights)

    def _of_sampled_set(self, firings: Floats) -> Answer:
        edges = self._grid
        if self.settings.defuzzifier == "mean_of_maxima":
            return defuzzify.sampled_mean_of_maxima(edges, self.output_set(firings, edges))
        return defuzzify.sampled_centre_of_area(edges, self.output_set(firings, (edges[:-1] + edges[1:]) / 2))

    def _heights(self, firings: Floats) -> Floats:
        """Terms × cases: the strongest firing of each output term."""
        heights = np.zeros((len(self._output.terms), firings.shape[1]))
        rows = dict(zip(self._output.terms, heights, strict=True))
        for rule, firing in zip(self.rules, firings, strict=True):
            np.maximum(rows[str(rule.then)], firing, out=rows[str(rule.then)])
        return heights

    @cached_property
    def _output(self) -> Variable:
        if self.output is None:
            raise ValueError("Rules that conclude with a term need an output variable.")
        return self.output.model_copy(update={"terms": dict(sorted(self.output.terms.items()))})

    @cached_property
    def _mamdani(self) -> bool:
        return any(isinstance(rule.then, str) for rule in self.rules)

    @cached_property
    def is_sampled(self) -> bool:
        """Whether the combined set has no closed form here, and is summed on a grid."""
        settings = self.settings
        if not self._mamdani or settings.defuzzifier == "centre_average":
            return False
        curved = not all(isinstance(term, tuple) for term in self._output.terms.values())
        scaled = settings.implication != "min" and settings.defuzzifier == "centre_of_area"
        return curved or scaled or settings.aggregation != "min"

    @cached_property
    def _trapezoids(self) -> defuzzify.ClippedTrapezoids:
        return defuzzify.ClippedTrapezoids(self._output)

    @cached_property
    def _grid(self) -> Floats:
        return defuzzify.grid(self._output)
