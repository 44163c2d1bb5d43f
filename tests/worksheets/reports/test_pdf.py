import io
import re
import shutil
import subprocess

import pytest
from pypdf import PdfReader

from analysis import __version__
from analysis.documents import InvalidInput
from analysis.ranking.pooling import Opinion
from tests.worksheets.reports.samples import make_report, random_ratings
from worksheets.reports import pdf_file
from worksheets.reports.contents import ReportRow
from worksheets.reports.formats import FORMATS
from worksheets.reports.pdf import fonts, parts, render

write_pdf = FORMATS["pdf"].write


def read(report):
    return PdfReader(io.BytesIO(write_pdf(report)))


def words(*pages):
    return " ".join(" ".join(page.extract_text() for page in pages).split())


@pytest.fixture(scope="module")
def transformer():
    return read(make_report(header_fields={"Revision": "B7"}))


def test_the_first_page_says_what_to_do_and_lists_the_top_risks_in_order(transformer):
    first = words(transformer.pages[0])
    assert "Start with row 3, “Core”" in first
    assert "Revision B7" in first
    assert re.findall(r"\d (?:H|M|L) (\d+) \(", first) == ["384", "288", "192", "144", "64", "24", "16", "16"]


def test_the_report_states_its_settings_and_version(transformer):
    last = words(transformer.pages[-1])
    wanted = ("1 to 10", "weighted mean", "0.6144", "0.063, within", "≥ 512", "≤ 1.3316", __version__)
    assert [text for text in wanted if text not in last] == []


def test_the_charts_are_vectors_with_searchable_labels(transformer):
    assert "Row 3: Core" in words(*transformer.pages)
    assert not any(page.images for page in transformer.pages)


def test_the_leading_method_orders_the_top_risks():
    report = make_report([(4, 4, 4), (10, 1, 1)], settings={"leading_method": "cloud"})
    assert "Start with row 2, “Mode 2”, the highest risk by Cloud-weight RPN" in words(read(report).pages[0])


def test_parts_join_with_every_row_one_page_count_repeated_headers_and_bookmarks(monkeypatch):
    monkeypatch.setattr(parts, "PART_ROWS", 60)
    pdf = read(make_report(random_ratings(130)))
    pages = [words(page) for page in pdf.pages]
    assert [re.findall(r"Page (\d+) of (\d+)", page) for page in pages] == [
        [(str(number), str(len(pages)))] for number in range(1, len(pages) + 1)
    ]
    marks = {mark.title: pdf.get_destination_page_number(mark) for mark in pdf.outline}
    worksheet = pages[marks["Worksheet"] : marks["Settings"]]
    assert sum(title.startswith("Continued") for title in marks) == 2
    assert all("Row Failure mode" in page for page in worksheet)
    assert re.findall(r"Mode (\d+)", " ".join(worksheet)) == [str(number) for number in range(1, 131)]


def test_unrated_rows_and_experts_ratings_are_listed():
    opinions = [("team-mate", Opinion(0, "severity", 7, confidence=0.5))]
    text = words(*read(make_report([(None, 2, 2), (3, None, None)], opinions=opinions)).pages)
    assert "2 Mode 2 Occurrence, detection" in text
    assert "Mode 1 7* 2 2" in text
    assert "Rated by team-mate: S 7 (confidence 0.5)" in text


@pytest.mark.parametrize(("ratings", "advice"), [([], "no failure modes yet"), ([(1, None, 1)], "Rate the failure")])
def test_a_worksheet_without_a_ranking_says_what_to_do(ratings, advice):
    assert advice in words(read(make_report(ratings)).pages[0])


def test_markup_and_links_stay_text():
    text = '#panic("x") *b* $y$ <l> @r https://example.org'
    pdf = read(make_report(rows=[ReportRow(failure_mode=text)], name=text, description="a\x00b"))
    assert words(pdf.pages[0]).count(text) == 4  # The title, the summary, the top risks and the footer.
    assert not any(page.annotations for page in pdf.pages)


def test_the_longest_cells_and_many_columns_are_printed_whole_within_the_margins():
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed: install it, for instance with `sudo apt install poppler-utils`.")
    custom = {f"Column {number}": "Ж" * 20 for number in range(200)}
    rows = [ReportRow(failure_mode="Leak", effects="Щ" * 32_767, cause="ж\n" * 200, function="ф" * 90, custom=custom)]
    pdf = write_pdf(make_report(rows=rows))
    boxes = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True).stdout.decode()
    found = re.findall(r'xMax="([\d.]+)" yMax="([\d.]+)">([^<]*[ЩЖжф][^<]*)<', boxes)
    assert max(float(x) for x, _, _ in found) < 842 - 35
    assert max(float(y) for _, y, _ in found) < 595 - 42
    printed = "".join(word for _, _, word in found)
    assert all(printed.count(letter) >= count for letter, count in {"Щ": 32_767, "Ж": 4000, "ж": 200, "ф": 90}.items())


def test_greek_cyrillic_and_arabic_need_no_system_font_and_a_missing_one_is_named(monkeypatch):
    monkeypatch.setattr(fonts, "system_fonts", list)
    assert fonts.coverage("Θερμοκρασία Перегрев حرارة\u200d\n").missing == set()
    first = words(read(make_report(rows=[ReportRow(cause="绕 ไ")])).pages[0])
    assert "(U+0E44, U+7ED5). Install Noto Sans CJK and Noto Sans Thai" in first


def test_chinese_prints_with_a_system_font():
    if not any("CJK" in font.family for font in fonts.system_fonts()):
        pytest.skip("No Chinese font is installed: install one, for instance with `sudo apt install fonts-noto-cjk`.")
    first = words(read(make_report(rows=[ReportRow(failure_mode="绕组过热")])).pages[0])
    assert "绕组过热" in first
    assert "Install" not in first


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(pdf_file, "MAX_PDF_ROWS", 7)
    with pytest.raises(InvalidInput, match="up to 7 rows, not 8"):
        write_pdf(make_report())


def test_a_part_that_takes_too_long_fails_with_its_cause(monkeypatch):
    monkeypatch.setattr(render, "_SECONDS_PER_PART", 0)
    with pytest.raises(render.TypesettingFailed, match="took more than 0 s"):
        write_pdf(make_report())
