"""From a file of any accepted format to its sheets. The content decides, never the name."""

import io
import zlib
from datetime import datetime, time
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from analysis.documents import InvalidInput, invalid
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.delimited import HeaderScore, read_delimited
from worksheets.importing.reading.grid import Grid, Merge, number_text
from worksheets.importing.reading.header import header_score
from worksheets.importing.reading.limits import MAX_CELLS, MAX_FILE_BYTES, MAX_SHEETS, MAX_UNPACKED_BYTES
from worksheets.importing.reading.ods import read_ods
from worksheets.importing.reading.packed_xml import scan
from worksheets.importing.reading.xls_survey import open_xls, survey_xls
from worksheets.importing.reading.xlsx_survey import Survey, shared_text_lengths, sheet_parts

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "a text document",
}
_CURE = "Give a CSV, XLSX, XLS or ODS file."
_PROTECTED = "The file is protected by a password. Save a copy without one."
_DAMAGED = "The file is damaged, cut short or not a spreadsheet. Open it in a spreadsheet program and save it again."
_DAMAGE = (BadZipFile, CalamineError, ExpatError, zlib.error, EOFError, OSError, RuntimeError, LookupError, ValueError)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def check_size(content: bytes) -> None:
    if len(content) > MAX_FILE_BYTES:
        raise invalid(f"The file is larger than {MAX_FILE_BYTES // 2**20} MB. Split it, or remove its pictures.")


def read_grids(content: bytes, choices: Choices, score: HeaderScore = header_score) -> list[Grid]:
    """`score` says how like the expected header a row is, which tells the separator of delimited text."""
    check_size(content)
    for start, kind in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise invalid(f"This is {kind}, not a spreadsheet. {_CURE}")
    if not is_workbook(content):
        return [read_delimited(content, choices.encoding, score)]
    try:
        return _read_archive(content, choices) if content.startswith(_ZIP) else _read_excel(content, None, choices)
    except InvalidInput:
        raise
    except BaseException as error:
        # A panic in calamine is no Exception, and its class cannot be imported.
        if not isinstance(error, (*_DAMAGE, OverflowError)) and type(error).__name__ != "PanicException":
            raise
        is_protected = isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in content
        raise invalid(_PROTECTED if is_protected else _DAMAGED) from None


def _read_archive(content: bytes, choices: Choices) -> list[Grid]:
    with ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise invalid(f"The file unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB. Split it.")
        names = archive.namelist()
        if any(part.flag_bits & 1 for part in archive.infolist()):
            raise invalid(_PROTECTED)
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise invalid(_PROTECTED)
        if "xl/workbook.xml" in names:
            if archive.testzip():
                raise invalid(_DAMAGED)
            return _read_excel(content, archive, choices)
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            grids = read_ods(archive)
            _check_sheet_count(len(grids))
            return grids
    raise invalid(f"This is an archive or another kind of document. {_CURE}")


def _check_sheet_count(count: int) -> None:
    if count > MAX_SHEETS:
        raise invalid(f"At most {MAX_SHEETS} sheets can be read. Save the FMEA sheet as a file of its own.")


def _read_excel(content: bytes, archive: ZipFile | None, choices: Choices) -> list[Grid]:
    parts, lengths = (sheet_parts(archive), shared_text_lengths(archive)) if archive else ({}, [])
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    _check_sheet_count(len(sheets))
    grids, cell_count = [], 0
    old_book = None if archive else open_xls(content)
    for sheet in sheets:
        grid = Grid(sheet.name, [], hidden=sheet.visible != SheetVisibleEnum.Visible)
        grids.append(grid)
        survey = Survey(grid, lengths)
        try:
            if archive:
                scan(archive, parts[sheet.name], survey.start, survey.text)
            _load(workbook, grid, survey.not_blank if archive else survey_xls(old_book, grid))
        except InvalidInput:
            if choices.sheet in (None, sheet.name):
                raise
        cell_count += sum(map(len, grid.rows))
        if cell_count > MAX_CELLS:
            raise invalid(f"At most {MAX_CELLS:,} cells can be read. Save the FMEA sheet as a file of its own.")
    return grids


def _load(workbook: CalamineWorkbook, grid: Grid, not_blank: dict[tuple[int, int], str]) -> None:
    sheet = workbook.get_sheet_by_name(grid.name or "")
    if not sheet.end:
        return
    grid.check_extent(sheet.end[0] + 1, sheet.end[1] + 1, f"row {sheet.end[0] + 1}")
    values = sheet.to_python(skip_empty_area=False)
    grid.rows = [[cell if isinstance(cell, str) else _text(cell) for cell in row] for row in values]
    grid.merges = [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or []]
    for (row, column), text in not_blank.items():
        if row < len(grid.rows):
            grid.rows[row] += [""] * (column + 1 - len(grid.rows[row]))
            grid.rows[row][column] = text


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return number_text(value)
    return str(value.date() if isinstance(value, datetime) and value.time() == time() else value)
