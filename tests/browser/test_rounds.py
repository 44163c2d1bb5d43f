from playwright.sync_api import expect

from tests.support.grid import Grid


def rate(page, *ratings):
    page.get_by_label("Row 1, severity rating").click()
    page.keyboard.type("".join(f"{rating}\n" for rating in ratings))
    expect(page.locator("#save-status")).to_have_text("Saved")


def test_a_blind_round_from_opening_to_agreement(grid, page_of):
    owner, expert = grid.page, page_of("round-expert")
    grid.share(expert, "round-expert", "viewer")
    owner.get_by_role("link", name="Experts", exact=True).click()
    owner.get_by_role("link", name="Open a round").click()
    owner.get_by_label("Expert round-expert takes part").check()
    owner.get_by_label("Weight of expert round-expert").fill("3")
    owner.get_by_label("Name of expert 3").fill("Supplier")
    grid.click("Open the round")
    expect(owner.get_by_text("Finished: 0 of 2")).to_be_visible()

    expert.goto(grid.url)
    expert.get_by_role("link", name="Rate as round-expert").click()
    expert.get_by_label("Severity against occurrence").select_option(label="Severity is strongly more important")
    rate(expert, 7, 4, 3, 8, 5, 4, "9.5", 2, 2)
    expert.get_by_role("button", name="I have finished").click()
    expect(expert.get_by_text("has finished, with 3 of 3 rows rated")).to_be_visible()

    owner.reload()
    expect(owner.get_by_role("row", name="round-expert")).to_contain_text("Finished")
    owner.get_by_role("link", name="Enter ratings as Supplier").click()
    rate(owner, 7, 4, 3, 8, 6, 4, "1.5", 2, 2)
    expect(owner.locator("main")).not_to_contain_text("9.5")
    watching = Grid(expert, grid.url, grid.worksheet).open()
    expect(watching.cell(3, "severity")).to_have_text("")
    grid.click("I have finished")
    owner.once("dialog", lambda dialog: dialog.accept())
    grid.click("Close the round")

    expect(owner.locator("#ratings tbody th strong")).to_have_text(["Paint fades", "Bearing seizes", "Seal leaks"])
    expect(watching.open().cell(3, "severity")).to_have_text("7.5pooled")
    owner.get_by_label("Row 3, agreed severity rating").fill("6")
    grid.click("Save agreed ratings")
    expect(owner.get_by_role("link", name="Disputed, not agreed (0)")).to_be_visible()
    assert grid.stored("severity") == [7, 8, 6]


def test_nothing_typed_on_a_ballot_is_lost(grid, browser_errors):
    browser_errors.allow("ERR_FAILED|status of 400")
    page = grid.page
    opened = grid.api(
        "POST", "rounds/", {"worksheet": grid.worksheet, "name": "First", "experts": [{"name": "Design"}]}
    )
    seat, status = opened["experts"][0]["id"], page.locator("#save-status")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{grid.url}/seats/{seat}/")
    page.route("**/entries/", lambda route: route.abort())
    page.get_by_label("Row 1, severity rating").click()
    grid.press("8", "Tab")
    page.keyboard.type("0,5\n11\n")
    expect(status).to_contain_text("2 changes not saved. The server is out of reach")
    page.reload()
    expect(page.get_by_label("Row 1, severity confidence")).to_have_value("0,5")
    page.unroute("**/entries/")
    expect(page.get_by_text("11 is not a rating")).to_be_visible()
    grid.click("I have finished")
    expect(page.get_by_label("Row 1, occurrence rating")).to_be_focused()
    ballot = grid.api("GET", f"seats/{seat}/ballot/")
    assert [(each["rating"], each["confidence"]) for each in ballot["ratings"]] == [(8, 0.5)]
    assert not ballot["finished"]

    grid.api("POST", f"rounds/{opened['id']}/close/", {})
    page.get_by_label("Row 1, occurrence rating").fill("6")
    page.keyboard.press("Enter")
    expect(status).to_contain_text("is closed")
    page.reload()
    expect(page.locator("#unsaved")).to_contain_text("Row 1, occurrence: 6")
