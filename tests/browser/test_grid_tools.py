import random
import re

from playwright.sync_api import expect

from tests.support.grid import Grid


def header(grid, name):
    return grid.page.locator(".slick-header-column", has_text=re.compile(f"^{name}$"))


def shows(grid, column, texts):
    """The column's texts from the top, with the blank row's."""
    for row, text in enumerate([*texts, ""], 1):
        expect(grid.cell(row, column)).to_have_text(text)
    expect(grid.page.locator(".slick-row")).to_have_count(len(texts) + 1)


def test_rows_are_filled_duplicated_moved_and_brought_back(grid):
    grid.cell(1, "severity").click()
    grid.press("Shift+ArrowDown", "Control+d")
    grid.cell(1, "failure_mode").click()
    grid.press("Control+Shift+Enter", "Alt+Shift+ArrowDown", "Alt+Shift+ArrowDown")
    grid.says("Saved")
    assert grid.stored("failure_mode") == ["Seal leaks", "Bearing seizes", "Paint fades", "Seal leaks"]
    assert grid.stored("severity") == [7, 7, None, 7]
    ids = grid.stored("id")
    grid.cell(4, "failure_mode").click(button="right")
    grid.click("Move to row…")
    grid.page.keyboard.type("1\n")
    expect(grid.page.locator("#cell-editor")).to_be_focused()
    grid.press("Shift+ArrowDown", "Control+Delete")
    grid.says("Saved")
    assert grid.stored("id") == ids[1:3]
    grid.press("Control+z", "Control+z")
    grid.says("Saved")
    assert grid.stored("id") == ids


def test_random_work_that_is_undone_ends_at_the_start_and_redone_at_the_end(grid):
    def worksheet():
        grid.says("Saved")
        return [grid.stored(field) for field in ("id", "failure_mode")]

    pick, start = random.Random(3).choice, worksheet()
    grid.cell(2, "failure_mode").click()
    work = ["x Enter", "y Enter", "Control+Enter", "Control+Shift+Enter", "Control+Delete", "Control+d", "Delete"]
    for _ in range(24):
        grid.press(pick(["ArrowUp", "ArrowUp", "ArrowDown", "Shift+ArrowUp"]))
        grid.press(*pick([*work, "Alt+Shift+ArrowUp", "Alt+Shift+ArrowDown"]).split())
    end = worksheet()
    assert end != start
    for key, expected in ("Control+z", start), ("Control+y", end):
        grid.press(*[key] * 24)
        assert worksheet() == expected


def test_replacing_is_one_step_and_spares_the_ratings(grid):
    grid.type(1, "effects", "7 leaks (a.b)\n")
    grid.press("Control+f")
    grid.page.keyboard.type("LEAKS\n\n")
    expect(grid.page.locator("#find-outcome")).to_have_text("2 of 2 cells")
    for found, replacement in ("7", "8"), ("(a.b)", "$&"), ("leaks", "weeps"):
        grid.page.fill("#find-text", found)
        grid.page.fill("#replace-text", replacement)
        grid.click("Replace all")
    grid.says("Saved")
    assert [grid.stored(field)[0] for field in ("failure_mode", "effects", "severity")] == [
        "Seal weeps",
        "8 weeps $&",
        7,
    ]
    grid.press("Escape", "Control+z")
    expect(grid.cell(1, "failure_mode")).to_have_text("Seal leaks")
    expect(grid.cell(1, "effects")).to_have_text("8 leaks $&")


def test_columns_filter_together_and_a_link_narrows_the_rows(grid):
    grid.cell(1, "failure_mode").click()
    grid.press("Alt+ArrowDown")
    grid.page.get_by_role("checkbox", name="Bearing seizes").uncheck()
    grid.press("Escape")
    shows(grid, "failure_mode", ["Seal leaks", "Paint fades"])
    header(grid, "RPN").click(button="right")
    grid.page.get_by_label("From").press_sequentially("83,5")
    grid.press("Escape")
    shows(grid, "failure_mode", ["Seal leaks"])
    grid.click("Clear filters")
    expect(grid.page.locator("#row-count")).to_have_text("3 rows")
    grid.page.goto(f"{grid.page.url}?only=unrated")
    shows(grid, "failure_mode", ["Paint fades"])


def test_columns_and_wrapping_are_remembered_in_another_browser(grid, page_of):
    header(grid, "Failure mode").drag_to(header(grid, "Component"))
    for name, action in ("Reference", "Hide"), ("Failure mode", "Freeze up to here"):
        header(grid, name).locator(".column-opener").click()
        grid.click(action)
    edge = header(grid, "Failure mode").locator(".slick-resizable-handle").bounding_box()
    grid.page.mouse.move(edge["x"] + 2, edge["y"] + 5)
    grid.page.mouse.down()
    grid.page.mouse.move(edge["x"] + 62, edge["y"] + 5, steps=3)
    grid.page.mouse.up()
    grid.click("View")
    with grid.page.expect_response(lambda reply: '"lines":4' in (reply.request.post_data or "")):
        grid.page.get_by_label("Wrap text to").select_option("4")
    again = Grid(page_of("grid-owner"), grid.url, grid.worksheet).open()
    expect(header(again, "Reference")).to_have_count(0)
    again.press(*["ArrowRight"] * 7)
    expect(again.cell(1, "recommended_action")).to_be_in_viewport()
    box = again.cell(1, "failure_mode").bounding_box()
    assert header(again, "Failure mode").bounding_box()["x"] == 50
    assert (box["x"], box["width"], box["height"]) == (50, 230, 70)


def test_a_custom_column_is_added_and_renamed(grid):
    grid.click("Columns")
    grid.click("Add a column…")
    grid.page.keyboard.type("Owner\n")
    expect(grid.page.locator("#cell-editor")).to_be_focused()
    grid.page.keyboard.type("Shift A\n")
    grid.press("Alt+ArrowDown")
    grid.click("Rename…")
    grid.page.keyboard.type("Crew\n")
    expect(grid.cell(1, "custom:Crew")).to_have_text("Shift A")
    assert grid.stored("custom")[0] == {"Crew": "Shift A"}


def test_groups_gather_rows_and_a_folded_one_shows_its_riskiest(grid):
    grid.paste(1, "component", "Pump\nFan\nPump\n")
    grid.paste(3, "severity", "9\t9\t9\n")
    grid.says("Saved")
    grid.click("View")
    grid.page.get_by_label("Group by component and mode").check()
    grid.press("Escape")
    shows(grid, "failure_mode", ["▾Seal leaks", "▾Paint fades", "▾Bearing seizes"])
    grid.cell(1, "component").locator(".fold").click()
    shows(grid, "failure_mode", ["Paint fades", "▾Bearing seizes"])
    expect(grid.cell(1, "component")).to_have_text("▸ 2 rowsPump")
    grid.press("Alt+ArrowUp")
    expect(grid.page.locator(".slick-row")).to_have_count(4)


def test_a_text_of_another_worksheet_is_suggested(grid):
    other = grid.api("POST", "worksheets/", {"project": grid.project, "name": "Fans"})["id"]
    grid.api("POST", "failure-modes/", {"worksheet": other, "failure_mode": "Seal hardens"})
    grid.type(3, "failure_mode", "sea")
    expect(grid.page.locator("#suggestions li")).to_have_text(["Seal leaks", "Seal hardens"])
    grid.press("ArrowDown", "ArrowDown", "Enter")
    grid.says("Saved")
    assert grid.stored("failure_mode")[2] == "Seal hardens"


def test_a_score_explains_itself_over_the_grid(grid):
    grid.cell(1, "traditional").click()
    grid.press("Enter")
    expect(grid.page.get_by_role("dialog")).to_contain_text("7 × 4 × 3 = 84")
    grid.press("Escape")
    expect(grid.page.locator("#cell-editor")).to_be_focused()


def test_criticality_and_actions_appear_when_wanted_or_used(grid):
    expect(header(grid, "(Cm|Actions|Mission phase)")).to_have_count(0)
    grid.click("Columns")
    grid.page.get_by_role("checkbox", name="Texts").uncheck()
    for name in ("Failure rate", "Mode ratio", "Effect probability", "Operating time"):
        grid.page.get_by_role("checkbox", name=name).check()
    grid.press("Escape")
    grid.paste(1, "failure_rate", "7.2e-6\t0.3\t0.5\t1\n")
    expect(grid.cell(1, "cm")).to_have_text("1.08e-06")
    row = grid.stored("id")[0]
    grid.api("POST", "actions/", {"failure_mode": row, "description": "Fit a guard", "occurrence": 2})
    expect(header(grid, "Actions")).to_have_count(1)
    grid.press(*["ArrowRight"] * 8)
    expect(grid.cell(1, "after:traditional")).to_have_text("42")
    grid.press("Enter")
    grid.page.wait_for_url(f"**/failure-modes/{row}/")
