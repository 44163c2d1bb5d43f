from playwright.sync_api import expect


def test_an_action_is_added_scored_found_under_my_actions_and_commented_on(grid):
    page = grid.page
    values = {
        "worksheet": grid.worksheet,
        "failure_mode": "Shaft cracks",
        "severity": 7,
        "occurrence": 8,
        "detection": 5,
    }
    page.goto(f"{grid.url}/failure-modes/{grid.api('POST', 'failure-modes/', values)['id']}/")
    page.get_by_label("Add a comment").fill("Seen twice")
    page.get_by_role("button", name="Comment", exact=True).click()
    expect(page.locator(".comment")).to_contain_text("grid-owner")
    page.get_by_role("link", name="Add an action").click()
    entries = {"What is to be done": "Align it", "Owner": "grid-owner", "Due": "2020-01-31"}
    for label, text in (entries | {"Occurrence after action": "6", "Detection after action": "4"}).items():
        page.get_by_label(label).fill(text)
    grid.click("Add action")
    expect(page.locator("#row-actions tbody tr")).to_contain_text(["280", "168"])
    page.get_by_role("link", name="My actions").click()
    expect(page.get_by_role("row", name="Align it")).to_contain_text("280 → 168")
    page.get_by_role("button", name="Mark done Align it").click()
    expect(page.get_by_role("row", name="Align it")).to_contain_text("Done")


def test_a_bar_of_the_dashboard_opens_its_rows(grid):
    page = grid.page
    page.goto(f"{grid.url}/projects/{grid.project}/dashboard/")
    unrated = page.locator(".chart-plot").first.locator(".bars .point path").last
    unrated.click(force=True)
    page.wait_for_url("**/?only=unrated")
    expect(page.get_by_text("Paint fades").first).to_be_visible()
    expect(page.get_by_text("Seal leaks")).to_have_count(0)
