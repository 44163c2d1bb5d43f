"""Tables as CSV that Excel opens rightly."""

import csv
import io
from collections.abc import Iterable, Sequence

from worksheets.importing.reading.own_export import guard
from worksheets.reports.columns import Value, export_columns
from worksheets.reports.contents import WorksheetReport


def write_csv(report: WorksheetReport) -> bytes:
    columns = export_columns(report)
    return csv_table([column.label for column in columns], zip(*(column.values for column in columns), strict=True))


def csv_table(header: Sequence[str], rows: Iterable[Sequence[Value]]) -> bytes:
    text = io.StringIO(newline="")
    # All text is quoted: a program that also splits at semicolons would otherwise find a formula in "a;=b".
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(guard, header))
    writer.writerows([guard(value) if isinstance(value, str) else value for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")
