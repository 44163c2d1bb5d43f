"""The columns of the CSV and XLSX exports."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import compress, product
from typing import Any

from analysis.documents import MAX_NAME_LENGTH
from analysis.ranking.ranking import Ranking
from analysis.ranking.ranks import Flags
from analysis.ranking.result import plain_numbers
from analysis.ranking.scale import FACTORS, Factor
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES, Method
from worksheets.importing.reading import own_export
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
    hidden: bool = False


def export_columns(report: WorksheetReport) -> list[Column]:
    rows, ranking = report.rows, report.ranking
    texts = [_text_column(label, [row.text(name) for row in rows]) for name, label in TEXT_LABELS.items()]
    ratings = [
        Column(rating_label(factor, ranking.settings.scale), plain_numbers(ranking.ratings[:, index]))
        for index, factor in enumerate(ranking.settings.factors)
    ]
    custom = [
        _text_column(own_export.custom_label(label), [row.custom.get(label, "") for row in rows])
        for label in report.custom_columns
    ]
    scores = [column for method in METHODS for column in _method_columns(ranking, method)]
    entered = [*texts, *ratings, *custom, *_further_columns(report), *_action_columns(report), *_expert_columns(report)]
    return [*entered, *scores, *_detail_columns(ranking), *_flag_columns(report), *_data_columns(report)]


def _entered_column(label: str, values: list[Any]) -> Column:
    values = [value.isoformat() if isinstance(value, date) else value for value in values]
    if any(isinstance(value, str) for value in values):
        return _text_column(label, [value or "" for value in values])
    return Column(label, values, 16)


def _is_used(column: Column) -> bool:
    return any(value not in (None, "") for value in column.values)


def _further_columns(report: WorksheetReport) -> list[Column]:
    labels = own_export.EXTRA_LABELS
    columns = [_entered_column(label, [getattr(row, name) for row in report.rows]) for name, label in labels.items()]
    if not report.ranking.settings.uses_detection:
        columns.append(Column(own_export.UNUSED_DETECTION_LABEL, plain_numbers(report.ratings.agreed[:, 2])))
    return list(filter(_is_used, columns))


def _action_columns(report: WorksheetReport) -> list[Column]:
    columns = []
    for index in range(max((len(row.actions) for row in report.rows), default=0)):
        actions = [row.actions[index] if index < len(row.actions) else None for row in report.rows]
        for name in own_export.ACTION_LABELS:
            values = [action and getattr(action, "action_taken" if name == "taken" else name) for action in actions]
            column = _entered_column(own_export.action_label(index + 1, name), values)
            # The first action has all its columns, so that they can be filled in.
            columns += [column] * (_is_used(column) or (index == 0 and name != "external_id"))
    return columns


def _expert_columns(report: WorksheetReport) -> list[Column]:
    cells: dict[tuple[str, Factor, str], dict[int, Value]] = defaultdict(dict)
    for name, opinion in report.opinions:
        cells[name, opinion.factor, ""][opinion.row] = opinion.rating
        if opinion.confidence != 1:
            cells[name, opinion.factor, "confidence"][opinion.row] = opinion.confidence
        if opinion.triple:
            cells[name, opinion.factor, "triple"][opinion.row] = "; ".join(map(str, opinion.triple))
    names = dict.fromkeys(name for name, _ in (*report.experts, *report.opinions))
    return [
        Column(own_export.expert_label(*key), [cells[key].get(row) for row in range(len(report.rows))], 18)
        for key in product(names, FACTORS, ("", "confidence", "triple"))
        if key in cells
    ]


def _data_columns(report: WorksheetReport) -> list[Column]:
    data = own_export.WorksheetData(
        origin=report.origin,
        name=report.name[:MAX_NAME_LENGTH],
        description=report.description,
        header_fields=report.header_fields,
        experts=dict(report.experts),
        settings=report.ranking.settings,
    )
    return [Column(label, [None] * len(report.rows), hidden=True) for label in own_export.data_labels(data)]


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
    pooled = [
        ", ".join(f"{factor} {rating:.15g}" for factor, rating in compress(zip(FACTORS, ratings, strict=False), marks))
        for ratings, marks in zip(ranking.ratings.tolist(), report.pooled.tolist(), strict=True)
    ]
    return [
        *(Column(RESULT_PREFIX + label, ["yes" if flag else "" for flag in each]) for label, each in flags.items()),
        _text_column(own_export.POOLED_LABEL, pooled),
        *(_text_column(RESULT_PREFIX + label, [text] * len(report.rows)) for label, text in report.revision.items()),
        Column(own_export.ROW_ID_LABEL, [row.id for row in report.rows]),
    ]
