"""No list asks the database more often for being longer."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.worksheets.api.test_contract import address
from tests.worksheets.conftest import add_study
from worksheets.access import tokens
from worksheets.models import ChangeSet


@pytest.fixture(autouse=True)
def no_token_bookkeeping(settings, monkeypatch):
    """The rate count and the time of last use are written now and then, in whichever request the clock picks."""
    settings.RATE_LIMIT = 0
    monkeypatch.setattr(tokens, "USE_NOTED_EVERY", timedelta.max)


def lengthen(owner, plant, ids, number):
    name = f"More {number}"
    owner.post("projects/", {"name": name})
    worksheet = owner.post("worksheets/", {"project": plant.project, "name": name})["id"]
    component = owner.post("components/", {"project": plant.project, "name": name, "parent": plant.component})["id"]
    values = {"worksheet": plant.worksheet, "failure_mode": name, "component": component, "severity": 5}
    row, gone = (each["id"] for each in owner.post("failure-modes/", [values, values]))
    owner.request("DELETE", f"failure-modes/{gone}/")
    owner.patch(f"failure-modes/{plant.row}/", {"cause": name})
    expert = owner.post("experts/", {"worksheet": plant.worksheet, "name": name})["id"]
    owner.post("ratings/", {"failure_mode": row, "expert": expert, "factor": "severity", "rating": 2})
    owner.post("actions/", {"failure_mode": row, "severity": 2})
    owner.post("comments/", {"failure_mode": row, "text": name})
    owner.post("scales/", {"project": plant.project, "name": name})
    owner.post("rounds/", {"worksheet": worksheet, "name": name, "experts": [{"name": "A"}, {"name": "B"}]})
    add_study(owner, plant)
    revision = owner.post(f"worksheets/{plant.worksheet}/revisions/", {})["id"]
    owner.post("components/", [{"project": plant.project, "name": name}] * (number + 2))
    return ids | {"revisions": revision, "change-sets": ChangeSet.objects.latest("id").pk}


def test_no_lists_query_count_grows_with_its_length(openapi, owner, plant, ids):
    def is_list(operations):
        reply = operations.get("get", {}).get("responses", {}).get("200", {}).get("content", {}).get("application/json")
        name = reply and reply["schema"].get("$ref", "").rpartition("/")[2]
        return name and "results" in openapi["components"]["schemas"][name].get("properties", ())

    def measure(ids):
        found = {}
        for path in (path for path, operations in openapi["paths"].items() if is_list(operations)):
            with CaptureQueriesContext(connection) as queries:
                found[path] = (len(owner.api.get(address(path, ids)).json()["results"]), len(queries))
        return found

    short = measure(ids)
    lengthen(owner, plant, ids, 0)
    long = measure(lengthen(owner, plant, ids, 1))
    assert len(short) > 15
    assert [path for path in short if long[path][0] <= short[path][0]] == [], "Lengthen these lists too."
    assert {path: (short[path], long[path]) for path in short if long[path][1] > short[path][1]} == {}
