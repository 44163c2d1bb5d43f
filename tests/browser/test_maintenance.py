from playwright.sync_api import expect

from tests.support.study import Editor, breaker


def add_rule(editor, rules, number, word, conclusion, of):
    editor.at(*rules).get_by_role("button", name="Add a rule").click()
    editor.at(*rules, number, "if", of).select_option(word)
    editor.at(*rules, number, "then").select_option(conclusion)


def spread(editor, variable, low, high):
    editor.at(*variable, "range", 0).fill(low)
    editor.at(*variable, "range", 1).fill(high)
    editor.at(*variable, "terms").get_by_role("button", name="Spread the words evenly").click()


def confirm(editor, sentence):
    read_back = editor.page.get_by_role("region", name="Read back")
    expect(read_back).to_contain_text(sentence)
    read_back.get_by_text("That is right").click()


def interview_on_states_and_factors(editor):
    editor.click("Add a state")
    editor.enter("State 3", "failing")
    confirm(editor, "starts in “as new”, then wears through “worn” and “failing”")

    editor.click("Add a factor")
    editor.enter("What is it called?", "load")
    editor.enter("Unit", "kW")
    spread(editor, ("factors", "load"), "0", "100")
    editor.page.get_by_label("How does it vary in service?").select_option("Evenly spread (uniform)")
    for label, text in {
        "Never below (kW)": "0",
        "Never above (kW)": "100",
        "Changes on average every (h)": "50",
    }.items():
        editor.enter(label, text)
    expect(editor.page.locator("study-chart .scatterlayer .trace")).to_have_count(3)
    confirm(editor, "“load” is equally likely anywhere from 0 kW to 100 kW")


def interview_on_ageing(editor):
    spread(editor, ("transition_time",), "0", "3000")
    add_rule(editor, ("states", 0, "rules"), 0, "low", "long", "load")
    expect(editor.at("states", 0, "rules")).to_contain_text("No rule fires")
    for state in (0, 1):
        editor.at("states", state, "nominal_duration").fill("1500")
        for number, (load, time) in enumerate({"low": "long", "medium": "medium", "high": "short"}.items()):
            if state or number:
                add_rule(editor, ("states", state, "rules"), number, load, time, "load")
    # The centres of the right triangles at the ends of 0 to 3,000.
    expect(editor.page.get_by_text("The state lasts 2,500 h at 0 kW and 500 h at 100 kW.")).to_have_count(2)
    confirm(editor, "If load is “high”, the time is “short”.")


def interview_on_maintenance(editor):
    editor.page.get_by_label("Found “worn”, it is").select_option("repaired")
    editor.page.get_by_label("Found “failing”, it is").select_option("replaced")
    spread(editor, ("repair", "repairs_done"), "0", "4")
    spread(editor, ("repair", "likelihood"), "0", "1")
    for outcome, likelihoods in enumerate([("low", "high"), ("high", "low")]):
        for number, (count, likelihood) in enumerate(zip(("few", "many"), likelihoods, strict=True)):
            add_rule(editor, ("repair", "outcomes", outcome, "rules"), number, count, likelihood, "repairs_done")
    expect(editor.page.get_by_text("The chance is 67% after 0 and 33% after 4 earlier repairs.")).to_be_visible()
    confirm(editor, "A repair may leave it at the start of “worn”.")


def interview_on_numbers(editor):
    for state, rate in enumerate(("0", "1e-5", "0.01")):
        editor.at("states", state, "failure_rate").fill(rate)
    for action, hours in {"inspection": 1, "repair": 2, "replacement": 4, "failure": 200}.items():
        editor.at("actions", action, "duration").fill(str(hours))
        editor.at("actions", action, "cost").fill(str(hours * 100))
    editor.at("mission_time").fill("20000")
    editor.at("trials").fill("400")
    editor.at("inspection_intervals").fill("10 250 9000")
    confirm(editor, "A failure takes 200 h and costs 20,000")


def test_five_interviews_lead_to_a_recommendation(page_of, shared_server):
    editor = Editor.create(page_of("study-owner"), shared_server)
    interview_on_states_and_factors(editor)
    interview_on_ageing(editor)
    interview_on_maintenance(editor)
    interview_on_numbers(editor)
    expect(editor.page.locator(".lead")).to_contain_text("Inspect every 250 h", timeout=60_000)
    expect(editor.page.locator(".chart .js-plotly-plot")).to_have_count(5)


def test_two_ticked_runs_are_laid_over_each_other(page_of, shared_server):
    page = page_of("study-owner")
    editor = Editor.create(page, shared_server, breaker())
    for held in ("", "50"):
        page.goto(editor.url)
        editor.step("The numbers")
        editor.enter("Hold current at (kA)", held)
        editor.click("Run the study")
        expect(page.locator(".lead")).to_contain_text("Inspect every", timeout=60_000)
    page.get_by_role("link", name="Runs", exact=True).click()
    for run in (0, 1):
        page.get_by_role("checkbox", name="Compare run").nth(run).check()
    editor.click("Compare the two ticked runs")
    expect(page.get_by_role("row", name="Variants")).to_contain_text("The factor current is held at 50 kA.")


def test_the_grid_shows_the_start_of_a_long_finding(grid):
    named = {"project": grid.project, "name": "Medium-voltage circuit breaker of the north feeder"}
    study = grid.api("POST", "studies/", named | {"document": breaker()})["id"]
    row = grid.api("GET", f"failure-modes/?worksheet={grid.worksheet}")["results"][0]["id"]
    grid.api("POST", "study-links/", {"study": study, "failure_mode": row})
    cell = grid.open().cell(1, "findings")
    expect(cell).to_contain_text("Not run yet")
    assert cell.locator("div").first.evaluate("text => text.scrollWidth <= text.clientWidth")


def test_a_group_of_conditions_is_picked_from_menus(page_of, shared_server):
    editor = Editor.create(page_of("study-owner"), shared_server, breaker())
    editor.step("Effect on ageing")
    rule = ("states", 0, "rules", 0)
    editor.at(*rule).get_by_role("button", name="Add a group of conditions").click()
    for part in (0, 1):
        editor.at(*rule, "if", "or", part, "current").select_option("good")
    editor.at(*rule).get_by_label("Is or is not").last.select_option("is not")
    assert editor.stored()["states"][0]["rules"][0]["if"] == {"or": [{"current": "good"}, {"current": {"not": "good"}}]}
    expect(editor.page.get_by_text("If (current is “good” or current is not “good”), the time is")).to_be_visible()
    for _ in range(2):
        editor.at(*rule).get_by_role("button", name="Remove this condition").last.click()
    assert editor.stored()["states"][0]["rules"][0]["if"] == {}


def test_the_circuit_breaker_opens_with_one_click_ready_to_run(page_of, shared_server):
    page = page_of("study-owner")
    page.goto(shared_server.url)
    page.get_by_text("More examples").click()
    page.get_by_role("button", name="Open the circuit breaker example").click()
    expect(page.locator("#problems")).to_contain_text("The model can be run.")
    expect(page.get_by_label("State 3")).to_have_value("heavily worn")
