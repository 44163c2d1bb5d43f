import json

import pytest
from django.test import Client

from worksheets.models import ChangeSet


@pytest.fixture(scope="session")
def openapi():
    return json.loads(Client().get("/api/v1/schema/").content)


@pytest.fixture
def ids(owner, studied_plant, work):
    """A project with one of everything, as the id that each route takes, by the route's first word."""
    plant = studied_plant
    work()
    named = {"external_id": "own"}
    owner.patch(f"components/{plant.component}/", named)
    owner.patch(f"failure-modes/{plant.row}/", named)
    gone = owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "Gone"})["id"]
    owner.request("DELETE", f"failure-modes/{gone}/")
    seats = [{"account": "owner"}]
    round = owner.post("rounds/", {"worksheet": plant.worksheet, "name": "First", "blind": False, "experts": seats})
    scale = next(iter(owner.get("scales/shipped/").values()))
    return {
        "projects": plant.project,
        "components": plant.component,
        "worksheets": plant.worksheet,
        "failure-modes": plant.row,
        "experts": plant.expert,
        "ratings": plant.rating,
        "studies": plant.study,
        "study-links": plant.link,
        "jobs": plant.job,
        "rounds": round["id"],
        "seats": round["experts"][0]["id"],
        "actions": owner.post("actions/", {"failure_mode": plant.row, "occurrence": 2, **named})["id"],
        "comments": owner.post("comments/", {"failure_mode": plant.row, "text": "Seen twice"})["id"],
        "scales": owner.post("scales/", scale | {"project": plant.project, "name": "Ours"})["id"],
        "revisions": owner.post(f"worksheets/{plant.worksheet}/revisions/", {})["id"],
        **dict.fromkeys(("change-sets", "imports"), ChangeSet.objects.latest("id").pk),
    }
