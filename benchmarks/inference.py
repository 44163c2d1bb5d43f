"""Times a 27-rule Mamdani system against scikit-fuzzy's control API: `python -m benchmarks.inference [CASES]`."""

import sys
import time
from collections.abc import Callable
from itertools import product
from typing import Any, TypeVar

import numpy as np

from analysis.documents import parse
from analysis.inference.document import InferenceDocument
from analysis.ranking.neutrosophic import DEFAULT
from analysis.ranking.scale import FACTORS
from tests.support.skfuzzy_twin import twin

THEIR_CASES = 100
THEIR_ARRAY = 2_000
THEIR_POINTS = 71
TERMS = {"low": [0, 0, 0, 5], "medium": [0, 5, 5, 10], "high": [5, 10, 10, 10]}
T = TypeVar("T")


def system() -> dict[str, Any]:
    conditions = (dict(zip(FACTORS, terms, strict=True)) for terms in product(TERMS, repeat=3))
    return {
        "inputs": {factor: {"range": [0, 10], "terms": TERMS} for factor in FACTORS},
        "output": {"range": [0, 7], "terms": {str(at): [at - 1, at, at, at + 1] for at in range(1, 7)}},
        "rules": [
            {"if": condition, "then": str(level)}
            for condition, level in zip(conditions, np.ravel(DEFAULT.levels), strict=True)
        ],
    }


def timed(what: str, cases: int, work: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    found = work()
    each = (time.process_time() - start) / cases
    print(f"{what:<44} {cases:>8,} cases {each * cases:7.3f} s {each * 1e6:10.2f} µs each")
    return found, each


def main(count: int) -> None:
    cases = dict(zip(FACTORS, np.random.default_rng(1).uniform(0, 10, (3, count)), strict=True))
    ours, theirs = parse(InferenceDocument, system()).system, twin(system(), THEIR_POINTS)
    singles = [{name: column[at] for name, column in cases.items()} for at in range(min(count, THEIR_CASES))]
    arrays = {name: column[:THEIR_ARRAY] for name, column in cases.items()}
    print("Processor time")
    found, our_time = timed("This engine", count, lambda: ours.evaluate(cases).values)
    _, single_time = timed("scikit-fuzzy, a case at a time", len(singles), lambda: list(map(theirs, singles)))
    at_once = twin(system(), THEIR_POINTS)
    expected, array_time = timed("scikit-fuzzy, given arrays", min(count, THEIR_ARRAY), lambda: at_once(arrays))
    print(f"{single_time / our_time:,.0f} and {array_time / our_time:,.0f} times as fast")
    print(f"Greatest difference: {np.abs(found[:THEIR_ARRAY] - expected).max():.1e} on a range of 7")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
