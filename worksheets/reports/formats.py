"""The file types in which a worksheet goes out."""

from collections.abc import Callable
from dataclasses import dataclass

from worksheets.reports.contents import WorksheetReport
from worksheets.reports.csv_file import write_csv
from worksheets.reports.pdf_file import write_pdf
from worksheets.reports.xlsx_file import write_xlsx


@dataclass(frozen=True)
class Format:
    content_type: str
    write: Callable[[WorksheetReport], bytes]


FORMATS: dict[str, Format] = {
    "csv": Format("text/csv; charset=utf-8", write_csv),
    "xlsx": Format("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", write_xlsx),
    "pdf": Format("application/pdf", write_pdf),
}
