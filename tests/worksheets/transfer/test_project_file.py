import gzip
import json

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile

from worksheets.history.editing import editing
from worksheets.models import ChangeSet, FailureMode, Membership, Project, StudyLink
from worksheets.rounds.services import RoundValues, open_round
from worksheets.transfer import project_file
from worksheets.transfer.bundles import references
from worksheets.transfer.carried import AT_THE_TOP, CARRIED, LEFT_OUT


def exported(person, project):
    reply = person.request("GET", f"projects/{project}/export/")
    assert reply.status_code == 200, reply.content
    return reply.content


def sent(person, content):
    body = content if isinstance(content, bytes) else json.dumps(content)
    return person.api.generic("POST", "/api/v1/projects/import/", body, "application/json")


def stored_values(project):
    """Straight from the tables, so that a column which no form names is compared too."""
    found = {}
    for model in CARRIED:
        names = [each.name for each in model._meta.concrete_fields if not each.is_relation]
        names = [name for name in names if name not in ("id", "version", "created_at", "updated_at")]
        records = model.live().filter(**{model.project_lookup(): project})
        found[model] = sorted([str(getattr(each, name)) for name in [*names, *references(model)]] for each in records)
    return found


def test_every_model_is_carried_or_left_out_for_a_reason():
    listed = [*CARRIED, *AT_THE_TOP, *LEFT_OUT]
    assert len(listed) == len(set(listed))
    assert set(apps.get_app_config("worksheets").get_models()) == set(listed), "See worksheets/transfer/carried.py."


def test_a_carried_record_names_only_carried_ones_that_come_before_it():
    order = list(CARRIED)
    for index, model in enumerate(order):
        assert set(references(model).values()) <= set(order[: index + 1])


def test_a_project_comes_back_identical(owner, viewer, outsider, full_plant):
    content = exported(viewer, full_plant.project)
    assert all(json.loads(content)["records"][model.kind()] for model in CARRIED)
    assert json.loads(content)["logo"]
    copy = sent(outsider, content).json()["id"]
    assert exported(outsider, copy) == content
    assert stored_values(copy) == stored_values(full_plant.project)
    assert [(str(each), each.role) for each in Membership.objects.filter(project=copy)] == [("outsider", "owner")]
    for sheet, original in zip(
        outsider.get(f"worksheets/?project={copy}")["results"], (full_plant.worksheet, full_plant.second), strict=True
    ):
        rankings = outsider.get(f"worksheets/{sheet['id']}/ranking/"), owner.get(f"worksheets/{original}/ranking/")
        first, second = ([row | {"id": 0} for row in ranking["rows"]] for ranking in rankings)
        assert first == second


def test_a_deleted_worksheet_stays_behind_with_the_links_to_its_rows(owner, full_plant):
    owner.request("DELETE", f"worksheets/{full_plant.worksheet}/")
    content = exported(owner, full_plant.project)
    assert b"Seal leaks" not in content
    assert json.loads(content)["records"]["study_link"] == []
    assert sent(owner, content).status_code == 201


def test_a_blind_rounds_ballots_change_nothing_in_the_file(owner, plant):
    before = exported(owner, plant.project)
    with editing(owner.user, plant.project) as edit:
        values = RoundValues(worksheet=plant.worksheet, name="First", blind=True, experts=[{"name": "Operations"}])
        open_round(edit, values).seats.get().ratings.create(row_id=plant.row, factor="occurrence", rating=5)
    assert exported(owner, plant.project) == before


def test_a_link_whose_event_has_left_its_study_still_comes_back(owner, plant):
    draft = {"project": plant.project, "name": "Tree", "document": {"kind": "fault_tree"}, "draft": True}
    StudyLink.objects.create(study_id=owner.post("studies/", draft)["id"], part="Gone", failure_mode_id=plant.row)
    content = exported(owner, plant.project)
    assert exported(owner, sent(owner, content).json()["id"]) == content


DAMAGE = [
    (("version",), 2, "version: The file is of version 2"),
    (("format",), "other", "format: This is not a project's file"),
    (("logo",), "AAAA", "logo: This is not a whole PNG"),
    (("records", "comment", 0, "written_at"), "today", "records.comment[0].written_at: "),
    (("members",), [], "members: This key is not known"),
    (("records", "member"), [{"id": 1, "user": 1, "role": "owner"}], "records.member: This kind"),
    (("records", "failure_mode", 1, "severity"), 6, "records.failure_mode[1].severity: "),
    (("records", "failure_mode", 1, "id"), 1, "records.failure_mode[1].id: 1 is not allowed"),
    (("records", "failure_mode", 0, "worksheet"), [1], "records.failure_mode[0].worksheet: a list is not allowed"),
    (("records", "failure_mode", 0, "custom"), {"Note": "x"}, "records.failure_mode[0].custom.Note: "),
    (("records", "component", 0, "parent"), 3, "parent: This component lies under itself"),
    (("records", "component", 2, "name"), "", "records.component[2].name: "),
    (("records", "component", 2, "project"), 1, "records.component[2].project: "),
    (("records", "worksheet", 1, "settings", "scale", "maximum"), 7, "records.worksheet[1].rating_scale: "),
    (("records", "study", 0, "document", "trials"), -1, "records.study[0].document.trials: "),
    (("records", "study_link", 0), "x", "records.study_link[0]: "),
]


def test_a_damaged_or_newer_file_is_refused_whole_with_its_place(owner, full_plant):
    content, change_sets = exported(owner, full_plant.project), ChangeSet.objects.count()
    for (*path, last), value, message in DAMAGE:
        inner = file = json.loads(content)
        for step in path:
            inner = inner[step]
        inner[last] = value
        assert message in sent(owner, file).json()["detail"]
    for damaged, message in [(content[:-40], "at line"), (b"", "empty"), (gzip.compress(content)[:-9], "cut short")]:
        assert message in sent(owner, damaged).json()["detail"]
    assert (Project.objects.count(), ChangeSet.objects.count()) == (1, change_sets)


def test_an_id_in_a_file_cannot_reach_a_stored_record(owner, plant):
    file = {"format": project_file.FORMAT, "version": 1, "project": {"name": "New"}}
    file["records"] = {"failure_mode": [{"id": 1, "worksheet": plant.worksheet, "failure_mode": "Stray"}]}
    assert "give the id of a worksheet in this file" in sent(owner, file).json()["detail"]
    assert FailureMode.objects.count() == 1


def test_a_large_project_goes_out_packed_and_comes_back(owner, full_plant, monkeypatch):
    content = exported(owner, full_plant.project)
    monkeypatch.setattr(project_file, "MAX_FILE_BYTES", len(content) - 1)
    packed = exported(owner, full_plant.project)
    assert gzip.decompress(packed) == content
    assert [sent(owner, each).status_code for each in (packed, content)] == [201, 400]


@pytest.mark.parametrize("limit", ["MAX_RECORDS", "MAX_UNPACKED_BYTES", "MAX_FILE_BYTES", "_MAX_CONTAINERS"])
def test_a_file_past_a_limit_is_refused(owner, plant, monkeypatch, limit):
    packed = gzip.compress(exported(owner, plant.project))
    monkeypatch.setattr(project_file, limit, 3)
    assert "may have 500,000 records" in sent(owner, packed).json()["detail"]


def test_the_pages_export_and_import(owner, outsider, plant):
    assert outsider.request("GET", f"projects/{plant.project}/export/").status_code == 404
    content = owner.browser.get(f"/projects/{plant.project}/export/").content
    refused = outsider.browser.post("/projects/import/", {"file": SimpleUploadedFile("a.json", content[:50])})
    assert "Not valid JSON at line 1" in refused.text
    outsider.browser.post("/projects/import/", {"file": SimpleUploadedFile("a.json", content), "new_name": "Mine"})
    assert [each["name"] for each in outsider.get("projects/")["results"]] == ["Mine"]
