"""An order for a report, met at once where it is small and by a job where it is large."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from django.http import HttpResponse

from analysis.documents import invalid, quoted
from worksheets.access.models import User
from worksheets.assets.tree import Tree
from worksheets.importing.reading.own_export import PATH_SEPARATOR, path_text
from worksheets.jobs.files import KEPT_FOR
from worksheets.jobs.models import Job
from worksheets.jobs.services import queue_job
from worksheets.projects.models import Project
from worksheets.reports.contents import WorksheetReport
from worksheets.reports.downloads import download
from worksheets.reports.formats import FORMATS
from worksheets.reports.logos import logo_of
from worksheets.reports.options import ReportOptions, read_options
from worksheets.reports.pdf.blocks import Document
from worksheets.reports.pdf.render import render
from worksheets.reports.pdf_file import check_pdf_rows, pdf_document
from worksheets.reports.project_pdf import project_document
from worksheets.reports.selection import Selection, check_columns
from worksheets.reports.stored import worksheet_report
from worksheets.reports.stored_project import live_links, project_report
from worksheets.revisions.models import Revision
from worksheets.revisions.services import find_revision, revision_report
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet

WORK = "report"
# A chapter's summary and charts take about as long to typeset as this many rows.
_ROWS_PER_CHAPTER = 200


@dataclass(frozen=True)
class Order:
    """For one worksheet, or without one for the whole project."""

    user: User
    project: Project
    worksheet: Worksheet | None
    options: ReportOptions

    @classmethod
    def of_job(cls, job: Job) -> Self:
        key = job.input["worksheet"]
        worksheet = Worksheet.live().filter(pk=key).first() if key else None
        if key and not worksheet:
            raise invalid("The worksheet was deleted before its report was made.")
        return cls(job.user, job.project, worksheet, read_options(job.input["options"]))

    @property
    def name(self) -> str:
        name = (self.worksheet or self.project).name
        return f"{name[:60]} revision {self.revision.number}" if self.revision else name

    @cached_property
    def revision(self) -> Revision | None:
        if not self.options.revision:
            return None
        if not self.worksheet:
            raise invalid("A revision belongs to one worksheet. Export that worksheet.", "revision")
        return find_revision(self.worksheet, self.options.revision, "revision")

    @cached_property
    def frozen(self) -> WorksheetReport | None:
        return revision_report(self.user, self.revision, titled=not self.options.is_plain) if self.revision else None

    def document(self) -> Document:
        if self.worksheet:
            return pdf_document(Selection(self._report(self.worksheet), self.options))
        return project_document(project_report(self.user, self.project.pk), self.options)

    def content(self) -> bytes:
        if self.worksheet and self.options.type != "pdf":
            return FORMATS[self.options.type].write(self._report(self.worksheet), self.options)
        return render(self.document())

    def _report(self, worksheet: Worksheet) -> WorksheetReport:
        return self.frozen or replace(worksheet_report(self.user, worksheet.pk), logo=logo_of(self.project.pk))


def export(order: Order) -> HttpResponse | Job:
    """The download, or the job that makes it. Any member may ask: nothing in the project changes."""
    options = order.options
    _check(order)
    if _size(order) <= FORMATS[options.type].rows_at_once:
        return download(order.content(), FORMATS[options.type].content_type, order.name, options.type)
    data: dict[str, Any] = {
        "worksheet": order.worksheet and order.worksheet.pk,
        "options": options.model_dump(),
        "change": order.project.last_change,
    }
    # Asking twice, as a reloaded address does, should not do the work twice.
    active = Job.objects.filter(project=order.project, user=order.user, work=WORK, status__in=Job.ACTIVE)
    same = next((job for job in active.only("input") if job.input == data), None)
    return same or queue_job(order.user, order.project, WORK, data)


def job_download(job: Job) -> HttpResponse:
    if job.status != Job.Status.SUCCEEDED:
        raise invalid(f"Only a job that has succeeded has a file, and this one is {job.status}.")
    if not (file := job.files.order_by("id").last()):
        raise invalid(f"A report is kept for {KEPT_FOR.days} days, and this one is gone. Make it again.")
    name, _, extension = file.name.rpartition(".")
    return download(bytes(file.content), file.content_type, name, extension)


def component_paths(project: Project, frozen: WorksheetReport | None = None) -> list[str]:
    if frozen:
        paths = {row.component for row in frozen.rows}
        return sorted({path_text(path[: end + 1]) for path in paths for end in range(len(path))})
    tree = Tree(project.pk)
    return sorted({path_text(tree.path(key)) for key in project.components.values_list("id", flat=True)})


def _check(order: Order) -> None:
    options = order.options
    if not order.worksheet and options.type != "pdf":
        raise invalid("A project's report is a PDF. For a spreadsheet, export one worksheet.", "type")
    source = order.frozen or order.worksheet
    check_columns(options, source.custom_columns if source else [])
    if options.component and options.component not in component_paths(order.project, order.frozen):
        advice = f"give its names from the top of the tree, joined by “{PATH_SEPARATOR}”"
        raise invalid(f"{quoted(options.component)} is no component of this project: {advice}.", "component")


def _size(order: Order) -> int:
    sheets = Worksheet.live().filter(**{"pk": order.worksheet.pk} if order.worksheet else {"project": order.project})
    rows = order.revision.row_count if order.revision else FailureMode.objects.filter(worksheet__in=sheets).count()
    if order.options.type == "pdf" and not order.options.filters:
        check_pdf_rows(rows)
    if order.worksheet:
        return rows
    studies = live_links(order.project.pk).values("study").distinct().count()
    return rows + _ROWS_PER_CHAPTER * (sheets.count() + studies)
