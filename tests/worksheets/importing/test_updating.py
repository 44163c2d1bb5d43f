import pytest

from tests.worksheets.importing.support import edited, export, upload
from worksheets.models import Action, ExpertRating, FailureMode, Worksheet

SEVERITY = "Severity (1-10)"


@pytest.fixture
def send(owner, plant):
    """Exports the plant's worksheet now, and later sends an edited copy as an update."""
    owner.post("actions/", {"failure_mode": plant.row, "description": "Inspect"})
    owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "Seizes"})
    content = export(owner, plant.worksheet)
    return lambda change, **fields: upload(
        owner, plant.project, edited(content, change), worksheet=plant.worksheet, **fields
    )


def row_of(plant):
    return FailureMode.objects.get(pk=plant.row)


def raise_severity(rows):
    rows[0][SEVERITY] = "9"


def test_edits_in_the_file_and_in_the_worksheet_both_stand_and_the_update_can_be_undone(owner, plant, send):
    def change(rows):
        rows[0] |= {SEVERITY: "9", "Action 1: Status": "Done", "Expert: Operations: severity": "", "Cost": "5"}
        rows[1] |= {"Component": "Fan › Blade", "Action 1: Description": "Grease", "Expert: Operations: severity": "2"}
        rows.append({"Failure mode": "Rattles"})
        rows.reverse()
        rows[0] = dict.fromkeys(rows[2], "") | rows[0]

    owner.patch(f"failure-modes/{plant.row}/", {"cause": "Wear", "occurrence": 5})
    owner.patch(f"components/{plant.component}/", {"name": "Main pump"})
    owner.patch(f"experts/{plant.expert}/", {"name": "Operators"})
    before = export(owner, plant.worksheet).splitlines()[1:]
    update = send(change, dry_run=True).json()["update"]
    assert (update["added"], update["changed"], update["conflicts"], row_of(plant).severity) == (1, 2, 0, 7)
    assert ("severity", "7", "9") in [(d["field"], d["in_worksheet"], d["in_file"]) for d in update["differences"]]

    done = send(change, expected=update["token"]).json()
    assert list(FailureMode.objects.values_list("severity", "occurrence", "cause", "component__name", "custom")) == [
        (9, 5, "Wear", "Main pump", {"Cost": "5"}),
        (None, None, "", "Blade", {}),
        (None, None, "", None, {}),
    ]
    assert list(Action.objects.values_list("description", "status")) == [("Inspect", "done"), ("Grease", "open")]
    assert list(ExpertRating.objects.values_list("expert__name", "rating")) == [("Operators", 2)]
    assert owner.request("POST", f"imports/{done['change_set']}/undo/").status_code == 204
    assert export(owner, plant.worksheet).splitlines()[1:] == before


def test_a_value_changed_on_both_sides_is_replaced_only_once_it_has_been_seen(owner, plant, send):
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 8})
    assert 'Severity of "Seal leaks" was changed both' in send(raise_severity).json()["detail"]
    assert send(raise_severity, conflicts="keep").status_code == 201
    assert send(raise_severity, conflicts="replace").status_code == 400
    seen = send(raise_severity, dry_run=True).json()["update"]["token"]
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 10})
    assert send(raise_severity, conflicts="replace", expected=seen).status_code == 412
    assert row_of(plant).severity == 10
    seen = send(raise_severity, dry_run=True).json()["update"]["token"]
    send(raise_severity, conflicts="replace", expected=seen)
    assert row_of(plant).severity == 9


def test_a_rating_given_on_both_sides_is_a_conflict(owner, plant, send):
    owner.post("ratings/", {"failure_mode": plant.row, "expert": plant.expert, "factor": "detection", "rating": 2})
    reply = send(lambda rows: rows[0].update({"Expert: Operations: detection": "5"}))
    assert "changed both in the file and in the worksheet" in reply.json()["detail"]


def test_a_missing_row_is_deleted_only_on_request_and_never_with_a_later_edit(owner, plant, send):
    owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "Later"})
    assert send(list.clear).json()["update"]["missing"] == 2
    owner.patch(f"ratings/{plant.rating}/", {"rating": 2})
    assert send(list.clear, delete_missing=True).status_code == 400
    send(list.clear, delete_missing=True, conflicts="keep")
    assert list(FailureMode.objects.values_list("failure_mode", flat=True)) == ["Seal leaks", "Later"]


def test_a_row_deleted_since_stays_deleted_and_an_edit_to_it_is_a_conflict(owner, plant, send):
    owner.request("DELETE", f"failure-modes/{plant.row}/")
    assert send(lambda rows: None).json()["change_set"] is None
    assert send(raise_severity, dry_run=True).json()["update"]["conflicts"] == 1


def test_columns_taken_out_of_the_file_change_nothing(send):
    def narrow(rows):
        gone = ("Component", "Action", "Expert", "Detection (")
        rows[0] = {label: text for label, text in rows[0].items() if not label.startswith(gone)}

    assert send(narrow).json()["change_set"] is None


def test_only_its_own_export_on_the_same_scale_updates_a_worksheet(owner, plant, send, outsider, other_plant):
    foreign = export(outsider, other_plant.worksheet)
    assert "not an export" in upload(owner, plant.project, foreign, worksheet=plant.worksheet).json()["detail"]
    assert upload(owner, plant.project, foreign, worksheet=other_plant.worksheet).status_code == 400
    Worksheet.objects.update(settings={"scale": {"maximum": 20}})
    assert "Export it again" in send(raise_severity).json()["detail"]
