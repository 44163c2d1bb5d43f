from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.grid import Grid, choose, create_first_account
from tests.support.server import PASSWORD


@pytest.fixture
def colleague(grid, page_of):
    return grid.share(page_of("grid-guest"), "grid-guest", "editor")


def test_edits_to_different_cells_of_a_row_both_stay(grid, colleague):
    colleague.type(1, "occurrence", "2")
    grid.type(1, "severity", "9\n")
    grid.says("Saved")
    colleague.press("Enter")
    expect(colleague.cell(1, "traditional")).to_have_text("54#2")
    expect(colleague.cell(1, "severity")).to_have_text("9")


@pytest.mark.parametrize(("choice", "kept"), [("Keep mine", 2), ("Keep theirs", 9)])
def test_the_later_writer_of_a_cell_sees_both_values_and_chooses(grid, colleague, choice, kept):
    colleague.type(1, "severity", "2")
    grid.type(1, "severity", "9\n")
    grid.says("Saved")
    colleague.press("Enter")
    expect(colleague.page.locator("#problems")).to_contain_text("Theirs: 9 Yours: 2")
    colleague.click(choice)
    colleague.says("Saved")
    expect(colleague.cell(1, "severity")).to_have_text(str(kept))
    assert grid.stored("severity")[0] == kept


def test_an_edit_to_a_row_that_was_deleted_can_be_put_in_a_new_row(grid):
    grid.type(1, "failure_mode", "Seal bursts")
    grid.api("DELETE", f"failure-modes/{grid.stored('id')[0]}/")
    grid.press("Enter")
    grid.click("Put in a new row")
    grid.says("Saved")
    assert grid.stored("failure_mode") == ["Bearing seizes", "Paint fades", "Seal bursts"]


def test_a_creation_whose_reply_is_lost_is_not_repeated(grid, browser_errors):
    browser_errors.allow("ERR_FAILED")
    grid.page.route("**/grid/*", lambda route: (route.fetch(), route.abort()), times=1)
    grid.type(4, "failure_mode", "Shaft bends\n")
    grid.says("Not saved")
    grid.says("Saved")
    assert grid.stored("failure_mode")[3:] == ["Shaft bends"]


def test_queued_edits_of_one_cell_outlive_a_reload_and_arrive_in_order(grid, browser_errors):
    browser_errors.allow("ERR_FAILED")
    grid.page.route("**/grid/*", lambda route: route.abort() if route.request.method == "POST" else route.continue_())
    for text in ("2,50\n", "11\n", "6"):
        grid.type(1, "severity", text)
    warnings = []
    grid.page.once("dialog", lambda dialog: (warnings.append(dialog.type), dialog.accept()))
    grid.open().says("Not saved")
    expect(grid.cell(1, "severity")).to_have_text("6")
    grid.page.unroute("**/grid/*")
    grid.says("Saved")
    assert (warnings, grid.stored("severity")[0]) == (["beforeunload"], 6)


def test_edits_wait_for_a_new_sign_in(grid, browser_errors):
    browser_errors.allow("status of 401")
    grid.page.context.clear_cookies(name="sessionid")
    grid.type(1, "severity", "2\n")
    with grid.page.expect_popup() as opened:
        grid.page.get_by_role("link", name="Sign in in a new tab").click()
    opened.value.fill("[name=username]", "grid-owner")
    opened.value.fill("[name=password]", PASSWORD)
    opened.value.press("[name=password]", "Enter")
    grid.says("Saved")
    assert grid.stored("severity")[0] == 2


def test_a_download_includes_the_open_cell_and_warns_of_a_refused_one(grid):
    grid.type(1, "failure_mode", "Seal bursts")
    with grid.page.expect_download() as download:
        choose(grid.page, "Download", "CSV")
    assert "Seal bursts" in Path(download.value.path()).read_text(encoding="utf-8")
    grid.type(1, "severity", "11")
    questions = []
    grid.page.once("dialog", lambda dialog: (questions.append(dialog.message), dialog.dismiss()))
    with grid.page.expect_event("dialog"):
        choose(grid.page, "Download", "CSV")
    assert "not saved" in questions[0]


def test_a_saved_edit_survives_a_killed_server_and_a_later_one_is_sent_on_its_return(page, server, browser_errors):
    browser_errors.allow("ERR_CONNECTION")
    create_first_account(page, server, "owner")
    grid = Grid.create(page, server)
    grid.type(1, "severity", "9\n")
    grid.says("Saved")
    server.kill()
    grid.type(2, "severity", "3\n")
    grid.says("Not saved")
    expect(grid.cell(2, "traditional")).to_have_text("")
    server.start()
    grid.says("Saved")
    assert grid.stored("severity") == [9, 3, None]


def test_others_edits_arrive_unasked_and_leave_my_place_and_my_typing_alone(grid, colleague):
    colleague.type(2, "effects", "Pump st")
    grid.type(1, "detection", "10\n")
    grid.cell(1, "failure_mode").click()
    grid.press("Control+Enter")
    grid.api("PATCH", f"worksheets/{grid.worksheet}/", {"custom_columns": ["Owner"]})
    expect(colleague.page.locator(".slick-header-column", has_text="Owner")).to_have_count(1)
    expect(colleague.cell(2, "traditional")).to_have_text("280#1")
    expect(colleague.cell(3, "traditional")).to_have_text("160#2")
    colleague.page.keyboard.type("ops\n")
    expect(grid.cell(3, "effects")).to_have_text("Pump stops")


def test_rows_that_come_above_the_screen_do_not_shift_it(page_of, shared_server):
    grid = Grid.create(page_of("grid-owner"), shared_server, [{"failure_mode": f"Mode {n}"} for n in range(60)])
    grid.press("PageDown", "PageDown")
    before = grid.page.locator(".slick-cell.current").bounding_box()
    grid.api("POST", "failure-modes/", [{"worksheet": grid.worksheet, "failure_mode": "", "position": 0}] * 3)
    expect(grid.page.locator("#row-count")).to_have_text("63 rows")
    assert grid.page.locator(".slick-cell.current").bounding_box() == before


def test_a_change_of_scale_ends_undo_and_holds_back_a_rating_typed_for_the_old_one(page_of, shared_server):
    grid = Grid.create(page_of("grid-owner"), shared_server, [{"failure_mode": "Leaks"}])
    grid.type(1, "effects", "Fire\n")
    grid.says("Saved")
    grid.type(1, "severity", "4")
    grid.api("PATCH", f"worksheets/{grid.worksheet}/", {"settings": {"scale": {"maximum": 5, "steps": []}}})
    expect(grid.page.locator("#undo")).to_be_disabled()
    grid.press("Enter")
    expect(grid.page.locator("#problems")).to_contain_text("Rate this again on the new scale")
