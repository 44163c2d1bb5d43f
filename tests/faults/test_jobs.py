"""A real Celery worker shared between accounts."""

import os

from tests.support.faults import SHORT, under_way
from tests.support.reference import reference

ENDLESS = reference("breaker") | {"trials": 1_000_000}


def test_a_short_job_passes_another_accounts_long_one_which_can_be_cancelled(shared_server):
    patient, hurried = (shared_server.api(shared_server.add_user(name)) for name in ("patient", "hurried"))
    long_job = patient.run_study(ENDLESS)
    under_way(patient, long_job)
    assert hurried.await_job(hurried.run_study(SHORT))["status"] == "succeeded"

    cancelled = patient.post(f"jobs/{long_job}/cancel/", None)
    assert (cancelled["status"], cancelled["progress"] < 0.5) == ("cancelled", True)
    assert hurried.await_job(hurried.run_study(SHORT))["status"] == "succeeded"
    assert patient.get(f"jobs/{long_job}/") == cancelled


def test_a_worker_that_is_asked_to_stop_leaves_no_chunk_to_fall_silent(server):
    worker = server.start_worker()
    api = server.api(server.add_user("engineer"))
    job_id = api.run_study(ENDLESS)
    under_way(api, job_id)
    worker.terminate()
    assert worker.wait(60) == 0
    job = api.get(f"jobs/{job_id}/")
    assert (job["status"], job["no_worker"]) == ("queued", True)
    assert "--uid" not in server.log
    assert ("runs as root" in server.log) == (hasattr(os, "geteuid") and os.geteuid() == 0)
