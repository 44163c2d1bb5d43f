from playwright.sync_api import expect


def test_a_team_freezes_goes_back_and_compares(grid):
    page, sheet = grid.page, f"{grid.url}/worksheets/{grid.worksheet}"
    page.on("dialog", lambda dialog: dialog.accept())
    first, second, _ = grid.stored("id")
    page.get_by_role("link", name="Revisions").click()
    page.get_by_label("Name").fill("Design review")
    grid.click("Freeze a revision")
    grid.click("Approve this revision")
    expect(page.get_by_text("Approved by grid-owner on")).to_be_visible()

    grid.api("PATCH", f"failure-modes/{first}/", {"severity": 10, "cause": "Dry running"})
    grid.api("DELETE", f"failure-modes/{second}/")
    page.get_by_role("link", name="Compare with now").click()
    expect(page.get_by_text("Severity: 7 → 10")).to_be_visible()
    expect(page.get_by_role("link", name="Removed: 1")).to_be_visible()

    grid.open().cell(1, "severity").click()
    page.get_by_role("link", name="Cell history").click()
    grid.click("Restore this value")
    expect(page.get_by_role("status")).to_contain_text("Severity has its earlier value again")

    page.goto(f"{sheet}/history/")
    page.get_by_role("link", name="Deleted rows").click()
    page.get_by_role("checkbox").check()
    grid.click("Bring back the ticked rows")
    expect(page.get_by_role("heading", name="No deleted rows")).to_be_visible()
    assert grid.stored("severity") == [7, 8, None]
