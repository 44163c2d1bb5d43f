"""The file types in which a worksheet goes out."""

from dataclasses import dataclass

from worksheets.reports.contents import WorksheetReport
from worksheets.reports.csv_file import write_csv
from worksheets.reports.options import FileType, ReportOptions
from worksheets.reports.pdf_file import write_pdf
from worksheets.reports.selection import Selection
from worksheets.reports.xlsx_file import write_xlsx
from worksheets.reports.xlsx_forms import write_form


@dataclass(frozen=True)
class Format:
    """`rows_at_once` are made within a request, in a few seconds. More go to a job."""

    type: FileType
    content_type: str
    rows_at_once: int

    def write(self, report: WorksheetReport, options: ReportOptions | None = None) -> bytes:
        options = options or ReportOptions(type=self.type)
        if self.type == "pdf":
            return write_pdf(report, options)
        if self.type == "csv":
            return write_csv(report)
        return write_xlsx(report) if options.is_plain else write_form(Selection(report, options))


FORMATS: dict[str, Format] = {
    "csv": Format("csv", "text/csv; charset=utf-8", 50_000),
    "xlsx": Format("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", 5000),
    "pdf": Format("pdf", "application/pdf", 1000),
}
