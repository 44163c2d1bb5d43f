import pytest

from worksheets.models import Action, Comment, ExpertRating, FailureMode, StudyLink


def latest(person, plant):
    return person.get(f"projects/{plant.project}/history/")["results"][0]


def cell(person, plant, field):
    return person.get(f"failure-modes/{plant.row}/history/?field={field}")["results"]


def restore(person, plant, entry, **more):
    values = {"field": entry["field"], "change": entry["change"], **more}
    return person.request("POST", f"failure-modes/{plant.row}/restore-cell/", values)


def bring_back(person, plant):
    return person.request("POST", f"worksheets/{plant.worksheet}/restore-rows/", {"rows": [plant.row]})


def rescale(owner, plant):
    choice = {"scale": {"maximum": 5}}
    token = owner.request("POST", f"worksheets/{plant.worksheet}/scale-preview/", choice).json()["token"]
    assert (
        owner.request("POST", f"worksheets/{plant.worksheet}/scale-change/", choice | {"token": token}).status_code
        < 300
    )


def test_a_cell_lists_its_values_and_takes_one_back_alone(owner, editor, viewer, plant):
    editor.patch(f"failure-modes/{plant.row}/", {"severity": 9, "cause": "Wear"})
    owner.patch(f"failure-modes/{plant.row}/", {"severity": None})
    entries = cell(viewer, plant, "severity")
    assert [(e["user"], e["old"], e["new"]) for e in entries] == [
        ("owner", 9, None),
        ("editor", 7, 9),
        ("owner", None, 7),
    ]
    assert restore(viewer, plant, entries[2]).status_code == 403
    assert restore(editor, plant, entries[2], version=1).status_code == 412
    assert restore(editor, plant, entries[0] | {"field": "cause"}).status_code == 400
    row = restore(editor, plant, entries[2], version=3).json()
    assert (row["severity"], row["cause"], len(cell(owner, plant, "severity"))) == (7, "Wear", 4)


def test_a_custom_cell_has_a_history_of_its_own(owner, plant):
    owner.patch(f"worksheets/{plant.worksheet}/", {"custom_columns": ["A", "B"]})
    for custom in ({"A": "one"}, {"B": "other"}, {"A": None}):
        owner.patch(f"failure-modes/{plant.row}/", {"custom": custom})
    entries = cell(owner, plant, "custom:A")
    assert [entry["new"] for entry in entries] == ["", "one"]
    assert restore(owner, plant, entries[1]).json()["custom"] == {"A": "one", "B": "other"}


def test_a_rating_from_another_scale_is_not_restored(owner, plant):
    rescale(owner, plant)
    assert "another scale" in restore(owner, plant, cell(owner, plant, "occurrence")[-1]).json()["detail"]


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("", 6),
        ("user=editor", 1),
        ("kind=failure_mode", 3),
        ("kind=failure_mode&action=created", 1),
        ("field=severity", 1),
        ("field=severity&user=editor", 0),
        ("until=2020-01-01", 0),
        ("since=2020-01-01", 6),
    ],
)
def test_a_worksheets_history_is_filtered_alike_on_the_page_and_in_the_api(owner, editor, plant, query, count):
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 8})
    editor.patch(f"failure-modes/{plant.row}/", {"cause": '{"severity":1}'})
    assert owner.get(f"worksheets/{plant.worksheet}/history/?{query}")["count"] == count
    assert len(owner.browser.get(f"/worksheets/{plant.worksheet}/history/?{query}").context["entries"]) == count


def test_a_bad_filter_is_refused(owner, plant):
    for query, place in (("since=yesterday", "since"), ("who=x", "who"), ("kind=x", "kind"), ("user=%00", "user")):
        assert place in owner.refusal("GET", f"projects/{plant.project}/history/?{query}")
        assert owner.browser.get(f"/projects/{plant.project}/history/?{query}").status_code == 200


def test_a_change_set_is_shown_and_undone(owner, viewer, outsider, plant):
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 8})
    route = f"change-sets/{latest(owner, plant)['id']}"
    (change,) = viewer.get(f"{route}/changes/")["results"]
    assert (change["record"], change["old"], change["new"]) == (plant.row, {"severity": 7}, {"severity": 8})
    assert [each.request("POST", f"{route}/undo/").status_code for each in (outsider, viewer, owner)] == [404, 403, 201]
    assert FailureMode.objects.get().severity == 7
    assert "nothing to undo" in owner.browser.post(f"/{route}/", follow=True).text
    owner.browser.post(f"/change-sets/{latest(owner, plant)['id']}/")
    assert FailureMode.objects.get().severity == 8


def test_an_editor_cannot_undo_another_persons_comment(owner, editor, plant):
    owner.post("comments/", {"failure_mode": plant.row, "text": "Why 7?"})
    route = f"change-sets/{latest(owner, plant)['id']}/undo/"
    assert [each.request("POST", route).status_code for each in (editor, owner)] == [403, 201]


def test_an_outsider_reaches_no_history(owner, outsider, plant):
    sheet, row = f"worksheets/{plant.worksheet}", f"failure-modes/{plant.row}"
    reads = [f"projects/{plant.project}/history", f"{sheet}/history", f"{sheet}/deleted-rows", f"{row}/history"]
    reads.append(f"change-sets/{latest(owner, plant)['id']}/changes")
    assert {outsider.request("GET", f"{route}/").status_code for route in reads} == {404}
    assert outsider.request("POST", f"{row}/restore-cell/", {}).status_code == 404
    assert bring_back(outsider, plant).status_code == 404


def test_a_deleted_row_comes_back_with_what_belonged_to_it_then(owner, viewer, studied_plant):
    plant, models = studied_plant, (FailureMode, ExpertRating, Action, Comment, StudyLink)
    owner.post("comments/", {"failure_mode": plant.row, "text": "Why 7?"})
    owner.post("actions/", {"failure_mode": plant.row, "description": "Kept", "due": "2027-01-01"})
    earlier = owner.post("actions/", {"failure_mode": plant.row, "description": "Deleted before"})["id"]
    owner.request("DELETE", f"actions/{earlier}/")
    before = [[(each.pk, each.values()) for each in model.objects.all()] for model in models]
    deleted = f"worksheets/{plant.worksheet}/deleted-rows/"
    for _ in range(2):
        owner.request("DELETE", f"failure-modes/{plant.row}/")
        assert [each["id"] for each in viewer.get(deleted)["results"]] == [plant.row]
        assert [viewer.get(f"{deleted}?text={text}")["count"] for text in ("LEAK", "cause")] == [1, 0]
        assert bring_back(viewer, plant).status_code == 403
        assert bring_back(owner, plant).json() == {"notes": []}
        assert [[(each.pk, each.values()) for each in model.objects.all()] for model in models] == before
    assert owner.get(deleted)["count"] == 0
    assert "may be back already" in bring_back(owner, plant).json()["detail"]
    assert "Deleted before" in owner.browser.get(f"/failure-modes/{plant.row}/history/").text


def test_a_row_comes_back_to_a_changed_worksheet_and_says_what_could_not(owner, plant):
    sheet = f"worksheets/{plant.worksheet}/"
    owner.patch(sheet, {"custom_columns": ["A"]})
    owner.patch(f"failure-modes/{plant.row}/", {"custom": {"A": "one"}, "external_id": "X"})
    for route in (f"failure-modes/{plant.row}/", f"experts/{plant.expert}/", f"components/{plant.component}/"):
        owner.request("DELETE", route)
    owner.patch(sheet, {"custom_columns": []})
    owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "New", "external_id": "X"})
    assert len(bring_back(owner, plant).json()["notes"]) == 4
    row = owner.get(f"failure-modes/{plant.row}/")
    assert (row["component"], row["external_id"], row["custom"], row["severity"]) == (None, "", {"A": "one"}, 7)
    assert (owner.get(sheet)["custom_columns"], ExpertRating.objects.count()) == (["A"], 0)


def test_a_row_comes_back_unrated_after_a_change_of_scale(owner, plant):
    owner.request("DELETE", f"failure-modes/{plant.row}/")
    rescale(owner, plant)
    assert bring_back(owner, plant).json()["notes"] == ["Left out, because the scale has changed since: 4 ratings."]
    assert FailureMode.objects.get().occurrence is None


def test_a_row_of_another_project_cannot_be_brought_here(owner, outsider, plant, other_plant):
    outsider.request("DELETE", f"failure-modes/{other_plant.row}/")
    route = f"worksheets/{plant.worksheet}/restore-rows/"
    assert "no deleted row" in owner.refusal("POST", route, {"rows": [other_plant.row]})
