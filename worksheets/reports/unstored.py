"""A report on a spreadsheet that was read but not stored."""

from dataclasses import fields
from datetime import UTC, datetime

from analysis.ranking.pooling import Opinion, Ratings
from analysis.ranking.ranking import rank
from analysis.ranking.settings import RankingSettings
from worksheets.importing.reading import RowReading, SheetReading
from worksheets.reports.contents import ReportRow, WorksheetReport


def reading_report(name: str, reading: SheetReading) -> WorksheetReport:
    opinions = [
        (expert, Opinion(index, factor, rating))
        for index, row in enumerate(reading.rows)
        for expert, factor, rating in row.expert_ratings
    ]
    agreed = [(row.severity, row.occurrence, row.detection) for row in reading.rows]
    ratings = Ratings.of(agreed, (opinion for _, opinion in opinions))
    copied = [field.name for field in fields(ReportRow) if field.name in RowReading.__annotations__]
    return WorksheetReport(
        project="",
        name=name,
        description="",
        header_fields=reading.header_fields,
        custom_columns=reading.custom_columns,
        experts=list({expert: 1.0 for expert, _ in opinions}.items()),
        prepared_by="",
        prepared_at=datetime.now(UTC),
        rows=[ReportRow(id=None, **{name: getattr(row, name) for name in copied}) for row in reading.rows],
        ranking=rank(ratings, RankingSettings(scale=reading.scale, uses_detection=reading.uses_detection)),
        ratings=ratings,
        opinions=opinions,
    )
