import io

from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader


def test_a_form_a_filter_and_a_logo_are_chosen_on_the_report_page(shared_server, page_of):
    page, logo = page_of("report-owner"), io.BytesIO()
    Image.new("RGB", (300, 100), "teal").save(logo, "PNG")
    page.goto(shared_server.url)
    page.get_by_role("button", name="Open the transformer example").click()
    page.get_by_role("link", name="Report", exact=True).click()
    page.get_by_label("PNG or JPEG").set_input_files(
        {"name": "a.png", "mimeType": "image/png", "buffer": logo.getvalue()}
    )
    page.get_by_role("button", name="Save logo").click()
    expect(page.get_by_alt_text("The present logo")).to_have_js_property("naturalWidth", 300)

    expect(page.get_by_role("checkbox", name="Mission phase")).to_have_count(0)
    page.get_by_role("radio", name="MIL-STD-1629A").check()
    page.get_by_role("checkbox", name="Mission phase").uncheck()
    page.get_by_label("Down to rank").fill("2")
    page.get_by_label("Paper").select_option("a3")
    with page.expect_download() as download:
        page.get_by_role("button", name="Make the PDF").click()
    pdf = PdfReader(download.value.path())
    text = " ".join(" ".join(each.extract_text() for each in pdf.pages).split())
    assert "shows 2 of 8 rows" in text
    assert "Columns left out Mission phase" in text
    assert (round(pdf.pages[0].mediabox.width), len(pdf.pages[0].images)) == (1191, 1)
