"""A stored worksheet as a report, and as a download."""

from django.http import HttpResponse
from django.utils import timezone

from analysis.documents import invalid, quoted
from worksheets.access.models import User
from worksheets.ranking.stored import rank_worksheet
from worksheets.reports.contents import ReportRow, WorksheetReport
from worksheets.reports.downloads import download
from worksheets.reports.formats import FORMATS
from worksheets.rows.models import TEXT_FIELDS
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment

_COPIED = ("reference", *TEXT_FIELDS, "custom")


def worksheet_report(user: User, worksheet_id: int) -> WorksheetReport:
    with one_moment():
        ranked = rank_worksheet(worksheet_id, ["component", *_COPIED])
        experts = list(ranked.worksheet.experts.values_list("name", "weight"))
    worksheet = ranked.worksheet
    return WorksheetReport(
        project=worksheet.project.name,
        name=worksheet.name,
        description=worksheet.description,
        header_fields={field["name"]: field["value"] for field in worksheet.header_fields},
        custom_columns=worksheet.custom_columns,
        experts=experts,
        prepared_by=user.username,
        prepared_at=timezone.now(),
        rows=[
            ReportRow(id=row["id"], component=row["path"], **{name: row[name] for name in _COPIED})
            for row in ranked.rows
        ],
        ranking=ranked.ranking,
        ratings=ranked.ratings,
        opinions=ranked.opinions,
    )


def export_worksheet(user: User, worksheet: Worksheet, file_type: str) -> HttpResponse:
    if file_type not in FORMATS:
        raise invalid(f"{quoted(file_type)} is not allowed: give one of {', '.join(FORMATS)}.", "type")
    content = FORMATS[file_type].write(worksheet_report(user, worksheet.pk))
    return download(content, FORMATS[file_type].content_type, worksheet.name, file_type)
