import re

from playwright.sync_api import expect

from tests.support.grid import Grid

REFUSED = re.compile("refused")


def test_a_whole_row_is_entered_by_keyboard_alone(page_of, shared_server):
    grid = Grid.create(page_of("grid-owner"), shared_server, rows=[], custom_columns=["Owner"])
    expect(grid.page.get_by_text("No failure modes yet")).to_be_visible()
    for text in ["Pump > Seal", "1.1", "Holds oil", "Leaks", "Fire", "Wear", "", "", "Replace", "Shift A", "9", "2,5"]:
        grid.page.keyboard.type(text)
        grid.press("Tab")
    grid.page.keyboard.type("4\nse")
    grid.says("Editing")
    expect(grid.cell(1, "traditional")).to_have_text("90#1")
    expect(grid.cell(1, "flag")).to_have_text("S!")
    grid.press("a", "ArrowDown", "Enter")
    grid.says("Saved")
    expect(grid.cell(2, "component")).to_have_text("Pump › Seal")
    assert grid.stored("custom") == [{"Owner": "Shift A"}, {}]
    assert grid.stored("recommended_action") == ["Replace", ""]


def test_a_rating_updates_the_scores_and_the_other_rows_ranks(grid):
    expect(grid.cell(3, "strategy")).to_have_text("Unrated")
    expect(grid.cell(2, "traditional")).to_have_text("160#1")
    grid.type(1, "detection", "10\n")
    expect(grid.cell(1, "traditional")).to_have_text("280#1")
    expect(grid.cell(2, "traditional")).to_have_text("160#2")
    expect(grid.cell(2, "strategy").get_by_role("img")).to_have_accessible_name(re.compile("Cloud-weight RPN is more"))
    expect(grid.cell(2, "flag")).to_be_in_viewport(ratio=1)


def test_a_refused_rating_stays_marked_and_unscored_until_corrected(grid):
    grid.type(1, "severity", "high\n")
    grid.says("Not saved")
    grid.page.once("dialog", lambda dialog: dialog.accept())
    grid.open()
    expect(grid.cell(1, "severity")).to_have_text("high")
    expect(grid.cell(1, "severity")).to_have_class(REFUSED)
    expect(grid.cell(1, "traditional")).to_have_text("")
    expect(grid.page.locator("#problems")).to_contain_text(
        'Row 1, Severity: "high" is not a rating: give a number from'
    )
    grid.type(1, "severity", "5\n")
    grid.says("Saved")
    expect(grid.cell(1, "traditional")).to_have_text("60#2")


def test_excel_s_keys_edit_cancel_and_clear(grid):
    grid.cell(1, "failure_mode").click()
    grid.press("F2", "Alt+Enter", "x", "Enter", "y", "Escape", "ArrowDown", "Delete")
    grid.cell(2, "failure_mode").dblclick()
    grid.press("ArrowLeft", "!", "Enter")
    grid.says("Saved")
    assert grid.stored("failure_mode") == ["Seal leaks\nx", "Bearing seize!s", ""]
    grid.press("Escape", "Tab")
    expect(grid.page.locator("#open-row")).to_be_focused()


def test_chinese_and_japanese_input_methods_compose_in_a_cell(grid):
    keyboard = grid.page.context.new_cdp_session(grid.page)

    def compose(*texts):
        for text in texts:
            keyboard.send(
                "Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": "Process", "windowsVirtualKeyCode": 229}
            )
            keyboard.send(
                "Input.imeSetComposition", {"text": text, "selectionStart": len(text), "selectionEnd": len(text)}
            )

    grid.cell(1, "failure_mode").click()
    compose("l", "lou you")
    keyboard.send("Input.insertText", {"text": "漏油"})
    grid.press("Enter")
    compose("や", "やきつき", "焼き付き")
    # Neither someone else's edit nor the keys that choose a candidate may end the composition.
    grid.api("PATCH", f"failure-modes/{grid.stored('id')[2]}/", {"effects": "Rust"})
    expect(grid.cell(3, "effects")).to_have_text("Rust")
    for key in ("ArrowDown", "Enter"):
        keyboard.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": key, "windowsVirtualKeyCode": 229})
    keyboard.send("Input.insertText", {"text": "焼付き"})
    grid.press("Enter")
    grid.cell(3, "severity").click()
    compose("９")
    keyboard.send("Input.insertText", {"text": "９"})
    grid.press("Enter")
    grid.says("Saved")
    assert (grid.stored("failure_mode"), grid.stored("severity")[2]) == (["漏油", "焼付き", "Paint fades"], 9)


def test_a_paste_from_excel_adds_rows_copies_back_and_is_undone_in_one_step(grid):
    cells = '"Two\nlines"\t"Hot" oil\r\n"Cold"\t"A ""b""\tc"\r\n'
    grid.paste(3, "failure_mode", cells)
    expect(grid.cell(4, "link")).to_have_text("Open")
    assert grid.stored("failure_mode")[2:] == ["Two\nlines", '"Cold"']
    assert grid.stored("effects")[2:] == ['"Hot" oil', 'A "b"\tc']
    grid.press("Control+c")
    copied = grid.page.evaluate("navigator.clipboard.readText()")
    assert copied == '"Two\nlines"\t"""Hot"" oil"\r\n"""Cold"""\t"A ""b""\tc"\r\n'
    grid.press("Control+z")
    grid.says("Saved")
    assert grid.stored("failure_mode")[2:] == ["Paint fades"]
    grid.press("Control+y")
    grid.says("Saved")
    assert grid.stored("effects")[2:] == ['"Hot" oil', 'A "b"\tc']


def test_a_paste_with_a_bad_cell_names_it_and_stores_the_rest(grid):
    grid.paste(1, "severity", "2\t3\n11\t6\n")
    expect(grid.page.locator("#problems")).to_contain_text("Row 2, Severity: 11 is not a rating")
    assert (grid.stored("severity"), grid.stored("occurrence")) == ([2, 8, None], [3, 6, None])


def test_rows_are_inserted_and_deleted(grid):
    grid.cell(2, "failure_mode").click()
    grid.click("Rows")
    grid.click("Insert above Ctrl+Enter")
    grid.page.keyboard.type("Shaft bends\n")
    grid.press("Shift+ArrowDown", "Control+Delete")
    grid.says("Saved")
    assert grid.stored("failure_mode") == ["Seal leaks", "Shaft bends"]


def test_edits_reach_the_right_row_when_sorted_or_filtered(grid):
    grid.page.locator(".slick-header-column", has_text=re.compile("^RPN$")).click()
    expect(grid.cell(1, "failure_mode")).to_have_text("Bearing seizes")
    grid.type(1, "severity", "1\n")
    grid.page.fill("#filter", "PAINT")
    expect(grid.page.locator("#row-count")).to_have_text("1 of 3 rows")
    grid.type(1, "severity", "2\n")
    grid.says("Saved")
    assert grid.stored("severity") == [7, 1, 2]


def test_markup_stays_text_and_there_is_no_detection_column_without_detection(page_of, shared_server):
    markup = "<b>=1+1</b>"
    settings = {"uses_detection": False, "strategy_names": {"corrective": markup}}
    rows = [{"failure_mode": markup, "severity": 1, "occurrence": 1}]
    grid = Grid.create(page_of("grid-owner"), shared_server, rows, custom_columns=[markup], settings=settings)
    expect(grid.page.locator("#grid").get_by_text(markup)).to_have_count(3)
    expect(grid.cell(1, "detection")).to_have_count(0)


def test_a_viewer_reads_and_cannot_edit(grid, page_of):
    viewer = grid.share(page_of("grid-guest"), "grid-guest", "viewer")
    viewer.type(1, "failure_mode", "x\n")
    viewer.press("Delete")
    viewer.paste(1, "failure_mode", "y")
    viewer.says("Read-only")
    expect(viewer.page.locator("#cell-text")).to_have_text("Seal leaks")
    expect(viewer.page.locator(".slick-row")).to_have_count(3)
