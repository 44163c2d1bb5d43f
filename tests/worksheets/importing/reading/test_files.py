import shutil
import struct
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.documents import InvalidInput
from tests.worksheets.importing.reading.sheet_files import (
    as_compound_file,
    as_csv,
    as_ods,
    as_xlsx,
    ratings,
    read,
    refusal,
    warned,
    zipped,
)
from worksheets.importing.reading import sources

HEADER = ["Failure mode", "Severity", "Occurrence", "Detection"]
TABLE = [HEADER, ["Leak", 7, 3, 2], ["Crack", 9, 2, 6]]
RATINGS = [(7, 3, 2), (9, 2, 6)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_western_text_is_read_in_any_usual_encoding(encoding):
    assert read(as_csv([HEADER, ["Fuite d’été", 7, 3, 2]], ";", encoding)).rows[0].failure_mode == "Fuite d’été"


def test_a_guessed_code_page_is_reported_and_can_be_chosen():
    content = as_csv([HEADER, ["Čep", 7, 3, 2]], encoding="cp1250")
    assert "choose `encoding`" in warned(read(content))
    assert read(content, encoding="cp1250").rows[0].failure_mode == "Čep"
    assert "not known" in refusal(content, encoding="zip")


def test_a_separator_line_and_decimal_commas_are_understood():
    assert ratings(read("sep=;\r\nFailure mode;S;O;D\r\nLeak, big;7,0;3,5;2\r\n")) == [(7, 3.5, 2)]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("extension", ["xls", "ods"])
def test_what_libreoffice_saves_is_read_with_its_merged_cells(extension, tmp_path):
    (tmp_path / "in.xlsx").write_bytes(
        as_xlsx([[], ["", *HEADER], ["", "A  b\nc", 7, 3, 2], ["", "", "", 4, 5]], [(2, 1, 3, 1), (2, 2, 3, 2)])
    )
    command = ["soffice", f"-env:UserInstallation={tmp_path.as_uri()}/user", "--headless", "--convert-to", extension]
    subprocess.run([*command, "in.xlsx"], cwd=tmp_path, check=True, capture_output=True, timeout=120)
    reading = read((tmp_path / f"in.{extension}").read_bytes())
    assert ratings(reading) == [(7, 3, 2), (7, 4, 5)]
    assert [(row.line, row.failure_mode) for row in reading.rows] == [(3, "A  b\nc"), (4, "A  b\nc")]


def test_the_filled_sheet_is_preferred_to_an_empty_form_and_rivals_are_named():
    content = as_xlsx(TABLE, before={"Form": [HEADER], "Old": [HEADER, ["Wear", 6, 1, 1]]})
    assert (read(content).sheet, read(content).sheets) == ("FMEA", ["Form", "Old", "FMEA"])
    assert '"Old" too' in warned(read(content))
    assert ratings(read(content, sheet="Old")) == [(6, 1, 1)]
    assert 'Choose one of "Form", "Old", "FMEA"' in refusal(content, sheet="New")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \r\n,,\r\n", "empty"),
        (b"%PDF-1.7", "a PDF"),
        (b"<html><table>", "web page"),
        (bytes(range(128)), "binary"),
        (as_xlsx(TABLE)[:-200], "cut short"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zipped({"META-INF/manifest.xml": "<manifest:encryption-data/>"}), "password"),
        (zipped({"word/document.xml": ""}), "another kind of document"),
        (b"Name,Price\nBolt,3\n", "does not look like an FMEA"),
        (b"a,b,c,d\n1,2,3,4", "does not look like an FMEA"),
        (as_csv([HEADER]), "no failure modes"),
        (b'Failure mode,S,O,D\n"Leak,7,3,2\nCrack,9,2,6\n', "Line 2: a quotation mark"),
        (as_csv([HEADER, ["x" * 40_000, 7, 3, 2]]), "A2: a cell may hold at most 32,767"),
        (as_csv([["x"] * 501]), "at most 500 columns"),
        (as_csv(TABLE) + b"\n" * 250_000 + b"x", "at most 250,000 rows"),
        (as_xlsx(TABLE, change=lambda _, sheet: sheet.write("XFD1048576", 1)), "cell XFD1048576: at most"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_gets_its_cause(content, cause):
    assert cause in refusal(content)


def test_the_limits_on_bytes_and_unpacked_bytes_hold(monkeypatch):
    monkeypatch.setattr(sources, "MAX_UNPACKED_BYTES", 1000)
    assert "unpacks to more than" in refusal(as_xlsx(TABLE))
    monkeypatch.setattr(sources, "MAX_FILE_BYTES", 10)
    assert "larger than" in refusal(as_csv(TABLE))


def test_a_sheet_that_only_claims_a_million_rows_is_read():
    styled = as_xlsx(
        TABLE, change=lambda book, sheet: sheet.write_blank("XFD1048576", "", book.add_format({"bold": 1}))
    )
    cell = '<table:table-cell table:number-columns-repeated="16384">{}</table:table-cell>'
    row = f'<table:table-row table:number-rows-repeated="1048000">{cell}</table:table-row>'
    assert ratings(read(styled)) == ratings(read(as_ods(TABLE, tail=row.format("")))) == RATINGS
    assert "at most 250,000 rows" in refusal(as_ods(TABLE, tail=row.format("<text:p>x</text:p>")))


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.sampled_from([as_csv(TABLE), as_xlsx(TABLE), as_ods(TABLE)]), st.integers(0, 10**6), st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(content, position, noise):
    position %= len(content)
    try:
        assert read(content[:position] + noise + content[position + 2 :]).rows
    except InvalidInput as error:
        assert str(error).endswith(".")


def test_a_formula_error_in_an_xls_file_is_no_blank():
    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def text(row, column, words):
        return record(0x204, struct.pack("<HHHHB", row, column, 0, len(words), 0) + words.encode())

    def start(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 0, 0, 0))

    def book(offset):
        style = record(0x31, bytes(14) + b"\1\0A") + record(0xE0, bytes(20))
        return start(5) + style + record(0x85, struct.pack("<IHBB", offset, 0, 1, 0) + b"A") + record(0xA)

    cells = [text(0, 0, "Failure mode"), text(0, 1, "S"), text(0, 2, "O"), text(1, 0, "Leak"), text(1, 2, "3")]
    division_by_zero = record(0x205, struct.pack("<HHHBB", 1, 1, 0, 7, 1))
    stream = book(len(book(0))) + start(0x10) + b"".join(cells) + division_by_zero + record(0xA)
    assert 'cell B2: "#DIV/0!" is not a rating' in refusal(as_compound_file(stream))
