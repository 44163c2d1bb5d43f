from worksheets.assets.tree import Tree
from worksheets.models import Action, ChangeSet, Component, ExpertRating, FailureMode, Worksheet


def rows(worksheet):
    tree = Tree(Worksheet.objects.get(pk=worksheet).project_id)
    found = FailureMode.objects.filter(worksheet=worksheet)
    return [row.values() | {"worksheet": 0, "component": tree.path(row.component_id)} for row in found]


def test_a_copy_has_the_same_rows_and_settings_and_is_one_change_set(owner, full_plant):
    before = ChangeSet.objects.count()
    copy = owner.post(f"worksheets/{full_plant.second}/copy/", {"name": "Next"})
    original = owner.get(f"worksheets/{full_plant.second}/")
    assert {name for name in copy if copy[name] != original[name]} == {"id", "name", "created_at", "updated_at"}
    assert rows(copy["id"]) == rows(full_plant.second)
    assert (ChangeSet.objects.count(), Component.objects.count()) == (before + 1, 3)


def test_ratings_and_actions_are_copied_as_chosen(owner, full_plant):
    route = f"worksheets/{full_plant.worksheet}/copy/"
    rated = owner.post(route, {"name": "Rated"})["id"]
    bare = owner.post(route, {"name": "Bare", "ratings": False, "actions": True})["id"]
    assert [ExpertRating.objects.filter(expert__worksheet=key).count() for key in (rated, bare)] == [2, 0]
    assert [rows(key)[0]["severity"] for key in (rated, bare)] == [7, None]
    copied = Action.objects.filter(worksheet__in=[rated, bare])
    assert list(copied.values_list("worksheet", "occurrence")) == [(bare, None)]


def test_a_viewer_copies_a_branchs_rows_into_a_project_of_their_own(viewer, full_plant, other_plant):
    route, own = f"worksheets/{full_plant.second}/copy/", viewer.post("projects/", {"name": "Own"})["id"]
    assert viewer.request("POST", route, {"name": "No"}).status_code == 403
    assert viewer.request("POST", route, {"name": "No", "project": other_plant.project}).status_code == 404
    assert "component" in viewer.refusal("POST", route, {"name": "No", "component": other_plant.component})
    copy = viewer.post(route, {"name": "Pump", "project": own, "component": full_plant.component})
    assert rows(copy["id"]) == [row for row in rows(full_plant.second) if "Pump" in row["component"]]
    assert (copy["rating_scale"], copy["settings"]["scale"]["maximum"]) == (None, 5)
    assert FailureMode.objects.get(worksheet=copy["id"]).component.project_id == own


def test_a_branch_is_copied_with_its_rows_in_every_worksheet(owner, full_plant):
    route = f"components/{full_plant.component}/copy/"
    assert "give another name" in owner.refusal("POST", route, {"name": "Pump"})
    assert "outside the branch" in owner.refusal("POST", route, {"name": "B", "parent": full_plant.seal})
    copy = owner.post(route, {"name": "Pump B", "actions": True})
    assert (copy["parent"], copy["external_id"]) == (full_plant.station, "")
    assert [row["component"] for row in rows(full_plant.worksheet)] == [("Station", "Pump"), ("Station", "Pump B")]
    assert rows(full_plant.second)[-1]["component"] == ("Station", "Pump B", "Seal")
    assert (len(rows(full_plant.second)), ExpertRating.objects.count(), Action.objects.count()) == (4, 4, 2)


def test_the_pages_copy(owner, full_plant):
    owner.browser.post(f"/components/{full_plant.component}/copy/", {"name": "Spare", "parent": "", "ratings": "on"})
    spare = Component.objects.get(name="Spare", parent=None)
    owner.browser.post(f"/worksheets/{full_plant.worksheet}/copy/", {"name": "Spares", "component": spare.pk})
    (row,) = rows(Worksheet.objects.get(name="Spares").pk)
    assert (row["component"], row["severity"]) == (("Spare",), None)
