import re
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from worksheets.access.tokens import find_token, issue_token
from worksheets.api import throttling
from worksheets.models import ApiToken


def caller(secret):
    return Client(headers={"Authorization": f"Bearer {secret}"})


def made_in_browser(person, **form):
    page = person.browser.post("/account/", {"make_token": "", "name": "Register", "rights": "write"} | form).text
    return found[0] if (found := re.search(r"fmea_[\w-]{40,}", page)) else None


def test_a_token_is_shown_once_and_works_until_its_owner_revokes_it(owner, outsider):
    secret = made_in_browser(owner)
    assert secret not in owner.browser.get("/account/").text + str(list(ApiToken.objects.values()))
    for person, status in ((outsider, 200), (owner, 401)):
        person.browser.post(f"/tokens/{ApiToken.objects.get(name='Register').pk}/revoke/")
        assert caller(secret).get("/api/v1/projects/").status_code == status


def test_the_form_sets_every_limit(owner, plant):
    owner.post("projects/", {"name": "Second"})
    api = caller(made_in_browser(owner, rights="read", projects=[plant.project], days=30))
    assert [project["name"] for project in api.get("/api/v1/projects/").json()["results"]] == ["Plant"]
    assert "may only read" in api.delete(f"/api/v1/failure-modes/{plant.row}/").json()["detail"]
    token = ApiToken.objects.get(name="Register")
    assert abs(token.expires_at - token.created_at - timedelta(days=30)) < timedelta(minutes=1)
    ApiToken.objects.update(expires_at=timezone.now())
    assert "expired" in api.get("/api/v1/projects/").json()["detail"]
    assert "Expired" in owner.browser.get("/account/").text


def test_a_token_cannot_name_the_project_of_another(owner, other_plant):
    assert made_in_browser(owner, projects=[other_plant.project]) is None


def test_last_use_is_noted_once_a_minute(owner):
    def used():
        owner.get("projects/")
        return ApiToken.objects.get().last_used_at

    assert ApiToken.objects.get().last_used_at is None
    first = used()
    assert used() == first
    ApiToken.objects.update(last_used_at=first - timedelta(seconds=61))
    assert used() > first


@pytest.mark.django_db(transaction=True)
def test_reading_goes_on_when_nothing_can_be_written_and_the_limit_still_holds(owner, settings, clock):
    def full_disk(execute, sql, *rest):
        if sql.startswith("UPDATE"):
            raise OperationalError("database or disk is full")
        return execute(sql, *rest)

    settings.RATE_LIMIT = 2
    with connection.execute_wrapper(full_disk):
        assert [owner.request("GET", "projects/").status_code for _ in range(3)] == [200, 200, 429]


@pytest.fixture
def clock(monkeypatch):
    now = [600.0]
    monkeypatch.setattr(throttling, "time", lambda: now[0])
    return now


def test_past_the_limit_a_token_is_told_how_long_to_wait(owner, outsider, settings, clock):
    settings.RATE_LIMIT, clock[0] = 3, 617.5
    replies = [owner.request("GET", "projects/") for _ in range(4)]
    assert [reply.status_code for reply in replies] == [200, 200, 200, 429]
    assert replies[3]["Retry-After"] == "43"
    assert "3 requests a minute" in replies[3].json()["errors"][0]["message"]
    assert outsider.get("projects/")
    assert owner.browser.get("/api/v1/projects/").status_code == 200
    clock[0] += 43
    assert [owner.request("GET", "projects/").status_code for _ in range(4)] == [200, 200, 200, 429]
    settings.RATE_LIMIT = 0
    assert owner.get("projects/")


@pytest.mark.parametrize(("processes", "most"), [(1, 500), (3, 510)])
def test_processes_share_one_limit_with_few_writes(owner, processes, most):
    secret, tallies = issue_token(user=owner.user, name="Sync"), [throttling.Tally() for _ in range(processes)]
    with CaptureQueriesContext(connection) as queries:
        admitted = [tallies[turn % processes].admits(find_token(secret), 10, 500) for turn in range(530)]
    assert all(admitted[:500])
    assert sum(admitted) <= most
    assert sum(query["sql"].startswith("UPDATE") for query in queries) <= 102
