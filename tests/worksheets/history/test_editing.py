from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import IntegrityError, transaction
from django.db.models import F

from worksheets.errors import Stale
from worksheets.history.editing import editing
from worksheets.models import Change, Component, Expert, ExpertRating, FailureMode, Membership, Project


def test_change_sets_are_numbered_without_gaps(owner, plant):
    owner.refusal("PATCH", f"failure-modes/{plant.row}/", {"severity": 11})
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 1})
    assert sorted(Project.objects.get().change_sets.values_list("number", flat=True)) == [1, 2, 3, 4, 5, 6, 7]


def test_a_deleted_row_stays_in_the_history_with_its_experts_ratings(owner, plant):
    owner.request("DELETE", f"failure-modes/{plant.row}/")
    deleted = {
        change.kind: change.old for change in Change.objects.filter(action="deleted", worksheet_id=plant.worksheet)
    }
    assert (deleted["failure_mode"]["severity"], deleted["rating"]["rating"]) == (7, 9)


def test_a_record_read_before_another_edit_cannot_undo_it(owner, plant):
    outdated = FailureMode.objects.get()
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 1})
    with pytest.raises(Stale), editing(owner.user, plant.project) as edit:
        edit.update(outdated, {"cause": "Wear"})


def test_the_history_page_tells_who_changed_what(editor, plant):
    editor.patch(f"failure-modes/{plant.row}/", {"severity": 2, "component": None})
    editor.patch(f"worksheets/{plant.worksheet}/", {"settings": {"pooling": "median"}})
    page = editor.browser.get(f"/worksheets/{plant.worksheet}/history/").text
    for words in ("Severity: 7 → 2", "Component: “Pump” → (none)", "Settings › pooling: “mean” → “median”"):
        assert words in page


@pytest.mark.parametrize(
    ("model", "values"),
    [
        (FailureMode, {"severity": -1}),
        (Component, {"parent": F("id")}),
        (Component, {"name": ""}),
        (Expert, {"weight": 0}),
        (ExpertRating, {"confidence": 2}),
        (ExpertRating, {"truth": 0.5}),
        (ExpertRating, {"truth": 0, "indeterminacy": 0, "falsity": 0}),
        (ExpertRating, {"factor": "cost"}),
        (Membership, {"role": "guest"}),
    ],
)
def test_the_database_itself_refuses(plant, model, values):
    with pytest.raises(IntegrityError), transaction.atomic():
        model.objects.update(**values)


def test_of_eight_writers_with_one_etag_exactly_one_wins(shared_server):
    api = shared_server.api(shared_server.add_user("racer"))
    project = api.post("projects/", {"name": "Race"})["id"]
    worksheet = api.post("worksheets/", {"project": project, "name": "Race"})["id"]
    path = f"failure-modes/{api.post('failure-modes/', {'worksheet': worksheet, 'failure_mode': 'Race'})['id']}/"
    tag = api.request("GET", path).headers["ETag"]

    def write(severity):
        return api.request("PATCH", path, {"severity": severity}, {"If-Match": tag}).status

    with ThreadPoolExecutor(8) as pool:
        statuses = list(pool.map(write, range(1, 9)))
    assert sorted(statuses) == [200] + [412] * 7
    assert api.get(path)["severity"] == statuses.index(200) + 1
