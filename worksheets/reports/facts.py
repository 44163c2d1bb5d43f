"""Who made a report and with which settings, in the words that the PDF and the XLSX share."""

from itertools import combinations

import numpy as np

from analysis import __version__
from analysis.ranking.cloud import CONSISTENCY_LIMIT, Cloud, pooled_judgement
from analysis.ranking.neutrosophic import DEFAULT, PARTS, monotonicity
from analysis.ranking.ranking import Ranking
from analysis.ranking.settings import METHOD_NAMES, OPERATOR_NAMES, RankingSettings
from worksheets.reports.contents import WorksheetReport

Facts = list[tuple[str, str]]
PRODUCT = f"FMEA Workbench {__version__}"
THRESHOLD_RULE = (
    "A row takes the most urgent strategy whose threshold its score reaches: at or above it, "
    "or at or below it for the neutrosophic RPN, where 6 is safest and 1 riskiest."
)
_POOLING = {"mean": "weighted mean", "median": "weighted median", "maximum": "maximum"}


def title_facts(report: WorksheetReport) -> Facts:
    when = report.prepared_at
    facts = [
        ("Project", report.project),
        ("Prepared by", report.prepared_by),
        ("Prepared on", f"{when.day} {when:%B %Y, %H:%M %Z}".strip()),
        *report.header_fields.items(),
    ]
    return [(label, value) for label, value in facts if value]


def settings_facts(report: WorksheetReport) -> Facts:
    settings = report.ranking.settings
    scale, cloud = settings.scale, settings.cloud
    facts = [
        ("Leading method", METHOD_NAMES[settings.leading_method]),
        ("Rating scale", f"{scale.title}, higher is worse"),
        ("Factors", ", ".join(settings.factors).capitalize()),
        ("Pooling", f"An agreed rating stands; elsewhere the {_POOLING[settings.pooling]} of the experts' ratings"),
    ]
    for factor in settings.factors:
        if steps := [f"{step.span} {step.name}" for step in scale.steps_of(factor)]:
            facts.append((f"{factor.capitalize()} steps", "; ".join(steps)))
    if report.experts:
        facts.append(("Experts", "; ".join(f"{name} (weight {weight:g})" for name, weight in report.experts)))
    return [
        *facts,
        *report.rounds,
        *_weight_facts(report.ranking),
        ("Emphasis", f"{cloud.emphasis:g}"),
        ("Uncertainty bands", f"5 % to 95 %, seed {cloud.seed}, chance of the top {cloud.top}"),
        *_neutrosophic_facts(settings),
        ("Produced by", PRODUCT),
    ]


def _weight_facts(ranking: Ranking) -> Facts:
    facts = []
    for first, second in combinations(ranking.settings.factors, 2):
        judgement = getattr(ranking.settings.cloud.judgements, f"{first}_over_{second}")
        panel = len(np.atleast_2d(judgement))
        source = f", pooled from {panel} judgements" if panel > 1 else ""
        facts.append((f"{first.capitalize()} over {second}", _cloud(pooled_judgement(judgement)) + source))
    facts += [(f"Weight of {factor}", _cloud(cloud)) for factor, cloud in ranking.weights.clouds.items()]
    ratio = ranking.weights.consistency_ratio
    verdict = "above" if ratio > CONSISTENCY_LIMIT else "within"
    return [*facts, ("Consistency ratio", f"{ratio:.3f}, {verdict} the limit of {CONSISTENCY_LIMIT}")]


def _neutrosophic_facts(settings: RankingSettings) -> Facts:
    chosen = settings.neutrosophic
    shape = f", 1 up to {chosen.true_up_to:g}, decay {chosen.decay:g}" if chosen.truth == "exponential" else ""
    rows = (
        f"severity {part}: {' / '.join(' '.join(map(str, cell)) for cell in cells)}"
        for part, cells in zip(PARTS, chosen.levels, strict=True)
    )
    table = "Default" if chosen.levels == DEFAULT.levels else "Edited"
    return [
        ("NRPN truth function", chosen.truth.capitalize() + shape),
        ("NRPN joining operator", OPERATOR_NAMES[chosen.operator]),
        ("NRPN rule table", f"{table}. By occurrence T / I / F, then detection T I F, for {'; '.join(rows)}"),
        ("NRPN monotonicity", str(monotonicity(settings))),
    ]


def _cloud(cloud: Cloud) -> str:
    return f"{cloud.ex:.4g} (entropy {cloud.en:.4g}, hyper-entropy {cloud.he:.2g})"
