from math import sqrt

import pytest

from worksheets.history.editing import editing
from worksheets.history.undoing import undo_change_set
from worksheets.models import ChangeSet, Membership
from worksheets.reports.facts import settings_facts
from worksheets.reports.stored import worksheet_report


def undo_last(person, plant):
    with editing(person.user, plant.project) as edit:
        undo_change_set(edit, ChangeSet.objects.latest("id"))


def add_row(owner, plant, name):
    return owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": name})["id"]


def rescale(owner, plant, maximum):
    choice = {"scale": {"maximum": maximum}}
    token = owner.request("POST", f"worksheets/{plant.worksheet}/scale-preview/", choice).json()["token"]
    reply = owner.request("POST", f"worksheets/{plant.worksheet}/scale-change/", choice | {"token": token})
    assert reply.status_code == 200


def test_closing_is_one_change_set_that_can_be_undone(panel, owner, editor, viewer, plant):
    row, before = add_row(owner, plant, "Shaft breaks"), ChangeSet.objects.count()
    panel.rate(editor, 8, row, confidence=0.5, triple=[0.1, 0.2, 0.7])
    panel.rate(viewer, 4, row)
    panel.rate(owner, 2)
    for person, words in ((editor, "severity extremely"), (viewer, "occurrence clearly")):
        person.patch(panel.ballot(person), {"judgements": {"severity_over_occurrence": words}})
    assert ChangeSet.objects.count() == before
    assert panel.close() == {"ratings": 3, "judgements": 2, "on_deleted_rows": 0, "misfits": 0, "conversion": None}
    assert ChangeSet.objects.count() == before + 1
    assert panel.stored() == {"editor": 8, "viewer": 4, "Operations": 2}
    first = owner.get(f"ratings/?failure_mode={row}")["results"][0]
    assert (first["confidence"], first["triple"]) == (0.5, [0.1, 0.2, 0.7])
    assert owner.get(f"worksheets/{plant.worksheet}/ranking/")["rows"][1]["severity"] == (3 * 8 + 4) / 4
    judgements = owner.get(f"worksheets/{plant.worksheet}/")["settings"]["cloud"]["judgements"]
    assert [cloud[0] for cloud in judgements["severity_over_occurrence"]] == [9, 1 / 4]
    assert judgements["severity_over_detection"][0] == 4
    undo_last(owner, plant)
    assert panel.stored() == {"Operations": 9}


def test_the_most_disputed_rows_come_first_and_are_settled_there(panel, owner, editor, viewer, plant):
    calm, wild = add_row(owner, plant, "Calm"), add_row(owner, plant, "Wild")
    add_row(owner, plant, "Unrated")
    for row, first, second in ((plant.row, 5, 7), (calm, 9, 9), (wild, 2, 10)):
        panel.rate(editor, first, row)
        panel.rate(viewer, second, row)
    panel.close()
    rows = viewer.get(f"rounds/{panel.id}/results/")["rows"]
    assert [(row["failure_mode"], row["settled"]) for row in rows] == [(wild, False), (plant.row, True), (calm, True)]
    # Two ratings d apart, with shares p and q, deviate by d √(pq).
    assert [row["dispute"] for row in rows] == pytest.approx([gap * sqrt(3 / 16) for gap in (8, 2, 0)])
    url = f"/rounds/{panel.id}/results/"
    form = {"row": [wild, calm], f"{wild}-severity-seen": "", f"{wild}-severity-rating": "6"}
    refused = editor.browser.post(url, form | {f"{calm}-severity-seen": "", f"{calm}-severity-rating": "11"})
    assert "Row 2, agreed severity rating: 11 is not a rating" in refused.text
    assert 'value="6"' in refused.text
    assert owner.get(f"failure-modes/{wild}/")["severity"] is None
    assert editor.browser.post(url, form).status_code == 302
    assert owner.get(f"failure-modes/{wild}/")["severity"] == 6
    assert (
        "Someone else changed this to rating 6" in owner.browser.post(url, form | {f"{wild}-severity-rating": 3}).text
    )


def test_only_an_owner_runs_a_round_and_only_its_holder_fills_in_a_ballot(panel, owner, editor, viewer, outsider):
    for path, data in (("close", {}), ("cancel", {}), ("experts", {"name": "Design"})):
        assert editor.request("POST", f"rounds/{panel.id}/{path}/", data).status_code == 403
        assert outsider.request("POST", f"rounds/{panel.id}/{path}/", data).status_code == 404
    assert editor.request("PATCH", f"seats/{panel.seats[editor]}/", {"weight": 9}).status_code == 403
    assert owner.request("PATCH", panel.ballot(viewer), {"finished": True}).status_code == 403
    assert outsider.get("rounds/")["count"] == 0
    panel.close()
    assert "is closed" in viewer.refusal("PATCH", panel.ballot(viewer), {"finished": True})
    assert "is closed" in owner.refusal("POST", f"rounds/{panel.id}/close/", {})
    again = {"worksheet": panel.plant.worksheet, "name": "Second", "experts": [{"name": "A"}]}
    assert editor.request("POST", "rounds/", again).status_code == 403


def test_bad_input_is_named_and_stores_nothing(panel, owner, viewer, plant, other_plant):
    good = {"failure_mode": plant.row, "factor": "severity", "rating": 5}
    for ballot, words in (
        ({"ratings": [good, good | {"factor": "detection", "rating": 11}]}, "ratings[1].rating: 11 is not a rating"),
        ({"ratings": [good, good]}, "stands twice"),
        ({"ratings": [good | {"failure_mode": other_plant.row}]}, "has no row"),
        ({"ratings": [good], "judgements": {"severity_over_detection": "occurrence slightly"}}, "is not allowed"),
    ):
        assert words in viewer.refusal("PATCH", panel.ballot(viewer), ballot)
    assert viewer.get(panel.ballot(viewer))["ratings"] == []
    for expert, words in (({"account": "outsider"}, "not a member"), ({"account": "viewer", "name": "B"}, "already")):
        assert words in owner.refusal("POST", f"rounds/{panel.id}/experts/", expert)
    second = {"worksheet": plant.worksheet, "name": "Second", "experts": [{"name": "A"}, {"name": "A"}]}
    assert "still running" in owner.refusal("POST", "rounds/", second)
    panel.close()
    assert "experts[1].name" in owner.refusal("POST", "rounds/", second)
    assert owner.get("rounds/")["count"] == 1


@pytest.mark.parametrize(
    ("conversion", "stored", "misfits"),
    [("proportional", {"editor": 5, "viewer": 1, "Operations": 5}, 0), ("keep", {"viewer": 1}, 2)],
)
def test_ballots_keep_their_scale_and_are_converted(panel, owner, editor, viewer, plant, conversion, stored, misfits):
    panel.rate(editor, 10)
    rescale(owner, plant, 5)
    panel.rate(viewer, 1)
    panel.rate(owner, 10)
    assert "Choose how its ratings are converted" in owner.refusal("POST", f"rounds/{panel.id}/close/", {})
    assert panel.close(conversion=conversion)["misfits"] == misfits
    assert panel.stored() == stored


def test_ballots_outlast_the_deletion_of_a_row_an_expert_and_a_member(panel, owner, editor, viewer, plant):
    doomed = add_row(owner, plant, "Doomed")
    panel.rate(editor, 3, doomed)
    panel.rate(viewer, 4)
    panel.rate(owner, 5)
    for path in (f"failure-modes/{doomed}/", f"experts/{plant.expert}/", f"failure-modes/{plant.row}/"):
        assert owner.request("DELETE", path).status_code == 204
    undo_last(owner, plant)
    owner.browser.post(f"/members/{Membership.objects.get(user=viewer.user).pk}/remove/")
    assert viewer.request("GET", panel.ballot(viewer)).status_code == 404
    assert "No longer a member" in owner.browser.get(f"/rounds/{panel.id}/").text
    assert panel.close()["on_deleted_rows"] == 1
    assert panel.stored() == {"viewer": 4, "Operations": 5}


def test_a_renamed_expert_keeps_their_ballot_and_a_withdrawn_one_is_not_counted(panel, owner, viewer, plant):
    panel.rate(viewer, 4)
    panel.rate(owner, 5)
    owner.patch(f"experts/{plant.expert}/", {"name": "Control room"})
    owner.patch(f"seats/{panel.seats[viewer]}/", {"withdrawn": True})
    assert "withdrawn" in viewer.refusal("PATCH", panel.ballot(viewer), {})
    panel.close()
    assert panel.stored() == {"Control room": 5}
    assert "viewer" not in str(owner.get(f"rounds/{panel.id}/results/"))


def test_an_open_round_shows_the_others_ratings_at_once(open_panel, editor, viewer):
    panel = open_panel(blind=False)
    panel.rate(editor, 7.25)
    assert "7.25" in viewer.browser.get(f"/seats/{panel.seats[viewer]}/").text
    assert viewer.get(f"rounds/{panel.id}/results/")["rows"][0]["factors"][0]["pooled"] == 7.25


def test_the_page_saves_each_entry_by_itself_and_notices_another_tab(panel, viewer, plant):
    def send(**typed):
        keys = {f"{plant.row}-{factor}": text for factor, text in typed.items()}
        entries = {key: {f"{key}-rating": text, f"{key}-seen": "||||"} for key, text in keys.items()}
        reply = viewer.browser.post(f"/seats/{panel.seats[viewer]}/entries/", {"entries": entries}, "application/json")
        return [" ".join(entry["errors"]) for entry in reply.json()["entries"].values()]

    saved, refused = send(severity="7,5", detection="11")
    assert not saved
    assert refused.startswith("The detection rating: 11 is not a rating")
    assert send(severity="7,5") == [""]  # Sent again, because the reply was lost.
    assert "to rating 7.5" in send(severity="3")[0]
    assert [each["rating"] for each in viewer.get(panel.ballot(viewer))["ratings"]] == [7.5]


def test_the_report_names_the_rounds(panel, owner, viewer, plant):
    viewer.patch(panel.ballot(viewer), {"finished": True})
    panel.close()
    words = dict(settings_facts(worksheet_report(owner.user, plant.worksheet)))["Round 1"]
    assert words.startswith("First. Blind, begun ")
    assert words.endswith("viewer (weight 1); Operations (weight 1, entered by owner, not finished)")
