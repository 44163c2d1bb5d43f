"""Writes tables as the files that users bring."""

import csv
import io
import struct
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import pytest
import xlsxwriter

from analysis.documents import InvalidInput
from worksheets.importing.reading import Choices, read_worksheet


def as_csv(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows, merges=(), before=None, after=None, change=None):
    """Merges are (top, left, bottom, right). `before` and `after` are other sheets, by name."""
    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "default_date_format": "d-mmm"}
    with xlsxwriter.Workbook(content, options) as workbook:
        workbook.set_properties({"created": datetime(2026, 1, 1)})  # Seeded damage needs the same bytes every time.
        for name, table in ((before or {}) | {"FMEA": rows} | (after or {})).items():
            sheet = workbook.add_worksheet(name)
            for merge in merges if table is rows else ():
                sheet.merge_range(*merge, "")
            for line, cells in enumerate(table):
                sheet.write_row(line, 0, cells)
            if change and table is rows:
                change(workbook, sheet)
    return content.getvalue()


def as_ods(rows, merges=(), tail=""):
    spans = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in merges}

    def cell(place, value):
        span = 'table:number-rows-spanned="{}" table:number-columns-spanned="{}"'.format(*spans.get(place, (1, 1)))
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        paragraphs = "".join(f"<text:p>{escape(line)}</text:p>" for line in str(value).split("\n"))
        return f'<table:table-cell {span} office:value-type="{kind}">{paragraphs}</table:table-cell>'

    lines = ("".join(cell((row, at), value) for at, value in enumerate(cells)) for row, cells in enumerate(rows))
    body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    content = (
        f'<office:document-content><table:table table:name="FMEA">{body}{tail}</table:table></office:document-content>'
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in parts.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)  # ZipInfo leaves out the time.
    return content.getvalue()


def read(content, **choices):
    return read_worksheet(content.encode() if isinstance(content, str) else content, Choices(**choices))


def refusal(content, **choices):
    with pytest.raises(InvalidInput) as caught:
        read(content, **choices)
    return str(caught.value)


def ratings(reading):
    return [(row.severity, row.occurrence, row.detection) for row in reading.rows]


def warned(reading):
    return "\n".join(reading.warnings)


def as_compound_file(stream):
    """The container of an XLS file, for a stream of up to eight sectors."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF

    def entry(name, kind, child, first, size):
        fields = ((name + "\0").encode("utf-16-le"), 2 * len(name) + 2, kind, 1, free, free, child, first, size)
        return struct.pack("<64sHBBIII36xIQ", *fields)

    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack("<16x5H10x", 0x3E, 3, 0xFFFE, 9, 6)
    header += struct.pack("<9I", 1, 1, 0, 4096, end, 0, end, 0, 0)
    table = struct.pack("<10I", 0xFFFFFFFD, end, *range(3, 10), end)
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 2, 4096)
    return (
        header.ljust(512, b"\xff") + table.ljust(512, b"\xff") + directory.ljust(512, b"\0") + stream.ljust(4096, b"\0")
    )
