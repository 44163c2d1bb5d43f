import json

import pytest

from tests.support.reference import reference
from worksheets.studies.models import StudyLink


def renamed(document, old, new):
    return json.loads(json.dumps(document).replace(f'"{old}"', f'"{new}"'))


@pytest.fixture
def linked(owner, plant):
    """Makes a study with one link, and gives a function that saves it anew and returns the linked parts."""

    def make(document, part, **target):
        study = owner.post("studies/", {"project": plant.project, "name": "Study", "document": document})
        owner.post("study-links/", {"study": study["id"], "part": part, **target})

        def save(changed):
            reply = owner.request("PATCH", f"studies/{study['id']}/", {"document": changed, "draft": True})
            assert reply.status_code == 200
            return [link.part for link in StudyLink.objects.all()]

        return save

    return make


def test_a_link_follows_its_event_and_not_a_twin_that_is_renamed_with_it(linked, plant):
    tree = reference("cooling")
    tree["events"]["pump 2"] = tree["events"]["pump 1"]
    save = linked(tree, "pump 1", failure_mode=plant.row)
    assert save(renamed(renamed(tree, "pump 1", "P-102"), "pump 2", "P-101")) == ["P-102"]
    assert save(tree) == ["pump 1"]


def test_a_link_does_not_pass_to_another_event_in_the_same_place(linked, plant):
    save = linked(reference("cooling"), "power", failure_mode=plant.row)
    other = renamed(reference("cooling"), "power", "valve")
    other["events"]["valve"] = {"probability": 0.3}
    assert save(other) == ["power"]
    assert save({"kind": "fault_tree", "gates": {"G": 7}, "events": [1]}) == ["power"]


def test_a_link_follows_its_edge(linked, owner, plant):
    network = reference("network-bridge")
    component = owner.post("components/", {"project": plant.project, "name": "Feeder"})["id"]
    save = linked(network, network["edges"][0]["name"], component=component)
    network["edges"][0]["name"] = "north feeder"
    assert save(network) == ["north feeder"]
