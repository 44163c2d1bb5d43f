import io
import re
import shutil
import subprocess
from datetime import date
from zipfile import ZipFile

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from analysis.ranking.pooling import Opinion
from tests.worksheets.reports.samples import make_report, random_ratings
from worksheets.importing.reading import read_worksheet
from worksheets.reports.contents import ReportRow
from worksheets.reports.formats import FORMATS
from worksheets.reports.forms import FORMS
from worksheets.reports.options import ReportOptions
from worksheets.reports.pdf.blocks import Table
from worksheets.reports.pdf.tables import column_widths
from worksheets.reports.pdf_file import report_blocks
from worksheets.reports.selection import Selection
from worksheets.reports.stored import worksheet_report


@pytest.fixture
def report(owner, gearbox):
    return worksheet_report(owner.user, gearbox)


def write(report, file_type, **options):
    return FORMATS[file_type].write(report, ReportOptions(type=file_type, **options))


def pages(report, **options):
    return [
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(write(report, "pdf", **options))).pages
    ]


def lines(content, sheet="FMEA"):
    found = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(sheet).to_python()
    start = next(at for at, line in enumerate(found) if line[0] in ("Row", "Item"))
    return [dict(zip(found[start][::-1], line[::-1], strict=True)) for line in found[start + 1 :]]


def test_the_aiag_vda_pdf_has_the_steps_the_title_block_and_scores_after_action(report, django_assert_num_queries):
    with django_assert_num_queries(0):
        text = " ".join(pages(report, form="aiag-vda"))
    wanted = ["Step 2: structure", "Step 4: failure analysis", "Step 6: optimisation", "Company Works", "Pump Gearbox"]
    assert [each for each in wanted if each not in text] == []
    assert re.search(r"Wear S 7, O 8, D 5, RPN 280 Harden Design 2020-02-03 Open, overdue 7 6 4 H . 168", text)


def test_the_military_pdf_gives_the_standards_example(report):
    text = " ".join(pages(report, form="mil-std-1629a"))
    assert "0.5 0.3 7.2e-06 1 1.08e-06 1.8e-06" in text
    assert "0.5 0.2 7.2e-06 1 7.2e-07 1.8e-06" in text
    assert "Gearbox II Critical 1.8e-06" in text
    assert "Rows 1, 2" in text
    assert "Indenture level Third" in text


def test_a_filtered_pdf_says_so_on_every_page_and_keeps_numbers_ranks_and_sums(report):
    found = pages(report, form="mil-std-1629a", text="WEAR", methods=["traditional"], columns=["criticality"])
    text = " ".join(found)
    assert all("Filtered" in page for page in found)
    assert "shows 1 of 3 rows: text “WEAR”" in found[0]
    assert "280 (2)" in found[0]
    assert "1.08e-06 1.8e-06" in text
    assert [each for each in ("Seizure", "Whine", "Cause of", "Harden", "Dear", "Rank movement") if each in text] == []


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        ({"component": "Pump"}, [0, 1, 2]),
        ({"component": "Pu"}, []),
        ({"strategy": ["extended"]}, [2]),
        ({"priority": ["H"], "top": 1}, [1]),
        ({"show": "severe"}, [1]),
        ({"show": "overdue"}, [0]),
        ({"show": "open-actions"}, [0]),
        ({"show": "unrated"}, []),
        ({"text": "replace"}, [1]),
    ],
)
def test_each_filter_keeps_its_rows(report, options, rows):
    assert Selection(report, ReportOptions(**options)).rows == rows


def test_the_workbook_holds_numbers_dates_and_each_action(report):
    content = write(report, "xlsx", form="mil-std-1629a")
    wear, seizure, whine = lines(content)
    assert (wear["Mode Cm"], wear["Item Cr"]) == pytest.approx((1.08e-6, 1.8e-6), rel=1e-12, abs=0)
    assert (wear["Traditional RPN"], wear["Traditional RPN after action"], wear["Due date"]) == (
        280,
        168,
        date(2020, 2, 3),
    )
    assert (seizure["Status"], seizure["Traditional RPN after action"]) == ("1. Done\n2. Dropped", 9 * 2 * 7)
    assert whine["Traditional RPN after action"] == ""
    assert [line["Traditional RPN after action"] for line in lines(content, "Actions")] == [168, 126, 63]
    assert [line["Class"] for line in lines(content, "Item criticality")] == ["II", "IV"]
    archive = ZipFile(io.BytesIO(content))
    assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_a_filtered_workbook_says_so_and_keeps_numbers_and_ranks(report):
    content = write(report, "xlsx", text="whine", paper="a3", columns=["cause"], methods=["cloud"])
    (whine,) = lines(content)
    assert (whine["Row"], whine["Rank"]) == (3, 3)
    assert {"Effects", "Traditional RPN", "Cost, net"}.isdisjoint(whine)
    sheet = ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml").decode()
    assert "shows 1 of 3 rows" in sheet
    assert 'paperSize="8"' in sheet


def essentials(rows):
    return [(row.component, row.failure_mode, row.cause, row.effects.rpartition("=")[1:]) for row in rows]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_comes_in_through_our_reader(report, form):
    rows = read_worksheet(write(report, "xlsx", form=form)).rows
    assert essentials(rows) == essentials(report.rows)
    assert [(row.severity, row.occurrence, row.detection) for row in rows] == [(7, 8, 5), (9, 6, 7), (2, 3, 4)]


@pytest.mark.parametrize("form", FORMS)
def test_another_scale_without_detection_comes_back_with_its_gaps(form):
    settings = {"uses_detection": False, "scale": {"maximum": 5}}
    opinions = [("team-mate", Opinion(2, "severity", 2.5))]
    report = make_report([(4, 2, None), (3, None, None), (None, 1, None)], settings=settings, opinions=opinions)
    reading = read_worksheet(write(report, "xlsx", form=form))
    assert [(row.severity, row.occurrence) for row in reading.rows] == [(4, 2), (3, None), (2.5, 1)]
    assert (reading.scale.maximum, reading.uses_detection) == (5, False)


def test_libreoffice_opens_a_form_and_our_reader_takes_its_copy(report, tmp_path):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed: install it, for instance with `sudo apt install libreoffice-calc`.")
    (tmp_path / "form.xlsx").write_bytes(write(report, "xlsx", form="aiag-vda"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "copy", "form.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=200)
    rows = read_worksheet((tmp_path / "copy/form.xlsx").read_bytes()).rows
    assert essentials(rows) == essentials(report.rows)
    assert [row.occurrence for row in rows] == [8, 6, 3]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("paper", ["letter", "a3"])
def test_every_table_fits_its_paper(report, form, paper):
    selection = Selection(report, ReportOptions(form=form, paper=paper))
    for table in (block for block in report_blocks(selection) if isinstance(block, Table)):
        widths = column_widths(table, selection.paper.text_width)
        assert sum(widths) <= selection.paper.text_width + 0.01
        assert min(widths) >= 15


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("ratings", [[], [(None, None, None)]])
def test_a_form_with_no_column_method_or_rating_is_still_made(form, ratings):
    report = make_report(ratings)
    assert len(lines(write(report, "xlsx", form=form, columns=[], methods=[]))) == len(ratings)
    assert list(report_blocks(Selection(report, ReportOptions(form=form, columns=[], methods=[]))))


@pytest.mark.parametrize(("description", "page"), [("Short", 0), ("A long description. " * 25, 1)])
def test_the_ten_top_risks_stay_on_one_page(description, page):
    rows = [ReportRow(failure_mode=f"Mode {number}", component=("Pump",)) for number in range(12)]
    fields = {f"Field {number}": "Value " * (1 + 14 * page) for number in range(3)}
    found = pages(make_report(random_ratings(12), rows, description=description, header_fields=fields))
    assert "Top risks" in found[page]
    assert len(re.findall(r"Mode \d+ Pump", found[page])) == 10
