import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.worksheets.importing.reading.sheet_files import as_xlsx
from tests.worksheets.importing.support import upload
from worksheets.importing import uploads
from worksheets.importing import work as importing_work
from worksheets.importing.reading import capped
from worksheets.jobs.claims import Claim, end_job
from worksheets.jobs.running import Run
from worksheets.jobs.sending import take_turn
from worksheets.models import Chunk, Component, FailureMode, Job, StoredFile, Worksheet

SHEET = b"Component,Failure mode,S,O,D\nFan,Stops,7,2,3\nFan,Burns,8,1,3"


@pytest.fixture
def large(monkeypatch):
    monkeypatch.setattr(uploads, "LARGE_BYTES", 10)


def preview(person, plant, content):
    file = SimpleUploadedFile("fans.csv", content)
    return person.browser.post(f"/projects/{plant.project}/import/", {"file": file}, follow=True)


def submit(person, page, **fields):
    path = f"/uploads/{page.context['file'].pk}/"
    return person.browser.post(path, {"shown": page.context["shown"], **fields}, follow=True)


def test_a_dry_run_stores_nothing_and_gives_the_layout_with_the_question(owner, plant):
    found = upload(owner, plant.project, SHEET.replace(b"7", b"High"), dry_run=True).json()
    assert "C2" in found["problems"][0] and found["layout"]["words"] == ["High"]
    assert [column["meaning"] for column in found["layout"]["columns"]][1:3] == ["failure_mode", "severity"]
    assert upload(owner, plant.project, SHEET, dry_run=True).json()["rated_rows"] == 2
    assert (Worksheet.objects.count(), StoredFile.objects.count()) == (1, 0)


def test_an_undone_import_leaves_nothing_unless_it_has_been_edited(owner, viewer, outsider, plant):
    path = f"imports/{upload(owner, plant.project, SHEET).json()['change_set']}/undo/"
    assert [person.request("POST", path).status_code for person in (outsider, viewer)] == [404, 403]
    row = f"failure-modes/{FailureMode.objects.latest('id').pk}/"
    owner.patch(row, {"severity": 2})
    assert '"Burns" has a later change' in owner.refusal("POST", path)
    owner.patch(row, {"severity": 8})
    assert owner.request("POST", path).status_code == 204
    assert [model.objects.count() for model in (Worksheet, Component, FailureMode)] == [1, 1, 1]


def test_only_what_was_previewed_is_imported_and_only_once(owner, editor, plant):
    page = preview(owner, plant, SHEET)
    assert editor.browser.get(f"/uploads/{page.context['file'].pk}/").status_code == 302
    page = submit(owner, page, scale_maximum="9", **{"import": ""})
    assert b"you changed a choice" in page.content
    assert b"Imported 2 failure modes into fans" in submit(owner, page, scale_maximum="9", **{"import": ""}).content
    submit(owner, page, scale_maximum="9", **{"import": ""})
    assert [sheet.settings["scale"]["maximum"] for sheet in Worksheet.objects.order_by("id")] == [10, 9]


def test_a_file_that_is_no_table_gets_its_cause_and_is_not_kept(owner, plant):
    assert b"This is a PDF" in preview(owner, plant, b"%PDF-1.7").content
    assert not StoredFile.objects.exists()


def test_reading_stops_at_its_cap_on_memory(owner, plant, monkeypatch):
    monkeypatch.setattr(capped, "MAX_MEMORY_MB", 1)
    assert "more than 1 MB of memory" in upload(owner, plant.project, as_xlsx([["Failure mode"]])).json()["detail"]


def test_a_large_file_is_previewed_and_imported_by_jobs(owner, plant, large, work):
    def when_done(page):
        assert b"Waiting for a worker" in page.content
        work()
        return owner.browser.get(page.request["PATH_INFO"])

    page = when_done(preview(owner, plant, SHEET))
    assert b"Undo this import" in when_done(submit(owner, page, **{"import": ""})).content
    assert (FailureMode.objects.count(), StoredFile.objects.count()) == (3, 0)


def test_a_job_whose_worker_dies_while_storing_imports_once(owner, plant, large, work, monkeypatch):
    def die(*_, **__):
        raise SystemExit

    job = upload(owner, plant.project, SHEET).json()["id"]
    work(2)
    first = Run(Claim.take(take_turn()))
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(importing_work, "end_job", die)
        first.execute()
    assert FailureMode.objects.count() == 1
    Chunk.objects.filter(status="running").update(status="queued", sent_at=None)
    work()
    first.execute()
    assert (owner.get(f"jobs/{job}/")["result"]["rows"], FailureMode.objects.count()) == (2, 3)


def test_a_job_cancelled_before_its_commit_stores_nothing(owner, plant, large, work, monkeypatch):
    job, store = upload(owner, plant.project, SHEET).json()["id"], importing_work.carry_out

    def store_then_cancel(*arguments):
        findings = store(*arguments)
        end_job(job, Job.Status.CANCELLED)
        return findings

    monkeypatch.setattr(importing_work, "carry_out", store_then_cancel)
    work()
    assert FailureMode.objects.count() == 1
