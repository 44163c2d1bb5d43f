"""axe-core on every page, light and dark. Set SCREENSHOTS to a folder to get a picture of each as well."""

import json
import os
import re
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.urls import URLResolver, reverse

from fmea_site.paths import ROOT
from fmea_site.vendoring import npm_packages
from tests.support.filled_project import FilledProject
from tests.support.grid import create_first_account
from worksheets import urls

FILES = {"worksheet-download", "project-export", "study-document", "job-progress"}
# Shown only while a long job runs, or by a link that works once.
PASSING = {"report-job", "import-job", "first-account", "password-link"}
REDIRECTS = {"study-results"}
SERIOUS = """async (options) => {
  const { violations } = await axe.run({ ...options, resultTypes: ["violations"], preload: false });
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => `${id} × ${nodes.length}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`);
}"""
OPTIONS = {
    "light": {"rules": {"target-size": {"enabled": True}}},
    "dark": {"runOnly": ["color-contrast", "link-in-text-block"]},  # Only colours differ.
}
DRAWN = """() => !document.querySelector("main [aria-busy=true]")
  && [...document.querySelectorAll(".chart-plot")].every((plot) => !plot.clientWidth || plot.querySelector("svg"))"""


@pytest.fixture(scope="session")
def axe(pytestconfig):
    version = json.loads((ROOT / "package.json").read_bytes())["devDependencies"]["axe-core"]
    script = pytestconfig.cache.mkdir("axe-core") / f"{version}.js"
    if not script.exists():
        with npm_packages(omit="optional") as packages:
            shutil.copyfile(packages / "axe-core/axe.min.js", script)
    return script


def routes(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns)
        elif not hasattr(pattern.callback, "cls"):  # Those that have one answer in JSON.
            yield pattern


def addresses(project):
    for route in routes(urls.urlpatterns):
        start = str(route.pattern).split("/")[0]
        if route.name in FILES | PASSING | REDIRECTS:
            continue
        if route.name in project.addresses:
            yield project.addresses[route.name]
        elif not route.pattern.converters:
            yield reverse(route.name)
        elif start in project.ids:
            every = route.name in ("study", "job", "round")
            yield from (reverse(route.name, args=[key]) for key in project.ids[start][: None if every else 1])
        else:
            address = reverse(route.name, args=[0] * len(route.pattern.converters))
            status = project.page.request.get(project.url + address).status
            assert status == 405, f"Give FilledProject a record to show at {address}."


def findings(page, name):
    page.wait_for_function(DRAWN)
    for scheme, options in OPTIONS.items():
        page.emulate_media(color_scheme=scheme)
        page.evaluate("new Promise(requestAnimationFrame)")
        yield from (f"{name}, {scheme}: {finding}" for finding in page.evaluate(SERIOUS, options))
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder, scheme, re.sub(r"\W+", "-", f"page{name}") + ".png"))
    page.emulate_media(color_scheme="light")


def page_findings(page, url, address):
    status = page.goto(url + address).status
    if status == 405:
        return
    assert status == 200, address
    if page.locator("#grid").count():
        page.locator(".slick-row").first.wait_for()
    steps = page.get_by_role("navigation", name="Steps").get_by_role("link")
    for step in steps.all():
        step.click()
        step.and_(page.locator("[aria-current]")).wait_for()
        yield from findings(page, address + step.get_attribute("href"))
    if not steps.count():
        yield from findings(page, address)


@pytest.mark.slow
def test_axe_finds_nothing_serious_on_any_page(axe, page, start_server, browser_errors):
    browser_errors.allow("status of 405|ERR_HTTP_RESPONSE_CODE_FAILURE")
    server = start_server(FMEA_WORKERS=1)  # Of its own, since only the first account sees every page.
    page.add_init_script(path=axe)
    found = list(page_findings(page, server.url, urlsplit(server.setup_link).path))
    create_first_account(page, server, "inspector")
    for address in addresses(FilledProject(page, server)):
        found += page_findings(page, server.url, address)
    assert not found, "\n".join(found)
