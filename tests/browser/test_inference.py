from playwright.sync_api import expect

from tests.support.grid import choose
from tests.support.study import Editor

PASTE = """(box, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def describe(editor, place, name, high):
    card = editor.at(*place)
    card.get_by_label("Lowest").fill("0")
    card.get_by_label("Highest").fill(high)
    card.get_by_role("button", name="Spread the words evenly").click()
    editor.enter("Name", name)


def upload(page, text):
    page.get_by_label("Add from a CSV").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": text})


def test_a_rule_system_is_designed_checked_and_run(shared_server, page_of):
    page = page_of("grid-owner")
    page.goto(shared_server.url)
    page.get_by_text("More examples").click()
    page.get_by_role("button", name="Open the oil insulation example").click()
    page.get_by_role("link", name="Example: oil insulation").click()
    page.get_by_label("Study name").fill("Heat")
    page.get_by_label("Inference system").check()
    page.get_by_role("button", name="Create study").click()
    editor = Editor(page, page.url)
    describe(editor, ("inputs", "input 1"), "heat", "100")
    expect(page.locator("study-chart .plot-container")).to_have_count(1)
    editor.step("Output")
    describe(editor, ("output",), "danger", "12")

    editor.step("Rules")
    for index, word in enumerate(("low", "high")):
        editor.click("Add a rule")
        editor.at("rules", index, "if", "heat").select_option(word)
        editor.at("rules", index, "then").select_option(word)
    expect(page.get_by_label("Read back")).to_contain_text("If heat is “high”, danger is “high”.")
    editor.step("Checks")
    expect(page.get_by_label("Gaps")).to_contain_text('No rule fires when "heat" is 50.')

    editor.step("Rule viewer")
    expect(page.locator("#inferred")).to_have_text("danger: No rule fires")
    page.get_by_role("slider").press("End")
    expect(page.locator("#inferred")).to_have_text("danger: 10")  # The centre of the triangle 6, 12, 12.
    expect(page.locator("#firings .answer")).to_have_text(["0.000", "1.000"])
    expect(page.locator("study-chart .plot-container")).to_have_count(2)
    editor.enter("heat", "101")
    expect(page.locator("#inferred")).to_contain_text("101 is outside the range")

    editor.step("Measurements")
    page.get_by_label("Paste measurements").evaluate(PASTE, "Name\theat\nCold\t0\nWarm\t50\n")
    upload(page, b"heat\n100\n120\n")
    expect(page.get_by_text('Cell A3: for "heat", 120 is outside the range')).to_be_visible()
    upload(page, b"heat\n" + b"100\n" * 49)
    expect(page.locator("td .output")).to_have_text(["2", "No rule fires", *["10"] * 48])
    editor.click("Next")
    expect(page.locator("td .output")).to_have_text(["10"])

    editor.step("Inputs")
    editor.enter("Name", "oil heat")
    assert editor.stored()["measurements"][0] == {"name": "Cold", "values": {"oil heat": 0}}
    editor.click("Run the study")
    expect(page.get_by_text("Inferred danger: from 2 to 10 for 50 measurements")).to_be_visible(timeout=60_000)


def test_rules_can_conclude_with_a_linear_formula(shared_server, page_of):
    page = page_of("grid-owner")
    page.goto(shared_server.url)
    variable = {"range": [0, 10], "terms": {"any": [0, 0, 10, 10]}}
    document = {"kind": "inference", "name": "Line", "inputs": {"x": variable}, "output": variable}
    editor = Editor.create(page, shared_server, document | {"rules": [{"if": {"x": "any"}, "then": "any"}]})
    editor.step("Output")
    page.get_by_label("A rule concludes with").select_option(index=1)
    editor.step("Rules")
    editor.enter("Conclusion", "2")
    editor.click("Make it a linear formula")
    editor.enter("Coefficient of x", "3")
    expect(page.get_by_label("Read back")).to_contain_text("output is 2 + 3 × x.")
    editor.step("Rule viewer")
    expect(page.locator("#inferred")).to_have_text("output: 17")


def test_a_worksheets_rules_are_checked_as_they_are_edited(shared_server, page_of):
    page = page_of("grid-owner")
    page.goto(shared_server.url)
    page.get_by_role("button", name="Open the transformer example").click()
    choose(page, "Settings", "Methods")
    check = page.locator("#monotonicity")
    page.get_by_label("Joining operator").select_option("anor")
    expect(check).to_contain_text("334 of 2,700 steps")
    page.get_by_role("button", name="Restore the standard rules").click()
    expect(check).to_contain_text("never lowers the risk")
    page.get_by_label("Level for severity F, occurrence F, detection F").select_option("6")
    page.get_by_role("button", name="Save settings").click()
    page.get_by_role("link", name="Ranking", exact=True).click()
    expect(page.get_by_text("settings are not monotone")).to_be_visible()
