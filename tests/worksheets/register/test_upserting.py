import io
import json
import random
from urllib.parse import quote

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from xlsxwriter import Workbook

from worksheets.models import ChangeSet, Component


def part(own, parent=None, **values):
    return {"external_id": own, "name": f"Part {own}", "parent_external_id": parent, **values}


def counts(report):
    return report["created"], report["updated"], report["unchanged"]


def places(reply):
    assert reply.status_code == 400, reply.content
    return [(error["item"], error["field"]) for error in reply.json()["errors"]]


def tree():
    return dict(Component.objects.exclude(external_id="").values_list("external_id", "parent__external_id"))


@pytest.fixture
def send(owner, plant):
    def send(items, route="components", query=""):
        scope = f"project={plant.project}" if route == "components" else f"worksheet={plant.worksheet}"
        if isinstance(items, bytes):
            return owner.api.post(f"/api/v1/{route}/upsert/?{scope}{query}", items, "application/octet-stream")
        return owner.request("POST", f"{route}/upsert/?{scope}{query}", items)

    return send


def test_any_tree_in_any_order_replaces_any_other(send):
    chance, before = random.Random(1), {}
    for size in (10, 25, 40, 40):
        ids = chance.sample([f"A/{number}" for number in range(size)], size)
        parents = {own: chance.choice([None, *ids[:index]]) for index, own in enumerate(ids)}
        report = send([part(own, parents[own]) for own in chance.sample(ids, size)]).json()
        moved = sum(parents[own] != before[own] for own in before)
        assert (tree(), counts(report)) == (parents, (size - len(before), moved, len(before) - moved))
        assert {item["external_id"]: item["id"] for item in report["items"]} == dict(
            Component.objects.exclude(external_id="").values_list("external_id", "id")
        )
        before = parents


def test_sent_twice_it_changes_nothing_and_writes_no_history(send):
    register = [part("b", "a", name=" Seal "), part("a")]
    send(register)
    stored, change_sets = list(Component.objects.values()), ChangeSet.objects.count()
    assert counts(send(register).json()) == (0, 0, 2)
    assert (list(Component.objects.values()), ChangeSet.objects.count()) == (stored, change_sets)


def test_a_dry_run_reports_the_same_and_stores_nothing(send):
    send([part("a"), part("z")])
    register, change_sets = [part("a", "b"), part("b")], ChangeSet.objects.count()
    dry = send(register, query="&dry_run=true").json()
    assert (tree(), ChangeSet.objects.count()) == ({"a": None, "z": None}, change_sets)
    assert [(item["outcome"], item["fields"]) for item in dry["items"]] == [
        ("updated", ["parent_external_id"]),
        ("created", []),
    ]
    assert (counts(dry), dry["not_sent"]) == (counts(send(register).json()), 1)


@pytest.mark.parametrize("query", ["&dryrun=true", "&dry_run=perhaps"])
def test_a_misspelt_dry_run_stores_nothing(send, query):
    assert (send([part("a")], query=query).status_code, tree()) == (400, {})


def test_what_is_left_out_is_kept(send):
    send([part("a"), part("b", "a", description="Typed by an engineer")])
    before = Component.objects.get(external_id="b")
    send([{"external_id": "b", "name": "Renamed"}])
    after = Component.objects.get(external_id="b")
    assert (after.version, after.created_at, after.updated_at > before.updated_at) == (2, before.created_at, True)
    assert (tree()["b"], Component.objects.get(name="Renamed").description) == ("a", "Typed by an engineer")


@pytest.mark.parametrize(
    ("bad", "expected"),
    [
        ([part("x", "nowhere")], [(1, "parent_external_id")]),
        ([part("x", "x")], [(1, "parent_external_id")]),
        ([part("top", "low")], [(1, "parent_external_id")]),
        ([part("x", "y"), part("y", "x")], [(1, "parent_external_id"), (2, "parent_external_id")]),
        ([part("good")], [(1, "external_id")]),
        ([part("x ")], [(1, "external_id")]),
        ([{"external_id": "x"}], [(1, "name")]),
        ([part("top", name=None)], [(1, "name")]),
        ([part(f"{n}", f"{n - 1}" if n else "low") for n in range(29)], [(29, "parent_external_id")]),
        (
            [part("top", "28"), *(part(f"{n}", f"{n - 1}" if n else None) for n in range(29))],
            [(1, "parent_external_id")],
        ),
    ],
)
def test_one_bad_item_stores_nothing_and_is_named(send, bad, expected):
    send([part("top"), part("low", "top")])
    assert places(send([part("good"), *bad])) == expected
    assert tree() == {"top": None, "low": "top"}


def test_a_register_can_be_undone(send, owner):
    send([part("a"), part("b", "a")])
    send([part("a", "c"), part("c", "b"), part("b")])
    owner.post(f"change-sets/{ChangeSet.objects.latest('id').pk}/undo/", None)
    assert tree() == {"a": None, "b": "a"}


def test_another_projects_ids_are_neither_matched_nor_parents(send, outsider, other_plant, viewer, plant):
    outsider.patch(f"components/{other_plant.component}/", {"external_id": "theirs"})
    assert places(send([part("a", "theirs")])) == [(0, "parent_external_id")]
    assert counts(send([part("theirs")]).json()) == (1, 0, 0)
    for person, status in ((outsider, 404), (viewer, 403)):
        assert person.request("POST", f"components/upsert/?project={plant.project}&dry_run=1", []).status_code == status


def test_failure_modes_and_actions_go_by_their_own_ids(send, owner):
    send([part("P")])
    rows = [{"external_id": "F", "failure_mode": "Leaks", "component_external_id": "P", "severity": 7}]
    actions = [{"external_id": "W", "failure_mode_external_id": "F", "due": "2027-03-31", "status": "open"}]
    for route, items, change in (("failure-modes", rows, {"severity": 8}), ("actions", actions, {"status": "done"})):
        assert counts(send(items, route).json()) == (1, 0, 0)
        assert counts(send(items, route).json()) == (0, 0, 1)
        [item] = send([{"external_id": items[0]["external_id"], **change}], route).json()["items"]
        assert item["fields"] == [*change]
        assert owner.get(f"{route}/{item['id']}/").items() >= (change | {"version": 2}).items()
    bad = [{"external_id": "G", "failure_mode": "New"}, {"external_id": "F", "severity": 11}, {"external_id": "H"}]
    assert places(send(bad, "failure-modes")) == [(1, "severity"), (2, "failure_mode")]
    assert places(send([{"external_id": "X"}], "actions")) == [(0, "failure_mode_external_id")]
    assert owner.get("failure-modes/?external_id=G")["count"] == 0


def test_a_record_is_read_changed_and_deleted_by_external_id(send, owner, outsider, plant):
    send([part("../A/1 &?")])
    path = f"components/by-external-id/?project={plant.project}&external_id={quote('../A/1 &?')}"
    assert outsider.request("GET", path).status_code == 404
    assert owner.patch(path, {"name": "Valve"}) == owner.get(path)
    assert owner.request("PATCH", path, {"name": "Late"}, {"If-Match": '"1"'}).status_code == 412
    assert owner.request("PUT", path, {"project": plant.project, "name": "Gate"}).json()["external_id"] == "../A/1 &?"
    assert owner.request("DELETE", path).status_code == 204
    assert owner.request("GET", path).status_code == 404


def test_a_csv_file_is_the_same_register(send):
    report = send("Assets\n\nTag;Name;Parent;Site\n007;Écrou;1;North\n\n1;Pump;;North\n".encode("cp1252")).json()
    assert report["warnings"][0] == 'These columns were not read: "Site".'
    assert "guessed to be cp1252" in report["warnings"][1]
    assert counts(send([part("007", "1", name="Écrou"), part("1", name="Pump")]).json()) == (0, 0, 2)


def test_the_content_type_is_read_with_its_charset_and_in_any_case(owner, plant):
    path = f"/api/v1/components/upsert/?project={plant.project}"
    sheet = "ID,Name\nB,Łożysko\nID,Name\n".encode("iso-8859-2")
    assert owner.api.generic("POST", path, sheet, "text/csv; charset=ISO-8859-2").json()["warnings"] == []
    mislabelled = "ID,Name\nB,Łożysko\n".encode()
    assert owner.api.generic("POST", path, mislabelled, "text/csv; charset=ISO-8859-1").json()["unchanged"] == 1
    same = owner.api.generic("POST", path, json.dumps([part("B", name="Łożysko")]), "Application/JSON")
    assert (counts(same.json()), tree()) == ((0, 0, 1), {"B": None})


def test_a_workbook_comes_as_a_form_with_its_merged_cells(owner, plant):
    with Workbook(content := io.BytesIO()) as book:
        book.add_worksheet("Notes").write(0, 0, "Nothing here")
        sheet = book.add_worksheet("Assets")
        for row, cells in enumerate([["External ID", "Name", "Parent ID"], [2, "Seal"], [3, "Shaft"], [1, "Pump"]]):
            sheet.write_row(row, 0, cells)
        sheet.merge_range(1, 2, 2, 2, "1")
    path = f"/api/v1/components/upsert/?project={plant.project}"
    refused = owner.api.post(path, {"file": SimpleUploadedFile("a.xlsx", content.getvalue()), "dry_run": "true"})
    assert places(refused) == [(None, "dry_run")]
    two = [SimpleUploadedFile(name, content.getvalue()) for name in ("a.xlsx", "b.xlsx")]
    assert places(owner.api.post(path, {"file": two})) == [(None, "file")]
    owner.api.post(path, {"file": SimpleUploadedFile("a.xlsx", content.getvalue())})
    assert tree() == {"1": None, "2": "1", "3": "1"}


def test_a_sheets_ratings_and_dates_are_read(send, owner):
    send(b"External id;Failure mode;Severity;Failure rate\nF;Leaks;7;2,5e-6\n", "failure-modes")
    send(b"External id,Failure mode external id,Due,Status\nW,F,31/03/2027,\nX,F,,In progress\n", "actions")
    [row], [action, begun] = (owner.get(path)["results"] for path in ("failure-modes/?external_id=F", "actions/"))
    assert (row["severity"], row["failure_rate"], action["due"], action["status"]) == (7, 2.5e-6, "2027-03-31", "open")
    assert begun["status"] == "in_progress"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"ID,Name,Parent\na,A,\n\nb,B,c\n", 'Cell C4: "c" is neither'),
        (b"ID,Name,Parent\na,A,#N/A\n", "Cell C2"),
        (b"ID,Name\n,A\n", "Cell A2: This may not be blank"),
        (b"ID,Name,Name\na,A,B\n", "Cell C1"),
        (b"ID,Name\na,Pump, feed\n", "Cell C2: this lies beyond the header"),
        (b"ID,Name,Parent\na,A,\nb,Sha", "Row 3: the file ends in the middle"),
        (b"ID,Name\n1.23457E+12,A\n", "lost its digits"),
        (b"Name,Colour\nA,red\n", "No header"),
        (b"%PDF-1.7", "PDF"),
        (b"", "Send a JSON list"),
    ],
)
def test_a_bad_file_is_refused_at_its_cell(send, content, words):
    assert words in send(content).json()["detail"]
    assert tree() == {}
