import csv
import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from tests.support.reference import assert_contains, reference
from worksheets.models import Change, Job, StudyLink
from worksheets.studies.links import findings

UNFINISHED = {"kind": "ranking", "rows": [{"failure_mode": "Leak", "severity": 11}]}


@pytest.fixture
def create(owner, plant):
    def post(document, **more):
        return owner.request(
            "POST", "studies/", {"project": plant.project, "name": "Study", "document": document, **more}
        )

    return post


def test_a_bad_document_is_refused_with_its_place(create):
    assert [error["field"] for error in create(UNFINISHED).json()["errors"]] == ["document.rows[0].severity"]
    assert create({"kind": "horoscope"}, draft=True).json()["errors"][0]["field"] == "document.kind"


def test_a_draft_is_stored_but_not_queued_until_it_is_finished(owner, create):
    path = f"studies/{create(UNFINISHED, draft=True).json()['id']}/"
    assert owner.refusal("POST", f"{path}run/").startswith("document.rows[0].severity: 11")
    assert not Job.objects.exists()
    assert owner.patch(path, {"document": {"kind": "ranking", "rows": []}})["draft"] is False
    assert owner.request("POST", f"{path}run/").status_code == 202


def test_a_document_is_replaced_whole_and_keeps_the_order_of_its_keys(owner, create):
    path = f"studies/{create({'kind': 'ranking', 'name': 'Old', 'rows': []}).json()['id']}/"
    for document in ({"rows": [], "kind": "ranking"}, {"kind": "ranking", "rows": []}):
        owner.patch(path, {"document": document})
        assert list(owner.get(path)["document"].items()) == list(document.items())


def test_the_editor_cannot_save_over_another_persons_work_but_may_repeat_its_own(owner, create):
    url = f"/studies/{create({'kind': 'ranking', 'rows': []}).json()['id']}/draft/"

    def save(document):
        return owner.browser.post(url, {"document": document, "version": 1}, "application/json")

    assert save(UNFINISHED).json()["problems"][0]["place"] == ["rows", 0, "severity"]
    assert save(UNFINISHED).json()["version"] == 2
    assert save(UNFINISHED | {"name": "Theirs"}).status_code == 412


def test_an_uploaded_document_runs_and_goes_out_as_files(owner, plant, work):
    file = SimpleUploadedFile("panel.json", json.dumps(reference("expert-panel")).encode())
    study = owner.browser.post(f"/projects/{plant.project}/studies/", {"upload": "", "file": file}).url
    assert owner.browser.get(f"{study}document/").json() == reference("expert-panel")
    job = owner.browser.post(f"{study}run/").url
    export = f"{job[1:]}export/?type="
    assert "this job is queued" in owner.refusal("GET", f"{export}csv")
    work()
    assert "Own triple" in owner.browser.get(job).text
    assert_contains(owner.get(f"{export}json"), reference("expert-panel.expected"))
    rows = list(csv.DictReader(io.StringIO(owner.request("GET", f"{export}csv").content.decode("utf-8-sig"))))
    assert [row["traditional_score"] for row in rows] == ["120", "120", "168", "48", "140"]
    assert "Own triple" in PdfReader(io.BytesIO(owner.request("GET", f"{export}pdf").content)).pages[0].extract_text()


def test_a_linked_row_shows_the_latest_finding_and_when_it_is_out_of_date(owner, studied_plant, work):
    def shown():
        [finding] = findings(StudyLink.objects.all())
        assert finding.text in owner.browser.get(f"/failure-modes/{studied_plant.row}/").text
        return finding.text

    assert shown() == "Not run yet"
    work()
    assert "3,500 h" in shown()
    owner.patch(f"studies/{studied_plant.study}/", {"document": reference("breaker")})
    assert shown().endswith("(out of date)")


def test_a_link_is_made_once_and_within_the_project(owner, studied_plant, other_plant):
    link = {"study": studied_plant.study, "failure_mode": studied_plant.row}
    assert "linked already" in owner.refusal("POST", "study-links/", link)
    assert "in this project" in owner.refusal("POST", "study-links/", link | {"failure_mode": other_plant.row})
    assert "failure mode alone" in owner.refusal("POST", "study-links/", link | {"component": studied_plant.component})
    assert "no part of this study" in owner.refusal("POST", "study-links/", link | {"part": "fan"})


def test_deleting_a_row_records_the_loss_of_its_link(owner, studied_plant):
    owner.request("DELETE", f"failure-modes/{studied_plant.row}/")
    assert Change.objects.get(kind="study_link", action="deleted").old["study"] == studied_plant.study
