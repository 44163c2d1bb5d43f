from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from django.db.models import Max
from django.utils import timezone

from analysis import __version__
from analysis.documents import Document, ShortText, Text, invalid, quoted
from worksheets.access.models import User
from worksheets.history.editing import Edit
from worksheets.projects.models import Role
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.logos import logo_of
from worksheets.reports.stored import worksheet_report
from worksheets.revisions.comparing import Comparison, compare
from worksheets.revisions.frozen import pack, unpack
from worksheets.revisions.models import Revision, RevisionContent
from worksheets.sheets.models import Worksheet

MAX_REVISIONS = 1000
SIDE = "A revision's number. Left out, it is the worksheet as it is now."


class Compared(NamedTuple):
    old: WorksheetReport
    new: WorksheetReport
    comparison: Comparison


class Freezing(Document):
    name: ShortText = ""
    note: Text = ""


class Approval(Document):
    note: Text = ""


def freeze(edit: Edit, worksheet: Worksheet, wanted: Freezing) -> Revision:
    latest = worksheet.revisions.aggregate(latest=Max("number", default=0))["latest"]
    if latest >= MAX_REVISIONS:
        raise invalid(f"A worksheet may have {MAX_REVISIONS:,} revisions. Go on in a copy of it.")
    report = replace(worksheet_report(edit.user, worksheet.pk), logo=logo_of(edit.project.pk))
    revision = Revision(
        worksheet=worksheet,
        number=latest + 1,
        name=wanted.name.strip(),
        note=wanted.note,
        frozen_by=edit.user.username,
        product_version=__version__,
        last_change=edit.project.last_change,
        row_count=len(report.rows),
    )
    edit.create([revision])
    RevisionContent.objects.create(revision=revision, packed=pack(report))
    return revision


def approve(edit: Edit, revision: Revision, approval: Approval) -> None:
    edit.require(Role.OWNER)
    if revision.approved_at:
        raise invalid(f"This revision has its approval already. {revision.approval}.")
    revision.approved_at = timezone.now()
    edit.update(revision, {"approved_by": edit.user.username, "approval_note": approval.note})


def frozen_report(revision: Revision) -> WorksheetReport:
    return unpack(bytes(RevisionContent.objects.get(revision=revision).packed))


def revision_report(user: User, revision: Revision, *, titled: bool) -> WorksheetReport:
    """For printing now: marked with its number, and with its approval as that stands today.

    A table that can be imported again is not `titled`, or the marks would come back as the worksheet's own.
    """
    marks = {
        "Frozen as": f"Revision {revision.number}",
        "Approval": revision.approval,
        "Origin": f"{revision.freezing}, with FMEA Workbench {revision.product_version}",
    }
    report = replace(frozen_report(revision), revision=marks, prepared_by=user.username, prepared_at=timezone.now())
    if not titled:
        return report
    name = f"Revision {revision.number}, {'approved' if revision.approved_at else 'not approved'} · {report.name}"
    # A field of the worksheet's own title block must neither replace a mark nor be lost to one.
    own = {f"{label} (as typed)" if label in marks else label: text for label, text in report.header_fields.items()}
    return replace(report, name=name, header_fields=marks | own)


def find_revision(worksheet: Worksheet, number: int | str, place: str) -> Revision:
    numbered = str(number).isascii() and str(number).isdecimal() and len(str(number)) < 10
    if not (revision := numbered and worksheet.revisions.filter(number=int(number)).first()):
        raise invalid(f"{quoted(number)} is not allowed: give the number of a revision of this worksheet.", place)
    return revision


def compare_sides(user: User, worksheet: Worksheet, query: Mapping[str, Any]) -> Compared:
    if not (query.get("from") or query.get("to")):
        raise invalid("Give a revision to compare.", "from")
    old, new = (
        frozen_report(find_revision(worksheet, query[side], side))
        if query.get(side)
        else worksheet_report(user, worksheet.pk)
        for side in ("from", "to")
    )
    return Compared(old, new, compare(old, new))
