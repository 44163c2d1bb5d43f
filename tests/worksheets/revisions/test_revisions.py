import io
import json
import zipfile
import zlib
from functools import cached_property
from pathlib import Path

import pytest
from pypdf import PdfReader

from analysis.ranking import ranking
from worksheets.models import Revision
from worksheets.reports.formats import FORMATS
from worksheets.reports.forms import FORMS
from worksheets.reports.options import ReportOptions
from worksheets.reports.selection import Selection
from worksheets.reports.stored import worksheet_report
from worksheets.revisions import frozen
from worksheets.revisions.services import frozen_report


@pytest.fixture
def revision(owner, plant):
    plant.other = owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "Unrated"})["id"]
    action = {"failure_mode": plant.row, "description": "Guard", "due": "2020-01-01", "occurrence": 2}
    plant.action = owner.post("actions/", action)["id"]
    return owner.post(f"worksheets/{plant.worksheet}/revisions/", {"name": "Review"})


def compared(owner, plant, query="from=1"):
    return owner.get(f"worksheets/{plant.worksheet}/compare/?{query}")


def test_a_revision_keeps_its_scores_through_edits_and_a_change_of_the_formulas(owner, plant, revision, monkeypatch):
    before = owner.get(f"worksheets/{plant.worksheet}/ranking/")
    owner.patch(f"worksheets/{plant.worksheet}/", {"settings": {"cloud": {"emphasis": 2}}})
    owner.patch(f"components/{plant.component}/", {"name": "Renamed"})
    owner.request("DELETE", f"failure-modes/{plant.row}/")
    for formula in ("rank", "nrpn", "row_weights", "biased_numbers", "score_bands", "action_priority", "HIGH_SEVERITY"):
        monkeypatch.setattr(ranking, formula, None)
    assert owner.get(f"revisions/{revision['id']}/ranking/") == before
    row = owner.get(f"revisions/{revision['id']}/rows/")["results"][0]
    assert (row["component"], row["scores"]["traditional"]["score"]) == (["Pump"], 84)
    report = frozen_report(Revision.objects.get())
    assert report.after.methods["traditional"].scores[0] == 42
    assert Selection(report, ReportOptions(top=1)).ranking.action_priorities[0] == before["rows"][0]["action_priority"]
    assert "Seal leaks" in owner.browser.get(f"/revisions/{revision['id']}/").text


def test_all_that_a_ranking_works_out_late_is_stored():
    late = {name for name, value in vars(ranking.Ranking).items() if isinstance(value, cached_property)}
    assert late - {"rated", "methods_disagree"} == {*frozen.DERIVED, "bands"}


def test_a_frozen_report_is_the_report(owner, plant, revision):
    report = worksheet_report(owner.user, plant.worksheet)
    thawed = frozen.unpack(frozen.pack(report))
    assert (thawed.rows, thawed.opinions, thawed.experts) == (report.rows, report.opinions, report.experts)
    assert FORMATS["csv"].write(thawed) == FORMATS["csv"].write(report)


def test_a_revision_in_the_first_format_can_still_be_read():
    stored = json.loads(Path(__file__).with_name("format-1.frozen").read_text())
    report = frozen.unpack(zlib.compress(json.dumps(stored).encode()))
    assert (report.rows[0].failure_mode, report.ranking.methods["traditional"].scores[0]) == ("Seal leaks", 84)
    assert b"Seal leaks" in FORMATS["csv"].write(report)
    with pytest.raises(ValueError, match="newer"):
        frozen.unpack(zlib.compress(json.dumps(stored | {"version": frozen.VERSION + 1}).encode()))


def test_an_empty_worksheet_can_be_frozen_shown_and_compared(owner, plant):
    owner.request("DELETE", f"failure-modes/{plant.row}/")
    assert "0 rows" in owner.browser.post(f"/worksheets/{plant.worksheet}/revisions/", follow=True).text
    assert compared(owner, plant)["rows"] == []


def test_only_an_owner_approves_and_only_once(owner, editor, viewer, outsider, plant, revision):
    route = f"revisions/{revision['id']}/"
    assert viewer.request("POST", f"worksheets/{plant.worksheet}/revisions/", {}).status_code == 403
    assert {outsider.request("GET", route + part).status_code for part in ("", "rows/", "ranking/")} == {404}
    replies = [each.request("POST", f"{route}approve/", {"note": "Fine"}) for each in (outsider, editor, owner, owner)]
    assert [reply.status_code for reply in replies] == [404, 403, 200, 400]
    approved = viewer.get(route)
    assert (approved["approved_by"], approved["approval_note"]) == ("owner", "Fine")
    assert approved["approved_at"] > approved["frozen_at"]
    assert {owner.request(method, route, {}).status_code for method in ("PATCH", "PUT", "DELETE")} == {405}
    for change_set in owner.get(f"projects/{plant.project}/history/")["results"][:2]:
        assert "cannot be undone" in owner.refusal("POST", f"change-sets/{change_set['id']}/undo/")
    assert "Approved revision 1" in owner.browser.get(f"/worksheets/{plant.worksheet}/history/").text


def test_a_comparison_finds_rows_added_removed_and_changed(owner, plant, revision):
    assert (compared(owner, plant)["unchanged"], compared(owner, plant)["settings"]) == (2, [])
    owner.patch(f"failure-modes/{plant.row}/", {"occurrence": 9})
    owner.patch(f"actions/{plant.action}/", {"status": "done"})
    owner.patch(f"ratings/{plant.rating}/", {"rating": 8})
    owner.request("DELETE", f"failure-modes/{plant.other}/")
    added = owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "New"})["id"]
    found = compared(owner, plant)
    expected = {plant.row: "changed", added: "added", plant.other: "removed"}
    assert {row["id"]: row["change"] for row in found["rows"]} == expected
    row = found["rows"][0]
    assert [tuple(each.values()) for each in row["differences"]][:3] == [
        ("Occurrence", 4, 9),
        (f"Action {plant.action} › status", "open", "done"),
        ("Expert › Operations › severity", 9, 8),
    ]
    assert [row[side]["traditional"]["score"] for side in ("old", "new")] == [84, 189]
    owner.post(f"worksheets/{plant.worksheet}/revisions/", {})
    assert compared(owner, plant, "from=1&to=2") == found
    assert {row["id"]: row["change"] for row in compared(owner, plant, "from=2&to=1")["rows"]}[added] == "removed"
    for query in ("from=3", "from=x", "to=1&form=2", ""):
        owner.refusal("GET", f"worksheets/{plant.worksheet}/compare/?{query}")


def test_a_change_of_settings_shows_with_the_rows_that_it_rescored(owner, plant, revision):
    owner.patch(f"worksheets/{plant.worksheet}/", {"settings": {"thresholds": {"traditional": [1, 2, 3, 4]}}})
    found = compared(owner, plant)
    assert [(each["old"], each["new"]) for each in found["settings"]] == [([8, 64, 216, 512], [1, 2, 3, 4])]
    (row,) = found["rows"]
    assert row["change"] == "rescored"
    assert row["old"]["traditional"]["strategy"] != row["new"]["traditional"]["strategy"]
    assert "8, 64, 216, 512" in owner.browser.get(f"/worksheets/{plant.worksheet}/compare/?from=1").text


def text_of(file_type, content):
    if file_type == "pdf":
        return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())
    if file_type == "csv":
        return content.decode()
    book = zipfile.ZipFile(io.BytesIO(content))
    return "".join(book.read(name).decode() for name in book.namelist() if name.endswith(".xml"))


@pytest.mark.parametrize("query", ["csv", "xlsx", *(f"{to}&form={form}" for to in ("xlsx", "pdf") for form in FORMS)])
def test_a_report_from_a_revision_has_its_rows_number_and_approval(owner, plant, revision, query):
    owner.request("POST", f"revisions/{revision['id']}/approve/", {})
    owner.patch(f"failure-modes/{plant.row}/", {"failure_mode": "Reworded"})
    reply = owner.request("GET", f"worksheets/{plant.worksheet}/export/?revision=1&type={query}")
    text = text_of(query.partition("&")[0], reply.content)
    assert all(words in text for words in ("Seal leaks", "Revision 1", "Approved by owner on"))
    assert "Reworded" not in text
    assert "revision-1" in reply["Content-Disposition"]


def test_a_large_revisions_report_is_made_by_a_job(owner, plant, revision, work):
    Revision.objects.update(row_count=10**4)
    owner.request("DELETE", f"failure-modes/{plant.row}/")
    job = owner.request("GET", f"worksheets/{plant.worksheet}/export/?revision=1&type=xlsx").json()["id"]
    work()
    text = text_of("xlsx", owner.request("GET", f"jobs/{job}/export/").content)
    assert all(words in text for words in ("Seal leaks", "Not approved"))
    assert "revision" in owner.refusal("GET", f"worksheets/{plant.worksheet}/export/?revision=2")
    assert "revision" in owner.refusal("GET", f"projects/{plant.project}/report/?revision=1")


def test_the_pages_are_for_members_and_keep_markup_as_text(owner, viewer, outsider, plant, revision):
    markup = "<img src=x>"
    owner.patch(f"failure-modes/{plant.row}/", {"failure_mode": markup})
    second = owner.post(f"worksheets/{plant.worksheet}/revisions/", {"name": markup, "note": markup})["id"]
    change = owner.get(f"projects/{plant.project}/history/")["results"][1]["id"]
    for url in (f"/revisions/{second}/", f"/change-sets/{change}/", f"/worksheets/{plant.worksheet}/compare/?from=1"):
        assert {outsider.browser.generic(method, url).status_code for method in ("GET", "POST")} == {404}
        text = viewer.browser.get(url).text
        assert "&lt;img" in text
        assert markup not in text
    assert {viewer.browser.post(url).status_code for url in (f"/revisions/{second}/", f"/change-sets/{change}/")} == {
        403
    }
