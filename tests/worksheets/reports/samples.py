"""Reports and charts for the tests of both."""

from datetime import UTC, datetime

import numpy as np

from analysis.ranking.pooling import Ratings
from analysis.ranking.ranking import rank
from analysis.ranking.settings import RankingSettings
from worksheets.charts.ranking import ranking_charts
from worksheets.reports.contents import ReportRow, WorksheetReport

# Bian, Sun and Yang (2015), whose Table 6 gives the RPNs 16, 192, 384, 288, 64, 24, 144 and 16.
TRANSFORMER = {
    "Active part": (4, 4, 1),
    "Winding": (6, 4, 8),
    "Core": (8, 6, 8),
    "OLTC": (6, 8, 6),
    "Non-electrical protection": (4, 4, 4),
    "Cooler system": (2, 6, 2),
    "Bushing": (4, 6, 6),
    "Tank": (2, 4, 2),
}


def make_report(ratings=None, rows=None, settings=None, **fields):
    """The transformer, unless ratings or rows are given."""
    if ratings is None and rows is None:
        ratings, rows = list(TRANSFORMER.values()), [ReportRow(failure_mode=name) for name in TRANSFORMER]
    ratings = [(5, 5, 5)] * len(rows) if ratings is None else ratings
    rows = rows or [ReportRow(failure_mode=f"Mode {number}") for number in range(1, len(ratings) + 1)]
    given = Ratings.of(ratings, [opinion for _, opinion in fields.get("opinions", ())])
    defaults = {
        "project": "Substation",
        "name": "Transformer",
        "description": "",
        "header_fields": {},
        "custom_columns": list(dict.fromkeys(label for row in rows for label in row.custom)),
        "experts": [],
        "prepared_by": "owner",
        "prepared_at": datetime(2026, 3, 4, 9, 30, tzinfo=UTC),
    }
    ranking = rank(given, RankingSettings.model_validate(settings or {}))
    return WorksheetReport(**defaults | fields, rows=rows, ranking=ranking, ratings=given)


def charts_of(report, method="traditional"):
    return ranking_charts(report.ranking, [row.name for row in report.rows], method)


def random_ratings(count, low=1, high=10):
    return np.random.default_rng(count).integers(low, high + 1, (count, 3)).astype(float)
