from datetime import timedelta
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from django.db import OperationalError
from django.utils import timezone

from analysis.documents import invalid
from analysis.maintenance.document import MaintenanceDocument
from analysis.study import Plan
from worksheets.jobs.claims import MAX_LOSSES, Claim, ClaimLost, requeue_silent
from worksheets.jobs.sending import take_turn
from worksheets.jobs.worker import WorkerProcess
from worksheets.models import Chunk, Job, Worker
from worksheets.studies.kinds import parse_study


@pytest.fixture
def job(owner, studied_plant):
    return lambda: owner.get(f"jobs/{studied_plant.job}/")


def a_minute_passes():
    earlier = timezone.now() - timedelta(minutes=1)
    Chunk.objects.update(heartbeat=earlier, sent_at=earlier)
    Worker.objects.update(seen_at=earlier)


def test_a_run_keeps_its_input_seed_and_version_and_gives_the_documents_own_result(job, work):
    assert (job()["status"], job()["progress"], job()["result"]) == ("queued", 0, None)
    work()
    done = job()
    assert (done["status"], done["progress"], done["seed"], done["product_version"] != "") == ("succeeded", 1, 1, True)
    assert done["result"] == parse_study(done["input"]).run()
    assert not Chunk.objects.exists()


def test_a_run_is_out_of_date_while_its_document_differs(owner, studied_plant, job):
    path, document = f"studies/{studied_plant.study}/", job()["input"]
    for changes, stale in (
        ({"name": "Other"}, False),
        ({"document": document | {"seed": 2}}, True),
        ({"document": document}, False),
    ):
        owner.patch(path, changes)
        assert job()["out_of_date"] is stale


def test_a_message_delivered_twice_is_claimed_once(job):
    chunk_id = take_turn()
    assert Claim.take(chunk_id)
    assert not Claim.take(chunk_id)


def test_a_lost_message_is_sent_again(job):
    chunk_id = take_turn()
    assert take_turn() is None
    a_minute_passes()
    assert take_turn() == chunk_id


def test_a_worker_taken_for_dead_cannot_write_after_its_successor_has_claimed(job):
    slow = Claim.take(take_turn())
    a_minute_passes()
    requeue_silent()
    successor = Claim.take(take_turn())
    with pytest.raises(ClaimLost):
        slow.fail("Too late")
    assert (slow.is_held(), successor.is_held(), job()["status"]) == (False, True, "running")


def test_a_chunk_that_keeps_killing_workers_fails_its_job(job):
    for _ in range(MAX_LOSSES):
        Claim.take(take_turn())
        a_minute_passes()
        requeue_silent()
    assert (job()["status"], "stopped 5 times" in job()["error"]) == ("failed", True)


def test_with_no_worker_left_a_job_goes_back_to_waiting_and_says_so(job):
    Worker.objects.create(name="only", seen_at=timezone.now())
    Claim.take(take_turn())
    assert (job()["status"], job()["no_worker"]) == ("running", False)
    a_minute_passes()
    assert (job()["status"], job()["no_worker"]) == ("queued", True)


def test_cancelling_takes_the_claim_away_and_leaves_an_ended_job_alone(owner, viewer, studied_plant, job, work):
    claim, cancel = Claim.take(take_turn()), f"jobs/{studied_plant.job}/cancel/"
    assert viewer.request("POST", cancel).status_code == 403
    assert owner.request("POST", cancel).json()["status"] == "cancelled"
    assert not claim.is_held()
    again = owner.request("POST", f"studies/{studied_plant.study}/run/").json()["id"]
    work()
    assert owner.request("POST", f"jobs/{again}/cancel/").json()["status"] == "succeeded"


@pytest.mark.parametrize(
    ("error", "words"),
    [(invalid("Too hot."), "Too hot."), (MemoryError(), "out of memory"), (KeyError("secret"), "(KeyError)")],
)
def test_a_failed_job_gives_its_cause_in_words(owner, studied_plant, job, work, monkeypatch, error, words):
    def fail(*_):
        raise error

    monkeypatch.setattr(MaintenanceDocument, "prepare", fail)
    work()
    assert (job()["status"], words in job()["error"], "secret" in job()["error"]) == ("failed", True, False)
    assert words in owner.browser.get(f"/jobs/{studied_plant.job}/").text


def test_a_job_queued_by_another_version_is_not_mixed_with_this_one(job, work):
    Job.objects.update(product_version="0.0.1")
    work()
    assert "queued by version 0.0.1" in job()["error"]


def test_accounts_take_turns_however_many_jobs_and_chunks_each_has(owner, editor, studied_plant):
    for person in (owner, owner, owner, editor):
        person.request("POST", f"studies/{studied_plant.study}/run/")
    for chunk in Chunk.objects.all():
        Claim.take(chunk.pk).store_plan(Plan(chunks=50))
    turns = [Chunk.objects.get(pk=take_turn()).job.user.username for _ in range(8)]
    assert 3 <= turns.count("editor") <= 5


def test_an_outsider_finds_no_job(client, outsider, studied_plant):
    assert outsider.get("jobs/")["count"] == 0
    job = f"jobs/{studied_plant.job}/"
    for method, path in (
        ("GET", job),
        ("GET", f"{job}export/"),
        ("POST", f"{job}cancel/"),
        ("POST", f"studies/{studied_plant.study}/run/"),
    ):
        assert outsider.request(method, path).status_code == 404
        assert client.generic(method, f"/api/v1/{path}").status_code == 401


def test_deleting_a_study_stops_and_hides_its_jobs(owner, studied_plant):
    owner.request("DELETE", f"studies/{studied_plant.study}/")
    assert (owner.get("jobs/")["count"], Job.objects.get().status) == (0, "cancelled")


def test_deleting_a_project_stops_its_jobs(owner, studied_plant):
    owner.request("DELETE", f"projects/{Job.objects.get().project_id}/")
    assert (Job.objects.get().status, take_turn()) == ("cancelled", None)


def test_a_worker_that_was_kept_from_the_database_lets_the_others_speak_before_it_sweeps(job, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr("worksheets.jobs.worker.time", clock)
    sweeper, claim = WorkerProcess(), Claim.take(take_turn())
    a_minute_passes()
    for second, held in ((60, True), (62, True), (64, False)):
        clock.monotonic = lambda second=second: second
        sweeper._tick(idle=False)
        assert claim.is_held() is held


def test_a_chunk_that_meets_an_outage_is_handed_back_without_blame(job, monkeypatch):
    monkeypatch.setattr(Claim, "store_plan", Mock(side_effect=OperationalError("connection refused")))
    monkeypatch.setattr("worksheets.jobs.worker.connection", Mock())
    monkeypatch.setattr("worksheets.jobs.worker.close_old_connections", Mock())
    worker = WorkerProcess()
    worker._run_chunk(take_turn())
    worker._tick(idle=False)
    assert Chunk.objects.values_list("status", "losses").get() == ("queued", 0)


def test_the_time_left_counts_neither_an_outage_nor_shared_time_twice(job):
    Claim.take(take_turn()).store_plan(Plan(chunks=9))
    Worker.objects.create(name="elsewhere:1", seen_at=timezone.now() + timedelta(hours=1))
    long_ago = timezone.now() - timedelta(hours=3)
    Job.objects.update(started_at=long_ago)
    Chunk.objects.filter(status="done").update(heartbeat=long_ago)
    side_by_side = [Claim.take(take_turn()) for _ in range(2)]
    Chunk.objects.filter(status="running").update(sent_at=timezone.now() - timedelta(seconds=1000))
    for claim in side_by_side:
        claim.store_part(None)
    # Two parts took 1,000 s, and seven parts and the merge are left.
    assert job()["seconds_left"] == pytest.approx(4000, rel=0.03)
