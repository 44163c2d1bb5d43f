import pytest

from worksheets.assets.tree import MAX_DEPTH
from worksheets.models import Component


def chain(person, plant, length, parent):
    for level in range(length):
        parent = person.post("components/", {"project": plant.project, "name": f"Level {level}", "parent": parent})[
            "id"
        ]
    return parent


def test_a_component_cannot_be_its_own_ancestor(owner, plant):
    for parent in (plant.component, chain(owner, plant, 2, plant.component)):
        refusal = owner.refusal("PATCH", f"components/{plant.component}/", {"parent": parent})
        assert refusal.startswith(f"parent: {parent} ")
        assert "its own ancestor" in refusal


def test_a_parent_in_another_project_is_refused(owner, plant, other_plant):
    values = {"project": plant.project, "name": "Seal", "parent": other_plant.component}
    assert "a component in this project" in owner.refusal("POST", "components/", values)
    assert "a component in this project" in owner.refusal("PATCH", f"components/{plant.component}/", values)


def test_moving_a_branch_cannot_pass_the_depth_limit(owner, plant):
    chain(owner, plant, 1, plant.component)
    deep = chain(owner, plant, MAX_DEPTH - 1, None)
    assert "too deep" in owner.refusal("PATCH", f"components/{plant.component}/", {"parent": deep})


def test_an_external_id_is_used_once_in_a_project(owner, plant):
    values = {"project": plant.project, "name": "Fan", "external_id": "F-1"}
    assert owner.refusal("POST", "components/", [values, values]).startswith('[1].external_id: "F-1" is taken')
    owner.post("components/", values)
    assert "is taken" in owner.refusal("PATCH", f"components/{plant.component}/", {"external_id": "F-1"})


def test_a_component_in_use_is_not_deleted(owner, plant):
    assert '"Cooling"' in owner.refusal("DELETE", f"components/{plant.component}/")
    owner.request("DELETE", f"worksheets/{plant.worksheet}/")
    assert owner.request("DELETE", f"components/{plant.component}/").status_code == 204


def test_the_page_adds_moves_and_deletes(editor, plant):
    editor.browser.post(f"/components/{plant.component}/", {"add": "", "name": "Seal"})
    seal = Component.objects.get(name="Seal", parent=plant.component)
    editor.browser.post(
        f"/components/{seal.pk}/", {"save": "", "edit-name": "Gland", "edit-parent": "", "edit-version": 1}
    )
    assert Component.objects.get(pk=seal.pk, parent=None).name == "Gland"
    editor.browser.post(f"/components/{seal.pk}/delete/")
    assert not Component.objects.filter(pk=seal.pk).exists()


@pytest.fixture
def large_tree(editor, plant):
    """Valves 0 to 599 at the top level, with their numbers as external ids. The last two have one name."""
    valves = [{"project": plant.project, "name": f"Valve {min(n, 598):03}", "external_id": str(n)} for n in range(600)]
    editor.post("components/", valves)
    return dict(Component.objects.values_list("external_id", "id"))


def move(person, key, typed):
    return person.browser.post(f"/components/{key}/", {"save": "", "edit-name": "Moved", "edit-parent-typed": typed})


def test_in_a_large_tree_a_parent_is_typed_as_a_path_or_an_external_id(editor, plant, large_tree):
    page = editor.browser.get(f"/components/{plant.component}/").text
    assert "<option" not in page
    assert 'name="edit-parent-typed"' in page
    move(editor, large_tree["1"], "valve 002")
    for typed, parent in [("Valve 002>Moved", "1"), ("599", "599"), ("Valve 598", "599"), ("", None)]:
        assert move(editor, plant.component, typed).status_code == 302
        assert Component.objects.get(pk=plant.component).parent_id == large_tree.get(parent)


@pytest.mark.parametrize(
    ("typed", "message"), [("Vlave", "No component is at"), ("Valve 598", "Two components"), ("7", "cannot be chosen")]
)
def test_a_typed_parent_that_is_refused_stays_in_its_box(editor, large_tree, typed, message):
    page = move(editor, large_tree["7"], typed).text
    assert message in page
    assert f'name="edit-parent-typed" value="{typed}"' in page


def test_a_long_list_of_parts_is_cut_short_and_the_rest_is_found_by_search(editor, plant, large_tree):
    address = f"/projects/{plant.project}/components/"
    page = editor.browser.get(address).text
    assert "And 101 more" in page
    assert "Valve 590" not in page
    found = editor.browser.get(address, {"search": "590 valve"}).text
    assert "Valve 590" in found
    assert "Valve 001" not in found
    assert 'aria-current="true">Valve 590' in editor.browser.get(f"/components/{large_tree['590']}/").text


def test_the_other_forms_take_a_typed_component_too(editor, plant, large_tree):
    copy = {"name": "Spare", "parent-typed": "Valve 003"}
    editor.browser.post(f"/components/{plant.component}/copy/", copy)
    assert Component.objects.get(name="Spare").parent_id == large_tree["3"]
    address = f"/worksheets/{plant.worksheet}/report/"
    assert "Valve 003" not in editor.browser.get(address).text
    report = {"type": "xlsx", "form": "classic", "paper": "a4", "show": "all", "methods": "traditional"}
    assert editor.browser.post(address, report | {"component": "Valve 003>Spare"}).content.startswith(b"PK")
    assert "is no component" in editor.browser.post(address, report | {"component": "Spare"}).text
