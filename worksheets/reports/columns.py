"""The columns of the CSV and XLSX exports."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

from analysis.ranking.ranking import Ranking
from analysis.ranking.ranks import Flags
from analysis.ranking.result import plain_numbers
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES, Method
from worksheets.importing.reading.own_export import RESULT_PREFIX, TEXT_LABELS, rating_label
from worksheets.reports.contents import WorksheetReport

Value = str | float | None


@dataclass(frozen=True)
class Column:
    """`width` is in characters. `risks` gives each row's index into the strategies, or -1."""

    label: str
    values: Sequence[Value]
    width: int = 14
    number_format: str = "General"
    risks: Sequence[int] = ()
    align: str = "center"


def export_columns(report: WorksheetReport) -> list[Column]:
    rows, ranking = report.rows, report.ranking
    texts = [_text_column(label, [row.text(name) for row in rows]) for name, label in TEXT_LABELS.items()]
    ratings = [
        Column(rating_label(factor, ranking.settings.scale), plain_numbers(ranking.ratings[:, index]))
        for index, factor in enumerate(ranking.settings.factors)
    ]
    custom = [_text_column(label, [row.custom.get(label, "") for row in rows]) for label in report.custom_columns]
    scores = [column for method in METHODS for column in _method_columns(ranking, method)]
    return [*texts, *ratings, *custom, *scores, *_detail_columns(ranking), *_flag_columns(report)]


def _text_column(label: str, values: list[str]) -> Column:
    return Column(label, values, width=min(40, max(15, max(map(len, values), default=0) + 2)), align="left")


def _method_columns(ranking: Ranking, method: Method) -> list[Column]:
    found, label = ranking.methods[method], RESULT_PREFIX + METHOD_NAMES[method]
    names = [*map(ranking.settings.strategy_name, STRATEGIES), "Unrated"]
    risks = found.strategies.tolist()
    number_format = "General" if method == "traditional" else "0.000"
    return [
        Column(label, plain_numbers(found.scores), 15, number_format, risks),
        Column(f"{label} rank", [rank or None for rank in found.ranks.tolist()], 15),
        Column(f"{label} strategy", [names[risk] for risk in risks], 20, risks=risks),
    ]


def _detail_columns(ranking: Ranking) -> list[Column]:
    bands, (truth, indeterminacy, falsity) = ranking.bands, ranking.biased_numbers.T
    numbers = {
        "Cloud band 5 %": bands.low,
        "Cloud band 95 %": bands.high,
        f"Chance of top {ranking.settings.cloud.top}": bands.top_chance,
        "Truth": truth,
        "Indeterminacy": indeterminacy,
        "Falsity": falsity,
    }
    return [
        Column(f"{RESULT_PREFIX}Action Priority", ranking.action_priorities.tolist()),
        *(Column(RESULT_PREFIX + label, plain_numbers(values), 16, "0.000") for label, values in numbers.items()),
    ]


def _flag_columns(report: WorksheetReport) -> list[Column]:
    ranking = report.ranking
    flags: dict[str, Flags] = {
        "High severity": ranking.high_severity,
        "Methods disagree": ranking.methods_disagree,
        "Ranks below a milder row": ranking.cloud_inversions,
    }
    pooled = [", ".join(compress(ranking.settings.factors, row)) for row in report.pooled.tolist()]
    return [
        *(Column(RESULT_PREFIX + label, ["yes" if flag else "" for flag in each]) for label, each in flags.items()),
        _text_column(f"{RESULT_PREFIX}Pooled from experts", pooled),
        Column(f"{RESULT_PREFIX}Row id", [row.id for row in report.rows]),
    ]
