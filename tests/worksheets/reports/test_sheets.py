import csv
import io
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from analysis.ranking.pooling import Opinion
from tests.worksheets.reports.samples import make_report
from worksheets.importing.reading.reader import read_worksheet
from worksheets.reports.contents import ReportRow
from worksheets.reports.formats import FORMATS

TRICKY = [
    "=1+1",
    "+1",
    "-1",
    "@A1",
    "'=1",
    "{=A1}",
    "https://example.org",
    "<r><t>x</t></r>",
    'a;=b,"c"\nd',
    "007",
    "绕组",
]
PANEL = [("owner", Opinion(0, "severity", 8)), ("team-mate", Opinion(0, "severity", 9))]


def sheet(report, name):
    book = CalamineWorkbook.from_filelike(io.BytesIO(FORMATS["xlsx"].write(report)))
    return book.get_sheet_by_name(name).to_python()


def table(report, kind):
    if kind == "xlsx":
        return sheet(report, "Worksheet")
    return list(csv.reader(io.StringIO(FORMATS["csv"].write(report).decode("utf-8-sig"), newline="")))


def columns(report, kind):
    return {label.removeprefix("Result: "): values for label, *values in zip(*table(report, kind), strict=True)}


def tricky_report():
    rows = [ReportRow(failure_mode=text, component=("Plant", text), custom={"=Cost": text}) for text in TRICKY]
    settings = {"strategy_names": {"time_based": "=NOW()"}}
    return make_report(rows=rows, settings=settings, name="=R&G", header_fields={"=A1": "=B1"})


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_rows_keep_their_order_with_the_published_rpns(kind):
    found = columns(make_report(), kind)
    assert [float(score) for score in found["Traditional RPN"]] == [16, 192, 384, 288, 64, 24, 144, 16]
    assert [float(rank) for rank in found["Traditional RPN rank"]] == [7, 3, 1, 2, 5, 6, 4, 7]
    assert found["Traditional RPN strategy"][2] == "As soon as possible"


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_pooled_rating_is_marked_and_an_unrated_row_has_no_score(kind):
    found = columns(make_report([(None, 2, 2), (9, None, 2)], opinions=PANEL), kind)
    assert (float(found["Severity (1-10)"][0]), found["Pooled from experts"]) == (8.5, ["severity 8.5", ""])
    unrated = [found[label][1] for label in ("Cloud-weight RPN", "Cloud-weight RPN rank", "Cloud-weight RPN strategy")]
    assert (unrated, found["High severity"]) == (["", "", "Unrated"], ["", "yes"])


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_empty_worksheet_without_detection_is_a_header_without_that_column(kind):
    (header,) = table(make_report([], settings={"uses_detection": False}), kind)
    assert [label for label in header if "(1-10)" in label] == ["Severity (1-10)", "Occurrence (1-10)"]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_text_comes_back_unchanged_when_the_export_is_read(kind):
    rows = read_worksheet(FORMATS[kind].write(tricky_report())).rows
    assert [(row.failure_mode, row.component[-1], row.custom) for row in rows] == [
        (text, text, {"=Cost": text}) for text in TRICKY
    ]


def test_the_csv_has_a_byte_order_mark_and_no_cell_that_starts_a_formula():
    assert FORMATS["csv"].write(tricky_report()).startswith(b"\xef\xbb\xbf")
    assert not [cell for row in table(tricky_report(), "csv") for cell in row if cell.startswith(tuple("=+-@"))]


@pytest.mark.filterwarnings("error")
def test_the_workbook_has_no_formula_or_link_and_is_set_up_for_reading_and_print():
    archive = ZipFile(io.BytesIO(FORMATS["xlsx"].write(tricky_report())))
    xml = "".join(archive.read(name).decode() for name in archive.namelist())
    assert [part for part in ("<f>", "<f ", "<hyperlink") if part in xml] == []
    wanted = ('state="frozen"', "<autoFilter", 'wrapText="1"', "FFFDF3CF", "Print_Titles", 'orientation="landscape"')
    assert [part for part in wanted if part not in xml] == []


def test_the_workbook_holds_numbers_the_settings_and_the_experts_ratings():
    report = make_report([(None, 2, 2)], opinions=PANEL)
    assert columns(report, "xlsx")["Traditional RPN"] == [34]
    assert ["Immediate", 512, 8, pytest.approx(1.3316, abs=1e-4)] in sheet(report, "Settings")
    assert [columns(report, "xlsx")[f"Expert: {name}: severity"] for name in ("owner", "team-mate")] == [[8], [9]]
