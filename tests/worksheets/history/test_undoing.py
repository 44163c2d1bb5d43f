import random

import pytest
from django.apps import apps

from analysis.documents import InvalidInput
from worksheets.errors import Forbidden
from worksheets.history.editing import editing
from worksheets.history.undoing import undo_change_set
from worksheets.models import Action, ChangeSet, Component, Expert, ExpertRating, FailureMode, Worksheet
from worksheets.projects.services import set_member
from worksheets.records import Record

PATHS = {
    FailureMode: "failure-modes",
    Component: "components",
    Expert: "experts",
    ExpertRating: "ratings",
    Action: "actions",
    Worksheet: "worksheets",
}


def everything():
    models = [model for model in apps.get_models() if issubclass(model, Record)]
    return {(model.kind(), record.pk): record.values() for model in models for record in model.live()}


def latest():
    return ChangeSet.objects.latest("id")


def undo(person, change_set):
    with editing(person.user, change_set.project_id) as edit:
        undo_change_set(edit, change_set)


def refusal(person, change_set):
    before = everything(), latest()
    with pytest.raises(InvalidInput) as caught:
        undo(person, change_set)
    assert (everything(), latest()) == before
    return str(caught.value)


def random_edit(owner, plant, chance):
    def some(model):
        return chance.choice(list(model.live().values_list("id", flat=True)) or [0])

    name, rating = chance.choice("ABCDEF"), chance.randint(1, 10)
    values = {
        FailureMode: {"failure_mode": name, "severity": rating, "component": some(Component) or None},
        Component: {"name": name, "parent": chance.choice([None, some(Component)]), "external_id": name},
        Expert: {"name": name, "weight": rating},
        ExpertRating: {"rating": rating, "triple": chance.choice([None, [0.5, 0.25, 0]])},
        Action: {"description": name, "due": f"2027-03-{rating:02}", "detection": rating},
        Worksheet: {"name": name, "custom_columns": ["Cost"], "settings": {"cloud": {"top": rating}}},
    }
    owners = {
        FailureMode: {"worksheet": some(Worksheet)},
        Expert: {"worksheet": some(Worksheet)},
        ExpertRating: {"failure_mode": some(FailureMode), "expert": some(Expert), "factor": "occurrence"},
        Action: {"failure_mode": some(FailureMode)},
    }
    model, method = chance.choice(list(PATHS)), chance.choice(["POST", "POST", "PATCH", "PATCH", "DELETE"])
    if method == "POST":
        owner.request(method, f"{PATHS[model]}/", values[model] | owners.get(model, {"project": plant.project}))
    else:
        owner.request(method, f"{PATHS[model]}/{some(model)}/", values[model] if method == "PATCH" else None)


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_undone_in_reverse_pass_through_every_earlier_state(owner, studied_plant, seed):
    chance, states = random.Random(seed), {latest(): everything()}
    for _ in range(50):
        random_edit(owner, studied_plant, chance)
        states[latest()] = everything()
    change_sets = list(states)
    assert len(change_sets) > 10
    for earlier, change_set in zip(change_sets[-2::-1], change_sets[::-1], strict=False):
        undo(owner, change_set)
        assert everything() == states[earlier]


def test_a_deleted_row_comes_back_with_all_it_had_and_the_undo_can_be_undone(owner, studied_plant):
    row = studied_plant.row
    owner.post("actions/", {"failure_mode": row, "description": "Fit a guard", "due": "2027-01-31"})
    before, version = everything(), owner.patch(f"failure-modes/{row}/", {})["version"]
    owner.request("DELETE", f"failure-modes/{row}/")
    after = everything()
    undo(owner, latest())
    assert everything() == before
    assert owner.get(f"failure-modes/{row}/")["version"] > version
    undo(owner, latest())
    assert everything() == after


def test_later_changes_to_other_values_stay_and_to_the_same_value_refuse(owner, plant):
    path = f"failure-modes/{plant.row}/"
    owner.patch(f"worksheets/{plant.worksheet}/", {"custom_columns": ["Cost", "Note"]})
    owner.patch(path, {"severity": 9, "custom": {"Cost": "5"}})
    first = latest()
    owner.patch(path, {"cause": "Wear", "custom": {"Note": "New"}})
    second = latest()
    undo(owner, first)
    assert [owner.get(path)[name] for name in ("severity", "cause", "custom")] == [7, "Wear", {"Note": "New"}]
    assert "nothing to undo" in refusal(owner, first)
    owner.patch(path, {"cause": "Heat"})
    assert refusal(owner, second) == 'The failure mode "Seal leaks" has a later change that would be lost: cause.'


@pytest.mark.parametrize(
    ("first", "later", "words"),
    [
        (("POST", "failure-modes/", "row"), ("POST", "actions/", {"failure_mode": "new"}), "since got the action"),
        (("POST", "worksheets/", "sheet"), ("POST", "experts/", {"worksheet": "new", "name": "B"}), "got the expert"),
        (("DELETE", "experts/{expert}/", None), ("POST", "experts/", "expert"), "another has its name"),
        (("DELETE", "ratings/{rating}/", None), ("DELETE", "experts/{expert}/", None), "needs its expert"),
    ],
)
def test_an_undo_that_no_longer_fits_is_refused_whole(owner, plant, first, later, words):
    bodies = {
        "row": {"worksheet": plant.worksheet, "failure_mode": "Seizes"},
        "sheet": {"project": plant.project, "name": "Second"},
        "expert": {"worksheet": plant.worksheet, "name": "Operations"},
    }
    made = owner.request(first[0], first[1].format(**vars(plant)), bodies.get(first[2]))
    change_set, (method, path, body) = latest(), later
    if isinstance(body, dict):
        body = {name: made.json()["id"] if value == "new" else value for name, value in body.items()}
    assert owner.request(method, path.format(**vars(plant)), body if isinstance(body, dict) else bodies.get(body))
    assert words in refusal(owner, change_set)


def test_text_cannot_come_back_into_a_column_that_is_gone(owner, plant):
    owner.patch(f"worksheets/{plant.worksheet}/", {"custom_columns": ["Cost"]})
    owner.patch(f"failure-modes/{plant.row}/", {"custom": {"Cost": "5"}})
    owner.patch(f"failure-modes/{plant.row}/", {"custom": {"Cost": None}})
    emptied = latest()
    owner.patch(f"worksheets/{plant.worksheet}/", {"custom_columns": []})
    assert "no such custom column" in refusal(owner, emptied)


def test_an_undo_makes_no_cycle_of_components(owner, plant):
    seal = owner.post("components/", {"project": plant.project, "name": "Seal", "parent": plant.component})["id"]
    owner.patch(f"components/{seal}/", {"parent": None})
    freed = latest()
    owner.patch(f"components/{plant.component}/", {"parent": seal})
    assert "its own ancestor" in refusal(owner, freed)


def test_only_an_owner_undoes_a_change_of_members_and_one_owner_stays(owner, editor, plant):
    with pytest.raises(Forbidden):
        undo(editor, latest())
    with editing(owner.user, plant.project) as edit:
        set_member(edit, name="editor", role="owner")
    promotion = latest()
    with editing(owner.user, plant.project) as edit:
        set_member(edit, name="owner", role="viewer")
    assert "no owner" in refusal(editor, promotion)
    assert "Delete the project" in refusal(editor, ChangeSet.objects.earliest("id"))
