import json

import pytest
from playwright.sync_api import expect

from tests.support.grid import Grid
from tests.support.study import Editor, breaker

STEPS = ("Degradation states", "Influencing factors", "Effect on ageing", "Maintenance", "The numbers")


@pytest.fixture
def editor(page_of, shared_server):
    page = page_of("study-owner")
    page.on("dialog", lambda dialog: dialog.accept())
    return Editor.create(page, shared_server, breaker())


@pytest.fixture
def offline(editor, browser_errors):
    browser_errors.allow("ERR_FAILED")
    editor.page.route("**/draft/", lambda route: route.abort())
    return editor


def test_a_document_keeps_awkward_keys_and_long_numbers_through_a_visit_and_an_edit(page_of, shared_server):
    document = breaker(seed=2**63 - 1)
    curve = {"part": "truth", "shape": "exponential", "true_at": 0, "decay": 2}
    terms = {"2": [0, 0, 1, 2], "1": [0, 1, 2, 2], "__proto__": curve, '"<b>": x': [0, 0, 2, 2]}
    document["factors"]["9"] = {"range": [0, 2], "terms": terms, "distribution": {"type": "fixed", "value": 1}}
    nested = {"or": [{"9": "__proto__"}, {"9": {"not": "1"}, "current": "good"}]}
    document["states"][1]["rules"].append({"if": nested, "then": "long", "weight": 0.5})
    editor = Editor.create(page_of("study-owner"), shared_server, document)
    for title in STEPS:
        editor.step(title)
    editor.enter("Currency", "CHF")
    assert json.dumps(editor.stored()) == json.dumps(document | {"currency": "CHF"})


def test_a_renamed_word_keeps_its_position_and_its_rules_and_is_undone_in_one_step(editor):
    editor.step("Influencing factors")
    editor.enter("Word 2", "7")
    editor.enter("What is it called?", "__proto__")
    stored = editor.stored()
    assert list(stored["factors"]["__proto__"]["terms"]) == ["good", "7", "heavy"]
    assert stored["states"][1]["rules"][1]["if"] == {"__proto__": "7"}
    editor.click("Undo")
    editor.click("Undo")
    assert editor.stored() == breaker()
    editor.click("Redo")
    assert editor.stored()["states"][1]["rules"][1]["if"] == {"current": "7"}


def test_a_name_that_is_taken_is_refused(editor):
    editor.step("Influencing factors")
    editor.enter("Word 2", "good")
    expect(editor.page.get_by_text('The name "good" is taken, so this stays "medium".')).to_be_visible()
    assert editor.stored() == breaker()


def test_text_that_is_no_number_stays_and_a_refused_run_leads_to_it(editor):
    editor.step("The numbers")
    editor.at("mission_time").fill("24,000")
    editor.step("Maintenance")
    editor.click("Run the study")
    expect(editor.page.get_by_role("alert")).to_contain_text("the model is not finished")
    expect(editor.at("mission_time")).to_be_focused()
    expect(editor.at("mission_time")).to_have_value("24,000")
    expect(editor.at("mission_time")).to_have_attribute("aria-invalid", "true")


def test_a_number_is_not_rewritten_while_it_is_typed(editor):
    editor.step("The numbers")
    editor.at("states", 0, "failure_rate").clear()
    editor.at("states", 0, "failure_rate").press_sequentially("1.0e-10")
    assert editor.stored()["states"][0]["failure_rate"] == 1e-10
    expect(editor.at("states", 0, "failure_rate")).to_have_value("1.0e-10")


def test_edits_outlast_an_outage_and_a_reload(offline):
    offline.enter("Component", "Feeder 4")
    offline.says("Not saved")
    offline.click("Run the study")
    expect(offline.page.get_by_text("The study was not run: your latest edits are not saved")).to_be_visible()
    offline.page.reload()
    expect(offline.at("name")).to_have_value("Feeder 4")
    offline.says("Not saved")
    offline.page.unroute("**/draft/")
    assert offline.stored()["name"] == "Feeder 4"


def test_a_save_whose_reply_was_lost_is_no_conflict(offline):
    offline.page.route("**/draft/", lambda route: (route.fetch(), route.abort()))
    offline.enter("Component", "First")
    offline.says("Not saved")
    offline.enter("Component", "Second")
    offline.page.unroute("**/draft/")
    assert offline.stored()["name"] == "Second"


def test_edits_wait_for_a_new_sign_in(editor, browser_errors):
    browser_errors.allow("status of 401")
    cookies = editor.page.context.cookies()
    editor.page.context.clear_cookies(name="sessionid")
    editor.enter("Component", "Feeder 4")
    expect(editor.page.locator("#outage")).to_contain_text("Your sign-in has expired.")
    editor.page.context.add_cookies(cookies)
    assert editor.stored()["name"] == "Feeder 4"


@pytest.mark.parametrize(("choice", "kept"), [("Keep mine", "Mine"), ("Take theirs", "Theirs")])
def test_the_user_settles_a_conflict(editor, page_of, browser_errors, choice, kept):
    browser_errors.allow("status of 412")
    other = editor.on(page_of("study-owner"))
    other.enter("Component", "Theirs")
    other.says("Saved")
    editor.enter("Component", "Mine")
    editor.says("Not saved")
    editor.page.reload()
    assert other.stored()["name"] == "Theirs"
    editor.click(choice)
    expect(editor.at("name")).to_have_value(kept)
    assert editor.stored()["name"] == kept


def test_a_slow_preview_does_not_replace_a_newer_one(editor):
    held = []
    editor.step("Effect on ageing")
    expect(editor.page.get_by_text("the state lasts 400 h")).to_be_visible()
    editor.page.route("**/preview/", lambda route: held.append(route), times=1)
    with editor.page.expect_request("**/preview/"):
        editor.at("states", 0, "rules", 0, "then").select_option("medium")
    editor.at("states", 0, "rules", 0, "then").select_option("short")
    expect(editor.page.get_by_text("the state lasts 1,200 h")).to_be_visible()
    held[0].fulfill(json={"charts": [], "sentences": ["Outdated"]})
    editor.says("Saved")
    expect(editor.page.get_by_text("the state lasts 1,200 h")).to_be_visible()


def test_a_viewer_reads_but_cannot_edit(editor, page_of, shared_server):
    page = page_of("study-viewer")
    grid = Grid(editor.page, shared_server.url, None, editor.project)
    grid.worksheet = grid.api("POST", "worksheets/", {"project": editor.project, "name": "Pumps"})["id"]
    grid.share(page, "study-viewer", "viewer")
    viewer = editor.on(page)
    viewer.says("Read-only")
    viewer.step("Effect on ageing")
    expect(viewer.at("states", 0, "nominal_duration")).to_be_disabled()
    expect(page.get_by_role("button", name="Add a rule")).to_have_count(0)
    expect(page.get_by_text("The state lasts 5,156 h at 10 kA and 1,200 h at 50 kA.")).to_be_visible()
