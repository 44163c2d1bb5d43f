from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.grid import Grid, choose, create_first_account

SPREADSHEET = b"""Cooling water pumps
Component,Failure mode,Cause,Severity,Occurrence,Detection
Seal,Leaks,Wear,7,4,3
Bearing,Seizes,No grease,8,5,4
Casing,Cracks,Frost,6,2,2
"""


def test_from_the_first_account_through_import_editing_and_ranking_to_the_pdf(page, server):
    create_first_account(page, server, "engineer")
    page.get_by_label("Name").fill("Power station")
    page.get_by_role("button", name="Create project").click()
    page.get_by_role("link", name="Import a spreadsheet").click()
    page.set_input_files("[name=file]", {"name": "pumps.csv", "mimeType": "text/csv", "buffer": SPREADSHEET})
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("link", name="Open the worksheet").click()

    grid = Grid(page, server.url, None)
    grid.type(3, "failure_mode", "Bursts open\n")
    grid.type(3, "severity", "9\n")
    grid.type(3, "occurrence", "9\n")
    grid.type(3, "detection", "7")
    page.get_by_role("link", name="Ranking", exact=True).click()

    riskiest = page.locator("#ranking tbody tr").first
    for words in ("Bursts open", "567", "Immediate"):
        expect(riskiest).to_contain_text(words, timeout=15_000)
    expect(page.locator(".js-plotly-plot").first).to_be_visible(timeout=15_000)
    with page.expect_download(timeout=60_000) as download:
        choose(page, "Download", "PDF report")
    report = " ".join(sheet.extract_text() for sheet in PdfReader(download.value.path()).pages)
    assert "Bursts open" in report and "567" in report
