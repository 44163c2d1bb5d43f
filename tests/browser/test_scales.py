from playwright.sync_api import expect

from tests.support.grid import Grid


def test_a_scale_is_copied_chosen_after_a_preview_and_rated_on(page_of, shared_server):
    grid = Grid.create(page_of("grid-owner"), shared_server)
    page = grid.page
    page.goto(f"{grid.url}/projects/{grid.project}/scales/")
    page.get_by_role("link", name="Copy and edit Five-point").click()
    page.get_by_label("Name", exact=True).fill("Site")
    page.get_by_role("button", name="Add a step to severity").click()
    for text in ("4.5", "", "Grave", "Weeks of <outage>"):
        page.keyboard.type(text)
        grid.press("Tab")
    grid.click("Save scale")
    expect(page.get_by_role("link", name="Site", exact=True)).to_be_visible()

    page.goto(f"{grid.url}/worksheets/{grid.worksheet}/scale/")
    page.select_option("[name=choice]", label="Site (1 to 5)")
    page.select_option("[name=conversion]", "nearest")
    grid.click("Show what will happen")
    expect(page.locator("#preview")).to_contain_text("84 → 16")
    assert grid.stored("severity") == [7, 8, None]
    grid.click("Make this change")
    expect(page.get_by_role("heading", name="In use: Site")).to_be_visible()

    grid.open().cell(1, "severity").click()
    grid.press("Enter")
    expect(page.get_by_role("option", name="4.5 Grave")).to_contain_text("Weeks of <outage>")
    grid.press("ArrowDown", "Enter", "2", "ArrowDown", "c", "a", "t", "ArrowDown", "Enter")
    grid.says("Saved")
    assert grid.stored("severity") == [4.5, 2, 5]

    page.goto(f"{grid.url}/failure-modes/{grid.stored('id')[0]}/")
    page.get_by_label("Name of a new expert").fill("Operations")
    grid.press("Tab", "ArrowDown", "ArrowDown", "ArrowDown")
    grid.press("Enter")
    expect(page.locator("#step-note")).to_contain_text("Minor: Service goes on")
    grid.click("Save ratings")
    expect(page.get_by_label("Operations, severity rating")).to_have_value("2")


def test_the_grid_holds_back_a_rating_that_was_meant_for_the_scale_before(page_of, shared_server):
    grid = Grid.create(page_of("grid-owner"), shared_server, rows=[{"failure_mode": "Paint fades"}])

    def change_scale_first(route):
        grid.api("PATCH", f"worksheets/{grid.worksheet}/", {"settings": {"scale": {"maximum": 5}}})
        route.continue_()

    grid.page.route(
        "**/*", lambda route: change_scale_first(route) if route.request.method == "POST" else route.continue_()
    )
    grid.type(1, "severity", "5\n")
    expect(grid.page.locator("#problems")).to_contain_text("The scale has changed to 1 to 5")
    assert grid.stored("severity") == [None]
