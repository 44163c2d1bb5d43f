from playwright.sync_api import expect

from tests.worksheets.importing.support import edited

WORDED = """Pompes
Organe;Mode de défaillance;Gravité;Fréquence;Repérage;Criticité
Joint;Fuite;Forte;4;3;96
Palier;Grippage;Faible;5;4;41
""".encode("cp1252")


def new_project(page_of, server):
    page = page_of("importer")
    page.goto(server.url)
    page.get_by_label("Name").fill("Station")
    page.get_by_role("button", name="Create project").click()
    return page


def choose_file(page, content):
    page.get_by_role("link", name="Import a spreadsheet").click()
    page.set_input_files("[name=file]", {"name": "pompes.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_role("button", name="Preview").click()


def test_a_preview_asks_is_put_right_and_an_edited_export_updates_and_is_undone(page_of, shared_server):
    page = new_project(page_of, shared_server)
    choose_file(page, WORDED)
    expect(page.get_by_role("alert")).to_contain_text('Cell C3: "Forte" is not a rating')
    page.get_by_label("Forte").fill("8")
    page.get_by_label("Faible").press_sequentially("2,5")
    page.get_by_label("Meaning of column E").select_option("Detection")
    page.get_by_role("button", name="Refresh the preview").click()
    expect(page.get_by_role("region", name="Warnings")).to_contain_text("Cell F4")
    page.get_by_role("button", name="Import", exact=True).click()
    worksheet = page.get_by_role("link", name="Open the worksheet").get_attribute("href")

    export = page.request.get(f"{shared_server.url}/api/v1{worksheet}export/?type=csv").body()
    assert b",2.5,5,4," in export
    page.get_by_role("link", name="Worksheets").click()
    choose_file(page, edited(export, lambda rows: rows[0].update({"Severity (1-10)": "9"})))
    expect(page.get_by_role("region", name="What will change").locator("tbody td")).to_have_text(
        ["2", "Severity", "8", "9"]
    )
    page.get_by_role("button", name="Update the worksheet").click()
    expect(page.get_by_text("Rows changed: 1.")).to_be_visible()
    page.get_by_role("button", name="Undo this import").click()
    expect(page.get_by_role("status")).to_contain_text("undone")


def test_a_worker_previews_and_imports_a_large_file(page_of, shared_server):
    page = new_project(page_of, shared_server)
    choose_file(page, b"Failure mode,Cause,S,O,D\n" + (b"Leaks," + b"wear " * 5000 + b",7,2,3\n") * 50)
    page.get_by_role("button", name="Import", exact=True).click(timeout=60_000)
    expect(page.get_by_role("heading", name="Imported 50 failure modes")).to_be_visible(timeout=60_000)
    assert "/import-jobs/" in page.url
