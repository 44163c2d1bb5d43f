import io
from dataclasses import replace
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfReader

from worksheets.jobs.files import StoredFile
from worksheets.reports import logos
from worksheets.reports.formats import FORMATS
from worksheets.reports.pdf import parts


@pytest.fixture
def all_large(monkeypatch):
    for name, each in FORMATS.items():
        monkeypatch.setitem(FORMATS, name, replace(each, rows_at_once=0))


def words(pdf):
    return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


def put_logo(person, plant, content):
    return person.api.put(f"/api/v1/projects/{plant.project}/logo/", content, "image/png")


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("type=pdf&form=vda", "form: "),
        ("type=pdf&colums=cause", "colums"),
        ("type=pdf&columns=cause,local_effect", '"local_effect" is not allowed in this form'),
        ("type=pdf&component=Gearbox", "no component of this project"),
        ("type=pdf&top=0", "top: "),
        ("type=pdf&paper=a3&paper=a4", "more than once"),
        ("type=csv&show=severe", "whole worksheet"),
    ],
)
def test_a_bad_option_is_refused_by_name(owner, plant, query, message):
    assert message in owner.refusal("GET", f"worksheets/{plant.worksheet}/export/?{query}")


def test_a_viewer_gets_a_large_pdf_from_a_job_that_shows_progress(
    viewer, outsider, owner, gearbox, work, all_large, monkeypatch
):
    monkeypatch.setattr(parts, "PART_ROWS", 5)
    path = f"worksheets/{gearbox}/export/?type=pdf&paper=a3&columns=cause&columns=custom:Cost, net"
    reply = viewer.request("GET", path)
    job = f"jobs/{reply.json()['id']}/"
    assert (reply.status_code, reply["Location"]) == (202, f"/api/v1/{job}")
    assert viewer.request("GET", path).json()["id"] == reply.json()["id"]
    assert "is queued" in viewer.refusal("GET", f"{job}export/")
    work(2)
    assert 0 < viewer.get(job)["progress"] < 1
    owner.patch(f"worksheets/{gearbox}/", {"description": "Edited meanwhile"})
    work()
    address = viewer.get(job)["result"]["download"]
    pdf = PdfReader(io.BytesIO(viewer.api.get(address).content))
    assert round(pdf.pages[0].mediabox.width) == 1191
    assert "Cost, net: Dear" in words(pdf)
    assert "Edited meanwhile" not in words(pdf)
    assert outsider.api.get(address).status_code == 404
    StoredFile.objects.all().delete()
    assert "is gone" in viewer.refusal("GET", f"{job}export/")


def test_a_viewer_cancels_their_own_job_and_no_other(viewer, owner, plant, work, all_large):
    own, other = (each.request("GET", f"worksheets/{plant.worksheet}/export/").json()["id"] for each in (viewer, owner))
    assert viewer.request("POST", f"jobs/{other}/cancel/").status_code == 403
    page = viewer.browser.post(f"/jobs/{own}/cancel/", follow=True)
    assert "The report was cancelled" in page.text
    work()
    assert list(StoredFile.objects.values_list("job", flat=True)) == [other]
    assert b"Seal leaks" in viewer.request("GET", f"jobs/{other}/export/").content


def test_a_job_whose_worksheet_is_deleted_fails_with_the_cause(owner, plant, work, all_large):
    job = owner.request("GET", f"worksheets/{plant.worksheet}/export/").json()["id"]
    owner.request("DELETE", f"worksheets/{plant.worksheet}/")
    work()
    assert "was deleted" in owner.browser.get(f"/reports/{job}/").text


def test_a_download_link_leads_to_the_job_and_then_its_file(viewer, outsider, plant, work, all_large):
    page = viewer.browser.get(f"/worksheets/{plant.worksheet}/download/?type=xlsx", follow=True)
    assert "Cancel" in page.text
    work()
    address = page.redirect_chain[-1][0]
    assert "Download the XLSX" in viewer.browser.get(address).text
    assert address in viewer.browser.get(f"/worksheets/{plant.worksheet}/report/").text
    hidden = (address, f"/worksheets/{plant.worksheet}/report/", f"/projects/{plant.project}/report/")
    assert [outsider.browser.get(each).status_code for each in hidden] == [404] * 3


def test_a_project_report_gathers_worksheets_and_linked_studies(owner, studied_plant, gearbox, work, picture):
    work()
    document = owner.get(f"studies/{studied_plant.study}/")["document"]
    owner.post("studies/", {"project": studied_plant.project, "name": "Loose", "document": document})
    put_logo(owner, studied_plant, picture())
    pdf = PdfReader(io.BytesIO(owner.request("GET", f"projects/{studied_plant.project}/report/").content))
    titles = [mark.title for mark in pdf.outline if not isinstance(mark, list)]
    assert titles == ["Worksheets", "Maintenance plan", "Linked studies", "Cooling", "Drive", "Breaker"]
    assert pdf.outline[4][0].title == "Summary"
    text = words(pdf)
    wanted = ("Row 2: Seizure", "Seal leaks (Cooling)", "left out: Loose", "Run by owner")
    assert [each for each in wanted if each not in text] == []
    assert len(pdf.pages[0].images) == 1


def test_a_logo_is_stored_as_a_small_png_and_can_be_left_out(editor, viewer, outsider, plant, picture):
    assert [put_logo(each, plant, picture()).status_code for each in (viewer, outsider)] == [403, 404]
    assert put_logo(editor, plant, picture("JPEG", (3000, 500), "CMYK") + b"trailer").status_code == 204
    stored = Image.open(io.BytesIO(viewer.request("GET", f"projects/{plant.project}/logo/").content))
    assert (stored.format, stored.size) == ("PNG", (900, 150))
    for wanted in ("true", "false"):
        reply = viewer.request("GET", f"worksheets/{plant.worksheet}/export/?type=xlsx&form=classic&logo={wanted}")
        assert ("xl/media/image1.png" in ZipFile(io.BytesIO(reply.content)).namelist()) == (wanted == "true")
    assert editor.request("DELETE", f"projects/{plant.project}/logo/").status_code == 204
    assert viewer.request("GET", f"projects/{plant.project}/logo/").status_code == 404


def test_a_bad_logo_is_refused_and_the_old_one_stays(owner, plant, picture, monkeypatch):
    put_logo(owner, plant, picture())
    before = logos.logo_of(plant.project)
    monkeypatch.setattr(logos, "MAX_LOGO_PIXELS", 40_000)
    for content, cause in [
        (b"", "not a whole PNG"),
        (b"<svg/>", "not a whole PNG"),
        (picture()[:100], "not a whole PNG"),
        (picture(size=(201, 200)), "million pixels"),
        (picture() + bytes(logos.MAX_LOGO_BYTES), "5 MB"),
    ]:
        assert cause in put_logo(owner, plant, content).json()["detail"]
    upload = {"logo": SimpleUploadedFile("logo.png", b"text")}
    assert "not a whole PNG" in owner.browser.post(f"/projects/{plant.project}/logo/", upload, follow=True).text
    assert logos.logo_of(plant.project) == before
