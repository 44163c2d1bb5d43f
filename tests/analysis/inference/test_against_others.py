"""The engine against the paper's printed values and against scikit-fuzzy."""

import random

import numpy as np
import pytest

from analysis.documents import parse
from analysis.inference.document import InferenceDocument
from analysis.inference.operators import fire
from analysis.inference.rules import Clause
from tests.support.skfuzzy_twin import twin


@pytest.mark.parametrize(
    ("join", "printed"),
    [
        ("and", [0.32, 1, 0.79, 0.7]),
        ("or", [0.5, 5, 3, 2]),
        ("anor", [0.41, 3, 1.895, 1.35, 5.1, 0.795]),
        ("not_anor", [0.59, -2, -0.895, -0.35, -4.1, 0.205]),
    ],
)
def test_the_operators_give_the_matrices_of_the_paper(join, printed):
    x, y = np.array([[0.5, 1, 3, 0.7, 2.1, 0.56], [0.32, 5, 0.79, 2, 8.1, 1.03]])
    degrees = {Clause("x", "a", False): x, Clause("y", "a", False): y}
    assert fire({join: [{"x": "a"}, {"y": "a"}]}, degrees, "min", np.ones(1))[: len(printed)] == pytest.approx(printed)


def random_system(rng):
    def variable():
        # On scikit-fuzzy's grid, so that its only error is in summing the combined set.
        corners = {name: [at / 2 for at in sorted(rng.sample(range(21), 4))] for name in "abc"}
        return {"range": [0, 10], "terms": corners}

    def condition(depth):
        if depth and rng.random() < 0.7:
            return {rng.choice(["and", "or"]): [condition(depth - 1) for _ in range(2)]}
        return {rng.choice("xyz"): rng.choice(["a", "b", "c", {"not": "a"}])}

    rules = [{"if": condition(2), "then": rng.choice("abc"), "weight": rng.uniform(0.2, 1)} for _ in range(5)]
    return {"inputs": {name: variable() for name in "xyz"}, "output": variable(), "rules": rules}


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("seed", range(12))
def test_random_mamdani_systems_agree_with_scikit_fuzzy(seed):
    rng = random.Random(seed)
    document = random_system(rng)
    cases = [{name: rng.uniform(0, 10) for name in "xyz"} for _ in range(8)]
    ours = parse(InferenceDocument, document | {"measurements": [{"values": case} for case in cases]}).evaluate()
    expected = list(map(twin(document, points=1001), cases))
    assert any(expected)
    assert [row["output"] for row in ours["measurements"]] == pytest.approx(expected, abs=1e-4)
