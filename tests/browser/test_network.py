from playwright.sync_api import expect

from tests.support.grid import Grid
from tests.support.reference import reference
from tests.support.study import Editor


def node(page, name):
    return page.locator(f"[data-id='node {name}']")


def paste(editor, text):
    editor.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    editor.page.get_by_label("Paste edges").press("Control+V")


def test_the_bridge_is_drawn_and_its_results_are_read(page_of, shared_server):
    page = page_of("network-owner")
    project = Grid(page, shared_server.url, None).api("POST", "projects/", {"name": "Grid"})["id"]
    page.goto(f"{shared_server.url}/projects/{project}/studies/")
    page.get_by_role("radio", name="Network").check()
    page.get_by_label("Study name").fill("Feeders")
    page.get_by_role("button", name="Create study").click()
    editor, answer = Editor(page, page.url), page.get_by_role("status", name="Answer")
    expect(answer).to_contain_text("cannot be reached")

    for button in ("Add a node", "Add a node", "Draw edges"):
        editor.click(button)
    selected = page.get_by_role("region", name="Selected edge")
    for start, end, reliability in (("in", 1, "0.9"), ("in", 2, "0.8"), (1, "out", "0.7"), (2, "out", "0.95")):
        node(page, start).click()
        node(page, end).click()
        selected.get_by_label("Reliability").fill(reliability)
    expect(answer).to_contain_text("is 0.9112.")
    node(page, 1).click()
    node(page, 2).click()
    page.get_by_label("Indeterminate: edge 5").check()
    expect(page.locator(".diagram-edge.dashed")).to_have_text("e5 · ?")
    expect(page.get_by_label("Reliability of edge 3")).to_have_value("0.7")

    editor.click("Run the study")
    expect(page.locator(".lead")).to_contain_text("0.9112 + 0.0513I", timeout=60_000)
    expect(page.get_by_role("cell", name="e2, e3, e5", exact=True)).to_be_visible()
    page.get_by_label("Light up").select_option("Cut 1: e2, e3, e5")
    expect(page.locator(".diagram-edge.lit")).to_have_count(3)
    page.get_by_label("State of e2").select_option("failed")
    page.get_by_label("State of e3").select_option("failed")
    outcome = page.get_by_role("region", name="What if").get_by_role("status")
    expect(outcome).to_contain_text("state is I")
    expect(outcome).to_contain_text("0 + 0.855I")


def test_the_tables_and_the_diagram_stay_in_step(page_of, shared_server):
    page = page_of("network-owner")
    editor = Editor.create(page, shared_server, reference("network-bridge"))
    answer = page.get_by_role("status", name="Answer")
    paste(editor, "Name\tFrom\tTo\tReliability\nI\t2\t3\t1\n<b>x</b>\t4\tspare\t?\n")
    expect(page.locator(".diagram-edge.dashed")).to_have_text("<b>x</b> · ?")
    expect(answer).to_contain_text("is 0.9625.")
    expect(answer).to_contain_text("lie on no path")
    paste(editor, "a\t1\t4\t0.5\na\t1\t2\t0.5\n")
    expect(page.get_by_text('Nothing was pasted. The edge "a" comes again in line 2.')).to_be_visible()

    editor.enter("Reliability of edge 1", "90")
    expect(page.locator("#problems")).to_contain_text("edge y1 › reliability")
    editor.click("Undo")

    node(page, "spare").click()
    editor.click("Remove with its edges")
    node(page, 4).drag_to(page.locator("study-diagram"), target_position={"x": 700, "y": 250})
    editor.step("Nodes")
    editor.enter("Name of node 4", "load")
    editor.enter("Reliability of node load", "0.5")
    expect(answer).to_contain_text("from 1 to load is 0.48125.")
    editor.step("What if")
    page.get_by_label("State of load").press("f")  # A real key, since select_option hides a redraw between its events.
    expect(answer).to_contain_text("state is 0")

    stored = editor.stored()
    assert [edge["to"] for edge in stored["edges"]] == ["2", "3", "load", "load", "3"]
    assert (stored["sink"], stored["what_if"]) == ("load", {"load": "failed"})
    assert next(each for each in stored["nodes"] if each["name"] == "load")["y"] > 0
