import pytest
from playwright.sync_api import expect

from tests.support.grid import Grid
from tests.support.reference import reference
from tests.support.study import Editor

TWO_TOPS = b"""<opsa-mef><define-fault-tree name="T">
<define-gate name="Fire"><basic-event name="A"/></define-gate>
<define-gate name="Flood"><basic-event name="B"/></define-gate>
<define-basic-event name="A"><float value="0.1"/></define-basic-event>
<define-basic-event name="B"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>"""


@pytest.fixture
def cooling(page_of, shared_server):
    return Editor.create(page_of("tree-owner"), shared_server, reference("cooling"))


def item(page, name):
    return page.get_by_role("treeitem").filter(has=page.get_by_text(name, exact=True)).first


def add(editor, what, gate, name):
    item(editor.page, gate).click()
    editor.click(f"Add {what} to {gate}")
    editor.page.keyboard.type(name)
    editor.page.keyboard.press("Tab")


def paste(editor, label, text):
    editor.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    editor.page.get_by_label(label, exact=True).press("Control+V")


def run(editor):
    editor.click("Run the study")
    expect(editor.page.locator(".lead")).to_be_visible(timeout=60_000)


def test_a_tree_is_built_swept_and_its_bounds_are_the_papers(page_of, shared_server):
    page = page_of("tree-owner")
    project = Grid(page, shared_server.url, None).api("POST", "projects/", {"name": "Grid"})["id"]
    page.goto(f"{shared_server.url}/projects/{project}/studies/")
    page.get_by_role("radio", name="Fault tree").check()
    page.get_by_label("Study name").fill("Substation")
    page.get_by_role("button", name="Create study").click()
    editor = Editor(page, page.url)
    add(editor, "an event", "Top event", "coupler")
    add(editor, "a gate", "Top event", "supplies")
    page.get_by_label("Fails when").select_option("AND: all inputs fail")
    add(editor, "an event", "supplies", "supply 1")
    add(editor, "an event", "supplies", "supply 2")
    expect(page.locator(".diagram-node.circle")).to_have_count(3)
    expect(page.locator(".diagram-node.and")).to_contain_text("supplies")

    editor.step("Events")
    rows = (
        "Event\tMTTR (h)\tλ\r\nsupply 2\t5.5903\t0.0041132\r\nsupply 1\t5.5903\t0.0041132\r\ncoupler\t2\t1.00E-03\r\n"
    )
    paste(editor, "Paste events", rows)
    editor.step("Mission and sweep")
    editor.enter("Mission time (h)", "1")
    page.get_by_label("only roughly known").check()
    editor.enter("Spreads", "0.15, 0.25")
    editor.enter("Further mission times (h)", "24, 720")
    run(editor)

    # Table 4 of Verma and Kumar (2012), and their value R = 0.99873.
    expect(page.get_by_role("row", name="Repair time (h), ±15%")).to_contain_text("1.1470 to 4.0326")
    expect(page.get_by_role("group", name="Truth").get_by_role("row").nth(2)).to_contain_text("1.2711")
    expect(page.get_by_role("img", name="Reliability against time").locator(".trace").first).to_be_attached()
    page.get_by_label("Index", exact=True).select_option("Reliability")
    page.get_by_label("Value", exact=True).fill("0.998732")
    expect(page.get_by_text("Truth 0.40, falsity 0.47, hesitation 0.13")).to_be_visible()
    page.get_by_label("Light up a cut set").select_option(index=2)
    expect(page.locator("[role=treeitem].lit .tree-name")).to_have_text(
        ["Top event", "supplies", "supply 1", "supply 2"]
    )
    expect(page.locator(".diagram-node.lit")).to_have_count(4)


def test_renaming_moving_reusing_and_removing_keep_the_tree_whole(cooling):
    page = cooling.page
    item(page, "power").click()
    cooling.enter("Name", "mains")
    item(page, "line 1").click()
    cooling.enter("Reuse an event or gate", "no cooling")
    cooling.click("Reuse")
    expect(page.get_by_role("alert")).to_contain_text("line 1 → no cooling → pumps → line 1")
    cooling.enter("Reuse an event or gate", "fans")
    cooling.click("Reuse")
    expect(page.locator(".diagram-node.triangle")).to_contain_text("fans")
    item(page, "pump 1").drag_to(item(page, "line 2"))
    item(page, "line 1").click()
    cooling.click("Remove")
    inputs = {name: gate["inputs"] for name, gate in cooling.stored()["gates"].items()}
    assert inputs == {
        "no cooling": ["fans", "pumps"],
        "fans": ["fan 1", "fan 2", "fan 3"],
        "pumps": ["line 2"],
        "line 2": ["pump 2", "mains", "pump 1"],
    }
    cooling.click("Undo")
    assert cooling.stored()["gates"]["line 1"]["inputs"] == ["mains", "fans"]


def test_folding_search_and_the_keyboard_keep_outline_and_diagram_in_step(cooling):
    page = cooling.page
    cooling.click("Fold all")
    expect(page.locator(".diagram-node")).to_have_count(3)
    page.get_by_label("Search the tree").fill("pump 2")
    expect(page.locator(".diagram-node.selected")).to_contain_text("pump 2")
    item(page, "pump 2").press("ArrowLeft")
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".diagram-node.selected.triangle")).to_contain_text("line 2")
    canvas = page.get_by_role("application")
    before = float(canvas.get_attribute("viewBox").split()[2])
    canvas.press("-")
    assert float(canvas.get_attribute("viewBox").split()[2]) > before
    canvas.press("0")
    page.locator(".diagram-node", has_text="fans").click()
    expect(page.get_by_role("treeitem", selected=True)).to_contain_text("fans")

    cooling.step("Petri net")
    expect(page.locator(".diagram-node.bar")).to_have_count(10)
    expect(page.get_by_role("list", name="Minimal cut sets").get_by_role("listitem")).to_have_count(5)
    page.get_by_label("Light up").select_option("fan 1 · fan 2")
    expect(page.locator(".diagram-node.bar.lit")).to_have_count(2)


def test_a_paste_is_taken_whole_or_not_at_all(cooling):
    cooling.step("Events")
    for text, reason in {
        "fan 1\t0.5\r\nfan 2\t1,5": '"1,5" for fan 2 is not a number',
        "Name\tFailure rate (1/year)\r\nfan 1\t2": "not in the unit",
    }.items():
        paste(cooling, "Paste events", text)
        expect(cooling.page.get_by_text(reason)).to_be_visible()
    assert cooling.stored() == reference("cooling")
    paste(cooling, "fan 2: Repair time (h)", "7\t\t20%\r\n8\t\t\r\n")
    events = cooling.stored()["events"]
    assert events["fan 2"] == {"failure_rate": 0.0002, "repair_time": 7, "spread": 0.2}
    assert events["fan 3"] == {"failure_rate": 0.0003, "repair_time": 8}


def test_a_file_with_two_top_gates_is_chosen_once(cooling, shared_server):
    page = cooling.page
    page.goto(f"{shared_server.url}/projects/{cooling.project}/studies/")
    page.get_by_label("Study document").set_input_files({"name": "t.xml", "mimeType": "text/xml", "buffer": TWO_TOPS})
    cooling.click("Upload")
    page.get_by_label("Top gate").select_option("Flood")
    cooling.click("Upload")
    expect(page.locator(".tree-name")).to_have_text(["Flood", "B"])
    page.get_by_role("link", name="Details").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download as Open-PSA XML").click()
    assert '<define-gate name="Flood">' in download.value.path().read_text()


def test_a_result_that_was_left_out_comes_with_a_raised_limit(page_of, shared_server):
    # The path sets of many trains that share their parts need a diagram of over 100 nodes.
    gates = {f"g{n}": {"type": "and", "inputs": [f"e{n}", f"e{(n + 1) % 30}", f"e{(n + 5) % 30}"]} for n in range(30)}
    document = {
        "kind": "fault_tree",
        "top": "top",
        "gates": {"top": {"type": "or", "inputs": [*gates]}, **gates},
        "events": {f"e{n}": {"probability": 0.1} for n in range(30)},
        "limits": {"further_nodes": 100},
    }
    editor = Editor.create(page_of("tree-owner"), shared_server, document)
    run(editor)
    notice = editor.page.locator(".notice", has_text="path sets")
    notice.get_by_label("Raise to").fill("-5")
    notice.get_by_role("button", name="Run again").click()
    expect(editor.page.get_by_role("alert")).to_contain_text("at least 100")
    notice.get_by_label("Raise to").fill("2000000")
    notice.get_by_role("button", name="Run again").click()
    expect(editor.page.get_by_role("heading", name="Minimal path sets")).to_be_visible(timeout=60_000)
