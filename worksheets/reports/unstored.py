"""A report on a spreadsheet that was read but not stored."""

from dataclasses import fields, replace
from datetime import UTC, date, datetime
from typing import Any

from analysis.ranking.pooling import Opinion, Ratings
from analysis.ranking.ranking import rank
from worksheets.importing.reading import RowReading, SheetReading
from worksheets.reports.contents import ReportAction, ReportRow, WorksheetReport


def reading_report(name: str, reading: SheetReading) -> WorksheetReport:
    weights = reading.experts
    opinions = [
        (expert, Opinion(index, factor, rating, weights[expert], **row.expert_details.get((expert, factor), {})))
        for index, row in enumerate(reading.rows)
        for expert, factor, rating in row.expert_ratings
    ]
    agreed = [(row.severity, row.occurrence, row.detection) for row in reading.rows]
    ratings = Ratings.of(agreed, (opinion for _, opinion in opinions))
    copied = [field.name for field in fields(ReportRow) if field.name in RowReading.__annotations__]
    return WorksheetReport(
        project="",
        name=name,
        description=reading.data.description if reading.data else "",
        header_fields=reading.header_fields,
        custom_columns=reading.custom_columns,
        experts=list(weights.items()),
        prepared_by="",
        prepared_at=datetime.now(UTC),
        rows=[
            ReportRow(
                **{name: getattr(row, name) for name in copied},
                **row.further,
                actions=tuple(map(_action, row.action_values)),
            )
            for row in reading.rows
        ],
        ranking=rank(ratings, reading.settings),
        ratings=ratings,
        opinions=opinions,
    )


def _action(values: dict[str, Any]) -> ReportAction:
    days: dict[str, Any] = {name: date.fromisoformat(values[name]) for name in ("due", "completed") if name in values}
    return replace(ReportAction(**values | days), id=None)
