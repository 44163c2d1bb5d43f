"""The neutrosophic RPN, after Essa et al. (2023). Truth is evidence that a thing is benign, falsity that it harms."""

from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from analysis.inference.engine import InferenceSettings, RuleSystem
from analysis.inference.operators import anor
from analysis.inference.rules import Clause, Rule
from analysis.inference.terms import NeutrosophicTerm, Variable, triple
from analysis.ranking.scale import FACTORS, Floats
from analysis.ranking.settings import NeutrosophicSettings, RankingSettings

PARTS = "TIF"
DEFAULT = NeutrosophicSettings()
MAX_CHECKED_RATINGS = 21
_LEVELS = Variable(range=(0, 7), terms={str(level): (level - 1, level, level, level + 1) for level in range(1, 7)})
_WEIGHT_LIMITS = (0.2, 0.3, 0.6, 0.8, 0.9)
_NOISE = 1e-9


class FiredRule(NamedTuple):
    """`parts` has a letter per factor, such as "FIT". `share` is the rule's part of all the firing."""

    parts: str
    level: float
    share: float


class Reversal(NamedTuple):
    """A worse rating of one factor that gives a safer score."""

    ratings: tuple[int, ...]
    worse_ratings: tuple[int, ...]
    score: float
    safer_score: float

    def __str__(self) -> str:
        return f"{self.ratings} scores {self.score:.4f}, but {self.worse_ratings} a safer {self.safer_score:.4f}"


class Monotonicity(NamedTuple):
    """A step makes one rating the next worse. `reversals` come greatest first."""

    steps: int
    reversals: list[Reversal]

    def __str__(self) -> str:
        if not self.reversals:
            return f"A worse rating never lowers the risk, in all {self.steps:,} steps from one rating to the next."
        return f"A worse rating lowers the risk in {len(self.reversals):,} of {self.steps:,} steps."


def triples(ten_point: Floats, settings: NeutrosophicSettings = DEFAULT) -> Floats:
    """The (T, I, F) of ten-point ratings, along a new last axis."""
    if settings.truth == "exponential":
        term = NeutrosophicTerm(part="truth", shape="exponential", true_at=settings.true_up_to, decay=settings.decay)
    else:
        term = NeutrosophicTerm(part="truth", shape=settings.truth, true_at=1, false_at=10)
    return np.stack(triple(term.degree(ten_point)), axis=-1)


def biased_numbers(factor_triples: Floats) -> Floats:
    """From rows × factors × 3 to rows × 3: the ANOR of the factors' T, of their I and of their F."""
    return anor(list(factor_triples.swapaxes(0, 1)))


def nrpn(factor_triples: Floats, settings: NeutrosophicSettings = DEFAULT) -> Floats:
    """The level that the rules infer from rows × factors × 3. NaN for a row that lacks a triple."""
    system = _system(settings, factor_triples.shape[1])
    values, fired = system.evaluate_degrees(_degrees(np.nan_to_num(factor_triples)))
    return np.where(fired & ~np.isnan(factor_triples).any(axis=(1, 2)), values, np.nan)


def fired_rules(row_triples: Floats, settings: NeutrosophicSettings = DEFAULT) -> list[FiredRule]:
    """The rules behind one row's `nrpn`, strongest first. Takes factors × 3."""
    firings = _system(settings, len(row_triples)).fire(_degrees(row_triples[None]), 1)[:, 0]
    rules = [
        FiredRule(parts, level, float(firing / firings.sum()))
        for (parts, level), firing in zip(_table(settings, len(row_triples)).items(), firings, strict=True)
        if firing > 0
    ]
    return sorted(rules, key=lambda rule: -rule.share)


def monotonicity(settings: RankingSettings) -> Monotonicity:
    """Tries every combination of the scale's whole ratings, or of `MAX_CHECKED_RATINGS` spread over a longer scale."""
    scale, factors = settings.scale, len(settings.factors)
    ratings = np.unique(np.linspace(scale.minimum, scale.maximum, MAX_CHECKED_RATINGS).round())
    rows = np.stack(np.meshgrid(*[ratings] * factors, indexing="ij"), axis=-1)
    found = triples(scale.to_ten_point(rows.reshape(-1, factors)), settings.neutrosophic)
    scores = nrpn(found, settings.neutrosophic).reshape(rows.shape[:-1])
    reversals = []
    for factor, step in enumerate(np.eye(factors, dtype=int)):
        for place in np.argwhere(np.diff(scores, axis=factor) > _NOISE):
            at, worse = tuple(place), tuple(place + step)
            rated = (tuple(map(int, rows[each])) for each in (at, worse))
            reversals.append(Reversal(next(rated), next(rated), float(scores[at]), float(scores[worse])))
    reversals.sort(key=lambda reversal: reversal.score - reversal.safer_score)
    return Monotonicity(factors * (len(ratings) - 1) * len(ratings) ** (factors - 1), reversals)


def level_of_weight(weight: float) -> int:
    """The level with which the paper labels a rule of this weight. The limits are fitted to its 13 rules."""
    return 1 + sum(weight >= limit for limit in _WEIGHT_LIMITS)


def _table(settings: NeutrosophicSettings, factors: int) -> dict[str, int]:
    """Without detection, a cell's middle level applies."""
    levels = settings.levels
    return {
        "".join(PARTS[part] for part in at): levels[at[0]][at[1]][at[2] if factors == 3 else 1]
        for at in product(range(3), repeat=factors)
    }


@lru_cache(maxsize=64)
def _system(settings: NeutrosophicSettings, factors: int) -> RuleSystem:
    is_mean = settings.operator == "product"
    rules = []
    for parts, level in _table(settings, factors).items():
        clauses = [{factor: part} for factor, part in zip(FACTORS, parts, strict=False)]
        condition: Any = {"anor" if settings.operator == "anor" else "and": clauses}
        rules.append(Rule.model_validate({"if": condition, "then": level if is_mean else str(level)}))
    return RuleSystem({}, rules, _LEVELS, InferenceSettings(t_norm="product" if is_mean else "min"))


def _degrees(factor_triples: Floats) -> dict[Clause, Floats]:
    return {
        Clause(factor, part, False): degrees
        for factor, parts in zip(FACTORS, np.ascontiguousarray(factor_triples.transpose(1, 2, 0)), strict=False)
        for part, degrees in zip(PARTS, parts, strict=True)
    }
