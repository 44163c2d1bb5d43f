from playwright.sync_api import expect

from tests.support.grid import choose


def test_judgements_in_words_show_their_weights_at_once_and_the_preset_reranks(shared_server, page_of):
    page = page_of("judge")
    page.goto(shared_server.url)
    page.get_by_role("button", name="Open the transformer example").click()
    choose(page, "Settings", "Methods")
    expect(page.locator("#weights")).to_contain_text("0.6144")

    page.get_by_label("Severity against detection").select_option(label="Detection is extremely more important (9×)")
    expect(page.locator("#weights")).to_contain_text("contradict each other")
    page.get_by_label("Rate detection").uncheck()
    expect(page.locator("#weights")).to_contain_text("0.7500")
    expect(page.get_by_label("Traditional RPN threshold 4")).to_have_attribute("placeholder", "64")
    page.get_by_label("Rate detection").check()

    page.get_by_label("Emphasis").select_text()
    page.keyboard.type("0,5")
    page.get_by_role("button", name="Save settings").click()
    expect(page.get_by_label("Emphasis")).to_have_value("0.5")

    page.get_by_role("button", name="Published table").click()
    expect(page.locator("#weights")).to_contain_text("0.3333")
    page.get_by_role("button", name="Save settings").click()
    page.get_by_role("link", name="Ranking", exact=True).click()
    expect(page.locator("#ranking tbody tr").first).to_contain_text("7.72")
    expect(page.locator(".chart-plot .plot-container")).to_have_count(4)


def test_the_api_browser_works_with_nothing_from_another_host(shared_server, page):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(f"{shared_server.url}/api/v1/docs/")
    page.locator("[data-path^='/api/v1/']").first.click()  # Only the routes on the screen are drawn.
    expect(page.get_by_role("button", name="Try it out")).to_be_visible()
    assert all(url.startswith(shared_server.url) for url in requested)
