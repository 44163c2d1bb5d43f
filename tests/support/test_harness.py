"""The guards of the harness, which would otherwise fail by staying silent."""

import pytest
from django.contrib.sessions.models import Session
from django.db import connection

from fmea_site.paths import ROOT


@pytest.mark.parametrize(("ci", "outcomes"), [("true", {"failed": 1, "errors": 1}), ("", {"skipped": 2})])
def test_a_skip_fails_only_in_ci(pytester, monkeypatch, ci, outcomes):
    monkeypatch.setenv("CI", ci)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.delenv("DJANGO_SETTINGS_MODULE")
    pytester.makepyfile(
        test_one="import pytest\ndef test_it(): pytest.skip()",
        test_all="import pytest\npytest.skip(allow_module_level=True)",
    )
    pytester.runpytest_subprocess("-p", "tests.conftest", "--continue-on-collection-errors").assert_outcomes(**outcomes)


@pytest.mark.parametrize(
    ("html", "error"),
    [
        ("<script>console.error('logged')</script>", "logged"),
        ("<script>throw new Error('thrown')</script>", "thrown"),
        ("<meta http-equiv=Content-Security-Policy content=\"style-src 'none'\"><p style='color: red'>", "style-src"),
    ],
)
def test_browser_errors_are_noticed(page, browser_errors, html, error):
    page.goto(f"data:text/html,{html}")
    assert error in "".join(browser_errors.unexpected())
    browser_errors.allow(error)


def test_the_chosen_database_works_while_a_browser_is_open(db, page, pytestconfig):
    assert Session.objects.count() == 0
    assert connection.vendor == ("postgresql" if pytestconfig.getoption("postgres") else "sqlite")
