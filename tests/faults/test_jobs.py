"""Real Celery workers, over memory and over Redis, with things killed under a running job."""

import json
import os
import signal
from pathlib import Path

import pytest

from tests.support import fmea
from tests.support.machine import wait_for
from tests.support.reference import reference

LONG = reference("breaker") | {"trials": 100_000}
ENDLESS = reference("breaker") | {"trials": 1_000_000}
SHORT = reference("breaker") | {"trials": 100}


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "long.json"
    path.write_text(json.dumps(LONG))
    return json.loads(fmea("study", path, "--format", "json").stdout)


def under_way(api, job_id):
    """Waits for a further chunk, and insists that the job has more to do."""
    before = api.get(f"jobs/{job_id}/")["progress"]
    job = api.await_job(job_id, lambda job: job["progress"] > before or job["finished_at"])
    assert job["status"] == "running", job["error"]
    return job


def children(process):
    return [
        int(pid)
        for task in Path(f"/proc/{process.pid}/task").iterdir()
        for pid in (task / "children").read_text().split()
    ]


def has_ended(pid):
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return True


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="Finding the server's worker needs Linux's /proc.")
def test_the_servers_own_worker_gives_the_same_numbers_through_its_death_and_the_servers(start_server, expected):
    server = start_server(FMEA_WORKERS=1)
    api = server.api(server.add_user("engineer"))
    job_id = api.run_study(LONG)
    assert under_way(api, job_id)["seconds_left"] > 0
    os.kill(children(server.process)[0], signal.SIGKILL)

    under_way(api, job_id)
    [worker] = children(server.process)
    server.kill()
    wait_for(lambda: has_ended(worker), "the orphaned worker to end")
    server.start()
    assert api.await_job(job_id)["result"] == expected


def test_two_workers_on_redis_give_the_same_numbers_through_the_death_of_one_and_of_redis(
    start_server, redis, expected
):
    server = start_server(REDIS_URL=redis.url)
    api = server.api(server.add_user("engineer"))
    job_id = api.run_study(LONG)
    assert api.get(f"jobs/{job_id}/")["no_worker"]
    first, _ = server.start_worker(), server.start_worker()

    under_way(api, job_id)
    redis.kill()
    queued_meanwhile = api.run_study(SHORT)
    redis.start()
    assert api.await_job(queued_meanwhile)["status"] == "succeeded"
    first.kill()
    assert api.await_job(job_id)["result"] == expected


def test_a_short_job_passes_another_accounts_long_one_which_can_be_cancelled(shared_server):
    patient, hurried = (shared_server.api(shared_server.add_user(name)) for name in ("patient", "hurried"))
    long_job = patient.run_study(ENDLESS)
    under_way(patient, long_job)
    assert hurried.await_job(hurried.run_study(SHORT))["status"] == "succeeded"

    cancelled = patient.post(f"jobs/{long_job}/cancel/", None)
    assert (cancelled["status"], cancelled["progress"] < 0.5) == ("cancelled", True)
    assert hurried.await_job(hurried.run_study(SHORT))["status"] == "succeeded"
    assert patient.get(f"jobs/{long_job}/") == cancelled
