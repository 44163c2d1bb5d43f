"""The neutrosophic RPN, after Essa et al. (2023). Truth is evidence that a thing is benign, falsity that it harms."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from analysis.ranking.scale import Floats

# Risk levels, 6 safest to 1 riskiest, indexed by the part (T, I, F) of severity, occurrence and detection.
RULE_LEVELS = np.array(
    [
        [[6, 6, 5], [5, 5, 4], [4, 4, 3]],
        [[5, 4, 4], [4, 3, 3], [3, 3, 2]],
        [[3, 3, 3], [3, 2, 2], [2, 1, 1]],
    ],
    dtype=float,
)
_LEVELS_WITHOUT_DETECTION = RULE_LEVELS[:, :, 1]


class FiredRule(NamedTuple):
    """`parts` has a letter per factor, such as "FIT". `share` is the rule's part in the mean."""

    parts: str
    level: float
    share: float


def triples(ten_point: Floats) -> Floats:
    """The (T, I, F) of ten-point ratings, along a new last axis."""
    truth = np.minimum(1, ((10 - ten_point) / 9) ** 2)
    return np.stack([truth, np.minimum(truth, 1 - truth), 1 - truth], axis=-1)


def biased_numbers(factor_triples: Floats) -> Floats:
    """From rows × factors × 3 to rows × 3: the ANOR of the factors' T, of their I and of their F."""
    return (factor_triples.min(axis=1) + factor_triples.max(axis=1)) / 2


def nrpn(factor_triples: Floats) -> Floats:
    """The mean of the rules' levels, each weighted by the product of its degrees. Takes rows × factors × 3."""
    shares = _shares(factor_triples)
    if shares.shape[1] == 2:
        by_severity = shares[:, 1] @ _LEVELS_WITHOUT_DETECTION.T
    else:
        by_severity = np.einsum("sod,no,nd->ns", RULE_LEVELS, shares[:, 1], shares[:, 2], optimize=True)
    return (by_severity * shares[:, 0]).sum(axis=1)


def fired_rules(row_triples: Floats) -> list[FiredRule]:
    """The terms of one row's `nrpn`, strongest first. Takes factors × 3."""
    levels = _LEVELS_WITHOUT_DETECTION if len(row_triples) == 2 else RULE_LEVELS
    shares = reduce(np.multiply.outer, _shares(row_triples))
    rules = [
        FiredRule("".join("TIF"[part] for part in parts), float(levels[parts]), float(share))
        for parts, share in np.ndenumerate(shares)
        if share > 0
    ]
    return sorted(rules, key=lambda rule: -rule.share)


def _shares(factor_triples: Floats) -> Floats:
    return factor_triples / factor_triples.sum(axis=-1, keepdims=True)
