"""Fixtures that drive the system's Chromium."""

import re
import shutil

import pytest
from django.db import connections
from django.urls import reverse

from tests.support.server import PASSWORD

# The headless shell is the same engine without the window, and opens a page in half the time.
CHROMIUM_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
# While a debugger listens, V8 otherwise parses Plotly three more times to find line numbers. And a test's page is gone
# before optimising its scripts pays off.
CHROMIUM_FLAGS = ["--js-flags=--no-enable-lazy-source-positions --no-opt --no-maglev"]
PATIENCE_MS = 30_000  # Long enough for a busy machine: no test measures speed.
REPORT_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) => {
  console.error(`CSP violation: ${event.violatedDirective} blocked ${event.blockedURI} in ${event.sourceFile}`);
});
"""


class BrowserErrors:
    """The console errors, uncaught exceptions and policy violations of a test's pages."""

    def __init__(self):
        self.seen = []
        self._allowed = []

    def allow(self, pattern):
        """Expect errors that match a regular expression, such as "status of 400"."""
        self._allowed.append(pattern)

    def unexpected(self):
        return [error for error in self.seen if not any(re.search(pattern, error) for pattern in self._allowed)]

    def watch(self, context):
        context.add_init_script(REPORT_VIOLATIONS)
        context.on("console", self._note_message)
        context.on("weberror", lambda event: self.seen.append(f"Uncaught: {event.error.stack or event.error}"))

    def _note_message(self, message):
        if message.type == "error":
            self.seen.append(f"{message.text} ({message.location['url']})")


def find_chromium():
    return next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    executable = find_chromium()
    if executable is None:
        pytest.skip("Chromium is not installed: install it, for instance with `sudo apt install chromium`.")
    expect.set_options(timeout=PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright leaves an event loop running in this thread, which Django takes for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        yield playwright.chromium.launch(executable_path=executable, args=CHROMIUM_FLAGS)
        connections.close_all()  # Those opened under that loop cannot be reached once it has ended.


@pytest.fixture
def browser_errors():
    errors = BrowserErrors()
    yield errors
    if unexpected := errors.unexpected():
        pytest.fail("The browser reported errors:\n" + "\n".join(unexpected), pytrace=False)


@pytest.fixture
def new_page(browser, browser_errors):
    """Opens pages that share no cookies. Keywords go to Playwright's `new_context`."""
    contexts = []

    def open_page(**options):
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, "locale": "en-GB", **options})
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        browser_errors.watch(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def signed_in_page(new_page):
    """Opens a page of its own for an account made by `Server.add_person`."""

    def sign_in(server, name, password=PASSWORD, **options):
        page = new_page(**options)
        sign_in_url = server.url + reverse("sign-in")
        page.goto(sign_in_url)
        page.fill("[name=username]", name)
        page.fill("[name=password]", password)
        page.press("[name=password]", "Enter")
        page.wait_for_url(lambda url: url != sign_in_url)
        return page

    return sign_in
