from playwright.sync_api import expect


def test_a_register_is_refused_at_its_cell_then_previewed_and_applied(page_of, shared_server):
    page = page_of("registrar")
    page.goto(shared_server.url)
    page.get_by_label("Name").fill("Station")
    page.get_by_role("button", name="Create project").click()
    page.get_by_role("link", name="Components").click()
    page.get_by_role("link", name="Upload an asset register").click()

    def preview(rows):
        content = b"Tag,Name,Parent,Site\n" + rows
        page.set_input_files("[name=file]", {"name": "assets.csv", "mimeType": "text/csv", "buffer": content})
        page.get_by_role("button", name="Preview").click()

    preview(b"S,Seal,P\n")
    expect(page.get_by_role("alert")).to_contain_text("Cell C2")
    preview(b"S,Seal,P\nP,<b>Pump</b>,\n")
    expect(page.get_by_text("2 to create, 0 to update")).to_be_visible()
    page.get_by_role("button", name="Apply the register").click()
    expect(page.get_by_text("2 created, 0 updated, 0 unchanged")).to_be_visible()
    expect(page.locator(".outline li li")).to_contain_text("Seal")
    expect(page.get_by_role("link", name="<b>Pump</b>")).to_be_visible()
