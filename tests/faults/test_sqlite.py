"""`fmea serve` with its own workers on SQLite: killed, out of disk space, and held up by a long write."""

import os
import signal
import sqlite3
import time
from contextlib import closing, contextmanager, suppress

import psutil
import pytest

from tests.support import Server
from tests.support.compose import has_ended
from tests.support.faults import (
    LONG,
    EditStream,
    assert_imported_once,
    imported_sizes,
    start_import,
    under_way,
    undisturbed_result,
)
from tests.support.machine import wait_for

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not psutil.LINUX, reason="Limiting another process's files needs Linux."),
]
SILENCE_SECONDS = 8


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("sqlite"), {"FMEA_WORKERS": 1}) as server:
        server.token = server.add_user("engineer")
        yield server


@pytest.fixture
def site(running):
    yield running
    print(running.log[-8000:])  # pytest shows it beside a failure.


@pytest.fixture
def api(site):
    return site.api(site.token)


def database_of(site):
    return closing(sqlite3.connect(site.data_dir / "fmea.sqlite3", timeout=60, isolation_level=None))


@contextmanager
def room_for(site, spare_bytes):
    """No file of the server or its worker can grow past that. Writes are cut short and fail, as on a full disk."""
    with database_of(site) as database:
        wait_for(lambda: database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0] == 0, "an empty log")
    processes = [server := psutil.Process(site.process.pid), *server.children()]
    _, highest = before = server.rlimit(psutil.RLIMIT_FSIZE)
    for process in processes:
        process.rlimit(psutil.RLIMIT_FSIZE, (spare_bytes, highest))
    try:
        yield
    finally:
        for process in [server, *server.children()]:
            with suppress(psutil.NoSuchProcess):
                process.rlimit(psutil.RLIMIT_FSIZE, before)


def test_edits_and_a_job_outlive_the_worker_and_the_server(site, api):
    with EditStream(api) as edits:
        job_id = api.run_study(LONG)
        assert under_way(api, job_id)["seconds_left"] > 0
        os.kill(psutil.Process(site.process.pid).children()[0].pid, signal.SIGKILL)

        under_way(api, job_id)
        [worker] = psutil.Process(site.process.pid).children()
        site.kill()
        wait_for(lambda: has_ended(worker.pid), "the orphaned worker to end")
        site.start()
        edits.goes_on()
    assert api.await_job(job_id)["result"] == undisturbed_result()
    edits.assert_nothing_lost()


def test_a_full_disk_refuses_edits_and_imports_whole_and_all_goes_on_once_there_is_room(site, api):
    project = api.post("projects/", {"name": "Imports"})["id"]
    edits, job_id = EditStream(api), api.run_study(LONG)
    under_way(api, job_id)
    import_id = start_import(api, project)
    with edits:
        with room_for(site, 1_000_000):  # Less than the import needs.
            wait_for(lambda: "so jobs wait: disk" in site.log and edits.refusals, "the disk to fill")
            assert "disk is full" in edits.refusals[0].json()["detail"]
            assert imported_sizes(api, project) == []
        edits.goes_on()
    assert_imported_once(api, project, import_id)
    assert api.await_job(job_id)["result"] == undisturbed_result()
    edits.assert_nothing_lost()
    with database_of(site) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_editors_and_heartbeats_outlast_a_write_as_long_as_a_large_imports(site, api):
    with EditStream(api) as edits, database_of(site) as database:
        job_id = api.run_study(LONG)
        under_way(api, job_id)
        database.execute("BEGIN IMMEDIATE")
        time.sleep(SILENCE_SECONDS + 1)
        job = api.get(f"jobs/{job_id}/")
        assert (job["status"], job["no_worker"], site.request("GET", "/readyz").status) == ("running", False, 200)
        database.execute("COMMIT")
        edits.goes_on()
        assert database.execute("SELECT id FROM worksheets_chunk WHERE losses > 0").fetchall() == []
    api.post(f"jobs/{job_id}/cancel/", None)
    assert not edits.refusals
    edits.assert_nothing_lost()
