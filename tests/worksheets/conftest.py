"""A fixed cast: a project's owner, editor and viewer, and an outsider with a project of their own."""

import json
from types import SimpleNamespace

import pytest
from django.test import Client

from tests.support.reference import reference
from worksheets.access.accounts import create_account
from worksheets.access.tokens import issue_token
from worksheets.history.editing import editing
from worksheets.jobs.claims import Claim
from worksheets.jobs.running import Run
from worksheets.jobs.sending import take_turn
from worksheets.projects.services import set_member


class Person:
    """Calls the API with a token, by paths relative to /api/v1/. `browser` is signed in to the pages."""

    def __init__(self, name):
        self.user = create_account(name=name, password=None)
        self.api = Client(headers={"Authorization": f"Bearer {issue_token(user=self.user, name='Tests')}"})
        self.browser = Client()
        self.browser.force_login(self.user)

    def request(self, method, path, data=None, headers=None):
        body = "" if data is None else json.dumps(data)
        return self.api.generic(method, f"/api/v1/{path}", body, "application/json", headers=headers)

    def get(self, path):
        return self._expect(200, "GET", path, None)

    def post(self, path, data):
        return self._expect(201, "POST", path, data)

    def patch(self, path, data):
        return self._expect(200, "PATCH", path, data)

    def refusal(self, method, path, data=None):
        return self._expect(400, method, path, data)["detail"]

    def _expect(self, status, method, path, data):
        reply = self.request(method, path, data)
        assert reply.status_code == status, reply.content
        return reply.json()


def _plant(owner):
    project = owner.post("projects/", {"name": "Plant"})["id"]
    component = owner.post("components/", {"project": project, "name": "Pump"})["id"]
    worksheet = owner.post("worksheets/", {"project": project, "name": "Cooling"})["id"]
    values = {"failure_mode": "Seal leaks", "component": component, "severity": 7, "occurrence": 4, "detection": 3}
    row = owner.post("failure-modes/", {"worksheet": worksheet, **values})["id"]
    expert = owner.post("experts/", {"worksheet": worksheet, "name": "Operations"})["id"]
    rating = owner.post("ratings/", {"failure_mode": row, "expert": expert, "factor": "severity", "rating": 9})["id"]
    return SimpleNamespace(
        project=project, component=component, worksheet=worksheet, row=row, expert=expert, rating=rating
    )


def add_study(person, plant):
    """Adds the breaker to a plant, linked to its row and with a queued job."""
    document = reference("breaker") | {"trials": 50, "inspection_intervals": [1000, 3500]}
    plant.study = person.post("studies/", {"project": plant.project, "name": "Breaker", "document": document})["id"]
    plant.link = person.post("study-links/", {"study": plant.study, "failure_mode": plant.row})["id"]
    plant.job = person.request("POST", f"studies/{plant.study}/run/").json()["id"]
    return plant


def _member(owner, plant, role):
    member = Person(role)
    with editing(owner.user, plant.project) as edit:
        set_member(edit, name=role, role=role)
    return member


@pytest.fixture
def owner(db):
    return Person("owner")


@pytest.fixture
def plant(owner):
    """The ids of a project with one of everything."""
    return _plant(owner)


@pytest.fixture
def studied_plant(owner, plant):
    return add_study(owner, plant)


@pytest.fixture
def work():
    """Runs queued chunks in this process, in the order in which they would be sent, up to a limit."""

    def run_chunks(limit=10_000):
        for _ in range(limit):
            if (chunk_id := take_turn()) is None:
                return
            Run(Claim.take(chunk_id)).execute()

    return run_chunks


@pytest.fixture
def editor(owner, plant):
    return _member(owner, plant, "editor")


@pytest.fixture
def viewer(owner, plant):
    return _member(owner, plant, "viewer")


@pytest.fixture
def outsider(db):
    return Person("outsider")


@pytest.fixture
def other_plant(outsider):
    return _plant(outsider)
