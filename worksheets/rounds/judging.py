"""Pairwise judgements as words, such as "equal" and "severity strongly"."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple
from itertools import combinations
from typing import Literal, NamedTuple, get_args

from analysis.documents import parse
from analysis.ranking.cloud import Cloud, Weights, weigh
from analysis.ranking.judgements import JUDGEMENT_SCALES
from analysis.ranking.scale import FACTORS, Factor
from analysis.ranking.settings import CloudJudgement, Judgements

JudgementScale = Literal["saaty", "five_grades"]
SCALE_TITLES: dict[str, str] = dict(zip(get_args(JudgementScale), JUDGEMENT_SCALES, strict=True))


class Choice(NamedTuple):
    label: str
    cloud: CloudJudgement


def pairs(factors: Sequence[Factor] = FACTORS) -> dict[str, tuple[Factor, Factor]]:
    return {f"{first}_over_{second}": (first, second) for first, second in combinations(factors, 2)}


def choices(scale: str, pair: str) -> dict[str, Choice]:
    first, second = pairs()[pair]
    (_, equal), *grades = JUDGEMENT_SCALES[SCALE_TITLES[scale]].items()

    def favouring(factor: Factor, word: str, cloud: CloudJudgement) -> tuple[str, Choice]:
        return f"{factor} {word}", Choice(f"{factor.capitalize()} is {word} more important", cloud)

    return dict(
        [
            *(favouring(first, word, cloud) for word, cloud in reversed(grades)),
            ("equal", Choice("They are equally important", equal)),
            *(favouring(second, word, astuple(Cloud(*cloud).reciprocal())) for word, cloud in grades),
        ]
    )


def own_weights(scale: str, judged: Mapping[str, str], factors: Sequence[Factor]) -> Weights | None:
    """What one expert's judgements imply, once they have judged every pair."""
    if pairs(factors).keys() - judged.keys():
        return None
    return weigh(
        parse(Judgements, {pair: choices(scale, pair)[words].cloud for pair, words in judged.items()}), factors
    )
