from playwright.sync_api import expect


def test_experts_ratings_are_pooled_explained_and_overridden_in_the_grid(grid):
    page = grid.page
    grid.cell(3, "link").get_by_role("link").click()
    for name, ratings in (("Design", "642"), ("Operations", "842")):
        page.get_by_label("Name of a new expert").fill(name)
        for factor, rating in zip(("severity", "occurrence", "detection"), ratings, strict=True):
            page.get_by_label(f"New expert, {factor} rating").fill(rating)
        grid.click("Save ratings")
        expect(page.get_by_label(f"{name}, severity rating")).to_have_value(ratings[0])
    expect(page.locator("#explanation")).to_contain_text("7 × 4 × 2 = 56")
    page.get_by_role("link", name="Show this row in the worksheet").click()
    expect(grid.cell(3, "severity")).to_have_text("7pooled")
    expect(page.locator("#cell-text")).to_have_text("Paint fades")
    grid.type(3, "severity", "7\n")
    grid.says("Saved")
    expect(grid.cell(3, "severity")).to_have_text("7")
    assert grid.stored("severity")[2] == 7


def test_an_expert_is_added_renamed_reweighed_and_removed_with_their_ratings(grid):
    page = grid.page
    page.get_by_role("link", name="Experts", exact=True).click()
    page.get_by_label("Name").fill("Design")
    grid.click("Add expert")
    page.get_by_role("link", name="Change Design").click()
    page.get_by_label("Name").fill("Safety")
    page.get_by_label("Weight").fill("2,5")
    grid.click("Save")
    expect(page.get_by_role("row", name="Safety")).to_contain_text("2.5")
    [expert] = grid.api("GET", f"experts/?worksheet={grid.worksheet}")["results"]
    rating = {"expert": expert["id"], "factor": "severity", "rating": 5}
    grid.api("POST", "ratings/", [{"failure_mode": row, **rating} for row in grid.stored("id")])
    page.reload()
    questions = []
    page.once("dialog", lambda dialog: (questions.append(dialog.message), dialog.accept()))
    grid.click("Remove Safety")
    expect(page.get_by_text("No experts yet")).to_be_visible()
    assert "their 3 ratings" in questions[0]
