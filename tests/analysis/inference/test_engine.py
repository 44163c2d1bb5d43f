"""The engine against worked values and brute force."""

import itertools
import math
import random

import numpy as np
import pytest

from analysis.documents import InvalidInput, parse
from analysis.inference.engine import InferenceSettings, RuleSystem
from analysis.inference.fuzzify import FuzzyInput
from analysis.inference.gaps import describe, find_gaps
from analysis.inference.rules import Rule, rule_problems
from analysis.inference.terms import Variable

UNIT = {"range": [0, 1], "terms": {"F": [0, 0, 0, 0.5], "I": [0, 0.5, 0.5, 1], "T": [0.5, 1, 1, 1], "up": [0, 1, 1, 1]}}
T_NORMS = {"min": np.minimum, "product": np.multiply, "bounded_product": lambda a, b: np.maximum(a + b - 1, 0)}


def system(rules, variable=UNIT, output=UNIT, names="xy", **settings):
    inputs, rules = dict.fromkeys(names, parse(Variable, variable)), [parse(Rule, rule) for rule in rules]
    return RuleSystem(inputs, rules, parse(Variable, output), InferenceSettings(**settings))


def random_variable(rng):
    corners = (
        sorted([rng.randint(-1, 11), *(rng.randint(1, 9) for _ in range(2)), rng.randint(0, 11)]) for _ in "abcd"
    )
    return {"range": [0, 10], "terms": dict(zip("abcd", corners, strict=True))}


def random_condition(rng, depth=2):
    if depth and rng.random() < 0.6:
        join = rng.choice(["and", "and", "or", "anor", "not_anor"])
        return {join: [random_condition(rng, depth - 1) for _ in range(2)]}
    return {rng.choice("xy"): rng.choice(["a", "b", "c", "d", {"not": "a"}])}


@pytest.mark.parametrize(
    ("join", "t_norm", "expected"),
    [
        ("anor", "min", 0.7),
        ("not_anor", "min", 0.3),
        ("and", "min", 0.5),
        ("or", "min", 0.9),
        ("and", "product", 0.45),
        ("or", "product", 0.95),
        ("and", "bounded_product", 0.4),
        ("or", "bounded_product", 1),
    ],
)
def test_joins_give_their_worked_values(join, t_norm, expected):
    rule = {"if": {join: [{"x": "up"}, {"y": {"not": "up"}}]}, "then": "T", "weight": 0.5}
    assert system([rule], t_norm=t_norm).firings({"x": 0.5, "y": 0.1})[0, 0] == pytest.approx(expected / 2)


def test_anor_gives_the_published_example():
    rules = [{"if": {"anor": [{"x": "up"}, {"y": "up"}]}, "then": "T"}]
    assert system(rules).firings({"x": 0.5, "y": 0.32})[0, 0] == pytest.approx(0.41)


@pytest.mark.parametrize(("implication", "aggregation"), list(itertools.product(T_NORMS, repeat=2)))
@pytest.mark.parametrize("seed", range(6))
def test_centre_of_area_agrees_with_a_fine_sum(seed, implication, aggregation):
    rng = random.Random(seed)
    output = random_variable(rng)
    rules = [{"then": name, "weight": rng.uniform(0.1, 1)} for name in "abcda"]
    at, union = (np.arange(100_000) + 0.5) / 10_000, 0
    for rule in rules:
        shaped = T_NORMS[implication](rule["weight"], np.interp(at, output["terms"][rule["then"]], [0, 1, 1, 0]))
        union = 1 - T_NORMS[aggregation](1 - union, 1 - shaped)
    found = system(rules, output=output, implication=implication, aggregation=aggregation).evaluate({})
    bound = 1e-8 if implication == aggregation == "min" else 1e-4
    assert found.values[0] == pytest.approx((union * at).sum() / union.sum(), abs=10 * bound)


@pytest.mark.parametrize(
    ("weights", "settings", "expected"),
    [
        ((0.2, 0.6), {"defuzzifier": "centre_average"}, 0.75),
        ((0.2, 0.6), {"defuzzifier": "mean_of_maxima"}, 0.9),
        ((0.2, 0.6), {"defuzzifier": "mean_of_maxima", "aggregation": "product"}, 0.9),
        ((0.2, 0.6), {"defuzzifier": "mean_of_maxima", "implication": "product"}, 1),
        ((1, 1), {"defuzzifier": "mean_of_maxima"}, 0.5),
    ],
)
def test_the_other_defuzzifiers_give_their_worked_values(weights, settings, expected):
    rules = [{"then": name, "weight": weight} for name, weight in zip("FT", weights, strict=True)]
    assert system(rules, **settings).evaluate({}).listed() == [pytest.approx(expected, abs=1e-3)]


@pytest.mark.parametrize(("implication", "middle"), [("min", (1 + 7) / 2), ("product", (2 + 4) / 2)])
def test_the_mean_of_maxima_is_the_middle_of_a_lopsided_plateau(implication, middle):
    output = {"range": [0, 10], "terms": {"a": [0, 2, 4, 10]}}
    found = system([{"then": "a", "weight": 0.5}], output=output, implication=implication, defuzzifier="mean_of_maxima")
    assert found.evaluate({}).listed() == [pytest.approx(middle)]


@pytest.mark.parametrize("defuzzifier", ["centre_average", "mean_of_maxima"])
@pytest.mark.parametrize(
    ("shape", "half_true"),
    [
        ({"false_at": 1}, 1 - math.sqrt(0.5)),
        ({"shape": "linear", "false_at": 1}, 0.5),
        ({"shape": "exponential", "decay": 1}, math.log(2)),
    ],
)
def test_indeterminacy_peaks_where_truth_is_a_half(shape, half_true, defuzzifier):
    output = {"range": [0, 2], "terms": {"I": {"part": "indeterminacy", "true_at": 0, **shape}}}
    found = system([{"then": "I"}], output=output, defuzzifier=defuzzifier).evaluate({})
    assert found.listed() == [pytest.approx(half_true, abs=1e-9)]


def test_a_term_outside_its_range_is_refused():
    with pytest.raises(InvalidInput, match=r"terms\.far: This term lies outside"):
        parse(Variable, {"range": [0, 1], "terms": {"far": [1, 2, 3, 4]}})


def test_singletons_and_linear_consequents_are_averaged_by_their_firings():
    line = {"constant": 1, "coefficients": {"x": 4, "y": -1}}
    rules = [{"if": {"x": "F"}, "then": 10}, {"if": {"x": "up"}, "then": line}]
    assert system(rules).evaluate({"x": [0.25, 7], "y": 0.5}).listed() == pytest.approx([(5 + 0.375) / 0.75, 4.5])


def test_a_term_that_is_one_point_gives_that_point():
    assert system([{"then": "a"}], output={"range": [0, 9], "terms": {"a": [4] * 4}}).evaluate({}).listed() == [4]


@pytest.mark.parametrize(
    ("shape", "truth"),
    [({"false_at": 0.4}, 0.64), ({"shape": "linear", "false_at": 0.4}, 0.8), ({"shape": "exponential", "decay": 1}, 1)],
)
def test_the_neutrosophic_families_follow_their_truth_function(shape, truth):
    terms = {part: {"part": part, "true_at": 2.4, **shape} for part in ("truth", "indeterminacy", "falsity")}
    degrees = parse(Variable, {"range": [0, 5], "terms": terms}).degrees(np.array([2, 4.4]))
    assert degrees[:, 0] == pytest.approx([truth, 1 - truth, 1 - truth])
    assert degrees[0, 1] == pytest.approx(math.exp(-2) if "decay" in shape else 1)


def test_a_curved_output_term_has_its_closed_centre_of_area():
    output = {"range": [0, 1], "terms": {"T": {"part": "truth", "true_at": 1, "false_at": 0}}}
    assert system([{"then": "T"}], output=output).evaluate({}).values[0] == pytest.approx(0.75, abs=1e-6)


def test_a_fuzzy_input_meets_a_term_at_the_greatest_minimum():
    rules = [{"if": {"x": term}, "then": "T"} for term in ("F", "I", "T", {"not": "I"})]
    firings = system(rules).firings({"x": FuzzyInput((0.1, 0.2, 0.2, 0.4))})
    assert firings[:, 0] == pytest.approx([2 / 3, 4 / 7, 0, 2 / 3])


def test_cases_in_which_no_rule_fires_are_reported():
    rules = system([{"if": {"x": "F", "y": "up"}, "then": "I"}])
    assert rules.evaluate({"x": [0, 0.7], "y": 1}).listed() == [pytest.approx(0.5), None]
    assert list(map(describe, find_gaps(rules))) == [
        'No rule fires when "x" is at least 0 and below 0.5, and "y" is 0.',
        'No rule fires when "x" is at least 0.5 and at most 1.',
    ]


@pytest.mark.parametrize("seed", range(40))
def test_gaps_are_exactly_the_cases_in_which_no_rule_fires(seed):
    rng = random.Random(seed)
    rules = [{"if": random_condition(rng), "then": "T"} for _ in range(2)]
    tried = system(rules, random_variable(rng), crisp=seed % 4 == 0, t_norm=["min", "product"][seed % 2])
    cases = dict(zip("xy", np.mgrid[0:10:81j, 0:10:81j].reshape(2, -1), strict=True))
    in_gap = np.zeros(81**2, dtype=bool)
    for gap in find_gaps(tried):
        inside = True
        for name, (low, high, with_low, with_high) in gap.items():
            values = cases[name]
            inside &= (low < values) & (values < high) | (values == low) & with_low | (values == high) & with_high
        in_gap |= inside
    assert (in_gap == ~tried.evaluate(cases).fired).all()


def test_a_rule_of_no_weight_fills_no_gap():
    gaps = find_gaps(system([{"if": {"x": "F"}, "then": "F"}, {"then": "T", "weight": 0}]))
    assert gaps == [{"x": (0.5, 1, True, True)}]


def test_no_crisp_rule_fires_where_no_term_holds():
    variable = {"range": [0, 1], "terms": {"low": [0, 0, 0.2, 0.3], "high": [0.7, 0.8, 1, 1]}}
    rules = system([{"if": {"x": "low"}, "then": 1}, {"if": {"x": "high"}, "then": 2}], variable, crisp=True)
    assert rules.evaluate({"x": [0.29, 0.5, 0.71]}).listed() == [1, None, 2]


def test_a_crisp_gap_begins_where_two_curves_cross():
    terms = {"curve": {"part": "truth", "true_at": 0, "false_at": 1}, "up": [0, 1, 1, 1]}
    [gap] = find_gaps(system([{"if": {"x": "curve"}, "then": 1}], {"range": [0, 1], "terms": terms}, crisp=True))
    assert gap["x"][:2] == pytest.approx(((3 - math.sqrt(5)) / 2, 1), abs=1e-9)  # The root of (1 − x)² = x.


def test_gaps_among_twenty_inputs_are_found_without_trying_every_combination():
    names = [f"input {index}" for index in range(20)]
    gaps = find_gaps(system([{"if": {name: term}, "then": "T"} for name in names for term in "FT"], names=names))
    assert [{span.low for span in gap.values()} for gap in gaps] == [{0.5}]


def test_unknown_names_in_nested_rules_are_found_at_their_places():
    tried = system([{"if": {"or": [{"x": "hot"}, {"xor": [{"z": "T"}]}]}, "then": "T"}, {"then": 3}])
    paths = [problem.path for problem in rule_problems(tried.rules, tried.inputs, tried.output)]
    assert paths == ["[0].if.or[0].x", "[0].if.or[1].xor", "[0].if.or[1].xor[0].z", "[1].then"]


def test_endless_nesting_is_refused():
    condition = {"x": "T"}
    for _ in range(500):
        condition = {"or": [condition]}
    with pytest.raises(InvalidInput, match="nested too deeply"):
        parse(Rule, {"if": condition, "then": "T"})
