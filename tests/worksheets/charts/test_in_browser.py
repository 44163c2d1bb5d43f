"""The templates and the script in Chromium, under a policy as strict as the site's."""

from types import SimpleNamespace

import pytest
from django.contrib.staticfiles import finders
from django.template import engines
from playwright.sync_api import expect

from tests.worksheets.reports.samples import charts_of, make_report
from worksheets.charts.model import Axis, Chart, Line
from worksheets.charts.plotly import panel
from worksheets.reports.contents import ReportRow

POLICY = "default-src 'self'; style-src 'self' 'nonce-abc'; img-src 'self' data:"
PAGE = """<!doctype html><html><head><meta charset="utf-8">{% include "charts/head.html" %}</head>
<body>{% for chart in charts %}{% include "charts/chart.html" %}{% endfor %}</body></html>"""


@pytest.fixture
def show(page):
    def open_charts(charts):
        context = {"charts": [panel(chart) for chart in charts], "request": SimpleNamespace(csp_nonce="abc")}
        html = engines["django"].from_string(PAGE).render(context)
        headers = {"Content-Security-Policy": POLICY, "Content-Type": "text/html"}
        page.route("**/*", lambda route: route.fulfill(body=html, headers=headers))
        page.route(
            "**/static/**", lambda route: route.fulfill(path=finders.find(route.request.url.split("/static/")[1]))
        )
        page.goto("http://localhost/")
        expect(page.locator(".chart-plot .cartesianlayer")).to_have_count(len(charts))
        return page

    return open_charts


def test_the_charts_follow_the_colour_scheme_and_the_window(show):
    page = show(charts_of(make_report()))
    label = page.locator(".ytick text", has_text="Row 3: Core").first
    expect(label).to_have_css("fill", "rgb(28, 36, 48)")
    page.emulate_media(color_scheme="dark")
    expect(label).to_have_css("fill", "rgb(228, 232, 238)")
    page.set_viewport_size({"width": 650, "height": 768})
    expect(page.locator(".main-svg").first).to_have_attribute("width", str(650 - 2 * 8 - 2 * 16))
    assert page.locator(".modebar-btn").count() == 0


def test_markup_templates_and_formulas_in_a_name_stay_text(show):
    name = "<b>x</b> %{y} $z$ &lt;"
    report = make_report(rows=[ReportRow(failure_mode=name)], settings={"strategy_names": {"time_based": name}})
    page = show(charts_of(report)[:1])
    expect(page.locator(".ytick text")).to_have_text(f"Row 1: {name}")
    expect(page.locator(".legendtext").first).to_have_text(f"◑ {name}")
    page.locator(".barlayer .point path").hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text(f"Row 1: {name}")


def test_draw_chart_replaces_a_figure(show):
    pareto, *_, weights = charts_of(make_report())
    page = show([pareto])
    redraw = "async f => (await import('/static/js/charts.js')).drawChart(document.querySelector('.chart-plot'), f)"
    page.evaluate(redraw, panel(weights)["figure"])
    expect(page.locator(".legendtext")).to_have_text(["Severity 0.614", "Occurrence 0.268", "Detection 0.117"])


def test_tiny_numbers_on_a_log_axis_need_no_inline_style(show):
    page = show([Chart(title="Rate", caption="A rate.", y=Axis(log=True), series=[Line(x=[0, 1], y=[1e-12, 1e-6])])])
    expect(page.locator(".ytick text").first).to_have_text("1e−12")


def test_the_pareto_line_stays_clear_of_every_label(show):
    page = show(charts_of(make_report([(9, 9, 9.5)] * 3 + [(8, 8, 8)] * 40))[:1])
    page.set_viewport_size({"width": 650, "height": 768})
    expect(page.locator(".main-svg").first).to_have_attribute("width", str(650 - 2 * 8 - 2 * 16))
    labels = [label.bounding_box() for label in page.locator(".bartext").all()]
    assert max(box["x"] + box["width"] for box in labels) < page.locator(".scatterlayer .js-line").bounding_box()["x"]


def test_plotly_is_fetched_for_the_first_chart_and_again_if_that_failed(show, browser_errors):
    browser_errors.allow("ERR_FAILED")
    page, figure = show([]), panel(charts_of(make_report())[-1])["figure"]
    assert page.evaluate("typeof Plotly") == "undefined"
    draw = "async figure => (await import('/static/js/charts.js')).drawChart(document.body, figure)"
    page.route("**/plotly.min.js", lambda route: route.abort(), times=1)
    with pytest.raises(Exception, match="could not be fetched"):
        page.evaluate(draw, figure)
    page.evaluate(draw, figure)
    expect(page.locator(".legendtext")).to_have_count(3)
