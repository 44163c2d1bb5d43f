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
