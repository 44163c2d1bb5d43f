"""A worksheet's ranking settings as a form."""

import json
from dataclasses import astuple
from itertools import combinations, product
from typing import Any

import numpy as np
from django import forms

from analysis.documents import Problem, decode_json, parse
from analysis.ranking.cloud import Cloud, pooled_judgement
from analysis.ranking.judgements import EXACTLY_EQUAL, JUDGEMENT_SCALES, PUBLISHED_PRESET
from analysis.ranking.neutrosophic import PARTS
from analysis.ranking.ranking import default_thresholds
from analysis.ranking.scale import FACTORS, Factor
from analysis.ranking.settings import (
    METHOD_NAMES,
    METHODS,
    OPERATOR_NAMES,
    STRATEGIES,
    CloudSettings,
    Judgement,
    NeutrosophicSettings,
    RankingSettings,
)
from worksheets.number_fields import NumberField
from worksheets.pages import VersionedForm, name_field
from worksheets.sheets.models import Worksheet

PAIRS = {f"{first}_over_{second}": (first, second) for first, second in combinations(FACTORS, 2)}
LEVELS = {f"level_{s}_{o}_{d}": (s, o, d) for s, o, d in product(range(3), repeat=3)}
PRESETS = {"Default": CloudSettings(), "Published table (Bian, Sun and Yang 2015)": PUBLISHED_PRESET}


class MethodsForm(VersionedForm):
    uses_detection = forms.BooleanField(
        label="Rate detection", required=False, help_text="Without it, every method uses severity and occurrence alone."
    )
    pooling = forms.ChoiceField(
        label="Experts' ratings pool by",
        choices=[("mean", "Weighted mean"), ("median", "Weighted median"), ("maximum", "Maximum")],
        help_text="An agreed rating overrides the pool.",
    )
    leading_method = forms.ChoiceField(choices=list(METHOD_NAMES.items()), help_text="Orders the lists and reports.")
    emphasis = NumberField(
        help_text="0 gives every row the same weights. Above 0, a rating far from 5 weighs more, "
        "so a higher rating can lower a score. Rows where this reverses the order are flagged."
    )
    top = forms.IntegerField(label="Top N", help_text="Each row is given its chance of being among the N riskiest.")
    seed = forms.IntegerField(help_text="Of the random weights behind the bands. It changes no score or rank.")
    truth = forms.ChoiceField(
        label="Truth function",
        choices=[(shape, shape.capitalize()) for shape in ("quadratic", "linear", "exponential")],
        help_text="How the evidence that a factor is benign falls as its rating rises.",
    )
    true_up_to = NumberField(label="Fully true up to", help_text="A rating on the ten-point scale.")
    decay = NumberField(help_text="Truth falls to 37 % this many points further on.")
    operator = forms.ChoiceField(
        label="Joining operator",
        choices=list(OPERATOR_NAMES.items()),
        help_text="How a rule's degrees give its firing, and the firings a score.",
    )

    def __init__(self, data: Any, worksheet: Worksheet) -> None:
        self.stored = settings = worksheet.ranking_settings()
        initial = {"version": worksheet.version} | dict(settings) | dict(settings.cloud)
        initial |= dict(settings.strategy_names) | cloud_entries(settings.cloud)
        initial |= neutrosophic_entries(settings.neutrosophic)
        for method in METHODS:
            for index, limit in enumerate(getattr(settings.thresholds, method) or ()):
                initial[f"{method}_{index}"] = limit
        super().__init__(data, initial=initial)

        for name, (first, second) in PAIRS.items():
            choices = _judgement_choices(first, second, getattr(settings.cloud.judgements, name))
            self.fields[name] = forms.ChoiceField(label=f"{first.capitalize()} against {second}", choices=choices)
        for name, parts in LEVELS.items():
            rule = ", ".join(f"{factor} {PARTS[part]}" for factor, part in zip(FACTORS, parts, strict=True))
            self.fields[name] = forms.TypedChoiceField(
                coerce=int,
                choices=[(level, level) for level in range(6, 0, -1)],
                widget=forms.Select({"aria-label": f"Level for {rule}"}),
            )
        for band, strategy in enumerate(STRATEGIES):
            self.fields[strategy] = name_field()
            self.fields[strategy].widget.attrs["aria-label"] = f"Name of strategy {band + 1}"
        for method, limits in default_thresholds(settings).items():
            for index, limit in enumerate(limits):
                attrs = {
                    "placeholder": threshold_text(limit),
                    "aria-label": f"{METHOD_NAMES[method]} threshold {index + 1}",
                }
                self.fields[f"{method}_{index}"] = NumberField(required=False)
                self.fields[f"{method}_{index}"].widget.attrs |= attrs

    def judgement_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in PAIRS]

    def rule_table(self) -> list[tuple[str, list[forms.BoundField]]]:
        """For each part of severity, its nine levels."""
        names = ("Truth", "Indeterminacy", "Falsity")
        return [(part, [self[name] for name, at in LEVELS.items() if at[0] == row]) for row, part in enumerate(names)]

    def bands(self) -> list[tuple[forms.BoundField, list[forms.BoundField]]]:
        """Each strategy's name, and the threshold at which it begins by each method."""
        return [
            (self[strategy], [self[f"{method}_{band - 1}"] for method in METHODS] if band else [])
            for band, strategy in enumerate(STRATEGIES)
        ]

    def without_thresholds(self) -> RankingSettings:
        entered = self.cleaned_data
        settings = dict(self.stored) | {name: entered[name] for name in ("uses_detection", "pooling", "leading_method")}
        settings["cloud"] = {name: entered[name] for name in ("emphasis", "top", "seed")}
        settings["cloud"]["judgements"] = {name: decode_json(entered[name].encode()) for name in PAIRS}
        settings["neutrosophic"] = {name: entered[name] for name in ("truth", "true_up_to", "decay", "operator")}
        settings["neutrosophic"]["levels"] = np.reshape([entered[name] for name in LEVELS], (3, 3, 3)).tolist()
        settings["strategy_names"] = {strategy: entered[strategy] for strategy in STRATEGIES}
        return parse(RankingSettings, settings | {"thresholds": {}})

    def settings(self) -> RankingSettings:
        """Where only some of a method's thresholds are typed, the others take their present defaults."""
        settings = self.without_thresholds()
        thresholds = {}
        for method, defaults in default_thresholds(settings).items():
            typed = [self._threshold(f"{method}_{index}", default) for index, default in enumerate(defaults.tolist())]
            if any(limit is not None for limit in typed):
                thresholds[method] = [
                    default if limit is None else limit for limit, default in zip(typed, defaults.tolist(), strict=True)
                ]
        return parse(RankingSettings, dict(settings) | {"thresholds": thresholds})

    def _threshold(self, name: str, default: float) -> float | None:
        """Typing the rounded default means the default: 1.3316 itself would take (8, 8, 8) out of the top band."""
        typed: float | None = self.cleaned_data[name]
        return default if name in self.changed_data and typed == float(threshold_text(default)) else typed

    def field_at(self, problem: Problem) -> str | None:
        match problem.place:
            case ("thresholds", method, index):
                return f"{method}_{index}"
        return super().field_at(problem)


def threshold_text(limit: float) -> str:
    return f"{limit:.5g}"


def cloud_entries(settings: CloudSettings) -> dict[str, Any]:
    """The form's values for these judgements and this emphasis."""
    return {name: _option(getattr(settings.judgements, name)) for name in PAIRS} | {"emphasis": settings.emphasis}


def neutrosophic_entries(settings: NeutrosophicSettings) -> dict[str, Any]:
    levels = {name: settings.levels[s][o][d] for name, (s, o, d) in LEVELS.items()}
    return settings.model_dump(exclude={"levels"}) | levels


def _option(judgement: Judgement) -> str:
    return json.dumps(np.array(judgement, dtype=float).tolist())


def _judgement_choices(first: Factor, second: Factor, current: Judgement) -> list[Any]:
    groups = {"No doubt": {_option(EXACTLY_EQUAL): "Exactly as important as each other (1×)"}}
    for title, grades in JUDGEMENT_SCALES.items():
        (_, equal), *unequal = grades.items()
        options = {_option(cloud): _more_important(first, word, cloud[0]) for word, cloud in reversed(unequal)}
        options[_option(equal)] = "About equally important (1×)"
        for word, cloud in unequal:
            options[_option(astuple(Cloud(*cloud).reciprocal()))] = _more_important(second, word, cloud[0])
        groups[title] = options
    if not any(_option(current) in options for options in groups.values()):
        times = pooled_judgement(current).ex
        groups["Set over the API"] = {_option(current): f"{first.capitalize()} is {times:.3g}× as important"}
    return [(title, list(options.items())) for title, options in groups.items()]


def _more_important(factor: Factor, word: str, times: float) -> str:
    return f"{factor.capitalize()} is {word} more important ({times:.2g}×)"
