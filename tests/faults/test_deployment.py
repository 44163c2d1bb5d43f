"""The Compose file's services as local processes, each killed in turn under edits and a running job."""

import json
import shutil
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection

import psutil
import psycopg
import pytest

from tests.support.compose import SECRETS, Deployment
from tests.support.faults import (
    LONG,
    SHORT,
    EditStream,
    assert_imported_once,
    imported_sizes,
    start_import,
    under_way,
    undisturbed_result,
)
from tests.support.machine import wait_for
from tests.support.postgres import find_programs

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    if not (find_programs() and shutil.which("redis-server")):
        pytest.skip("Install PostgreSQL and Redis, for instance with `sudo apt install postgresql redis-server`.")
    proxy = {"FMEA_TRUSTED_PROXY": "127.0.0.1", "FMEA_ALLOWED_HOSTS": "fmea.example.org"}
    with Deployment(tmp_path_factory.mktemp("compose"), **proxy) as deployment:
        deployment.token = deployment.add_user("engineer")
        yield deployment


@pytest.fixture
def site(running):
    """Whole, whatever an earlier test left broken."""
    running.up(
        *(name for name in ("postgres", "redis", "web", "worker-1") if running.processes[name].poll() is not None)
    )
    wait_for(lambda: readiness(running)["status"] == "ok", "readiness")
    earlier = len(running.log)
    yield running
    print(running.log[earlier:][-8000:])  # pytest shows it beside a failure.


@pytest.fixture
def api(site):
    return site.api(site.token)


def readiness(site):
    reply = site.request("GET", "/readyz")
    assert (reply.status == 200) == (reply.json()["status"] == "ok")
    return reply.json()


@contextmanager
def import_caught_half_stored(site, api):
    """Holds an import between its rows and its history, by a trigger that waits for a lock of the test's."""
    project = api.post("projects/", {"name": "Imports"})["id"]
    with psycopg.connect(site.environment["DATABASE_URL"], autocommit=True) as database:
        database.execute(f"SELECT pg_advisory_lock({project})")
        database.execute(
            "CREATE OR REPLACE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS "
            "'BEGIN PERFORM pg_advisory_xact_lock(NEW.project_id); RETURN NEW; END'"
        )
        database.execute(
            "CREATE OR REPLACE TRIGGER hold BEFORE INSERT ON worksheets_changeset FOR EACH ROW EXECUTE FUNCTION hold()"
        )
        job_id = start_import(api, project)
        waiting = f"SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND objid = {project} AND NOT granted"
        wait_for(lambda: database.execute(waiting).fetchall(), "the import to store its rows")
        assert imported_sizes(api, project) == []
        yield project, job_id


def test_the_services_are_healthy_and_gunicorn_serves_as_the_plain_server_does(site, api):
    assert site.is_healthy("worker-1")
    assert site.request("GET", "/static/js/requests.js").status == 200
    assert site.request("GET", "/sign-in/", headers={"Host": "other.example.org"}).status == 400

    headers = {"Authorization": f"Bearer {site.token}", "Content-Type": "application/json"}
    chunked = site.request("POST", "/api/v1/projects/", iter([json.dumps([{"name": "A"}] * 2).encode()]), headers)
    assert chunked.status == 201
    assert site.request("POST", "/api/v1/imports/", headers=headers | {"Content-Length": str(2**27)}).status == 413
    proxied = headers | {"Host": "fmea.example.org", "X-Forwarded-Proto": "https"}
    reply = site.request("GET", "/api/v1/projects/?page_size=1", headers=proxied)
    assert reply.json()["next"].startswith("https://fmea.example.org/")
    assert f"[{reply.headers['X-Request-ID']}] fmea.requests: GET /api/v1/projects/ 200" in site.log


def test_each_web_process_gets_its_share_of_connections_even_when_slow_to_accept(site):
    web = psutil.Process(site.processes["web"].pid)
    wait_for(lambda: len(web.children()) == 2, "both processes to start")
    slow, quick = web.children()

    def sockets(process, status):
        return [each for each in process.net_connections() if each.status == status and each.laddr.port == site.port]

    wait_for(lambda: sockets(slow, "LISTEN") and sockets(quick, "LISTEN"), "both processes to listen")
    with ExitStack() as stack:
        connections = [stack.enter_context(closing(HTTPConnection("127.0.0.1", site.port))) for _ in range(100)]
        slow.suspend()
        try:
            for connection in connections:
                connection.request("GET", "/healthz")
            wait_for(lambda: len(sockets(quick, "ESTABLISHED")) >= 20, "the other process to accept")
        finally:
            slow.resume()
        assert {connection.getresponse().status for connection in connections} == {200}
        # Six standard deviations below an even split.
        assert len(sockets(slow, "ESTABLISHED")) >= 20


def test_edits_and_a_job_outlive_the_web_server_and_redis(site, api):
    with EditStream(api) as edits:
        job_id = api.run_study(LONG)
        under_way(api, job_id)
        site.kill("redis")
        assert readiness(site)["broker"] == "down"
        queued_meanwhile = api.run_study(SHORT)
        edits.goes_on()
        assert api.get(f"jobs/{queued_meanwhile}/")["status"] == "queued"
        assert not edits.refusals

        site.kill("web")
        site.up("web")
        edits.goes_on()
        assert not api.get(f"jobs/{job_id}/")["finished_at"]
        site.up("redis")
        under_way(api, job_id)
        site.kill("web")
    site.up("web")
    assert api.await_job(queued_meanwhile)["status"] == "succeeded"
    assert api.await_job(job_id)["result"] == undisturbed_result()
    edits.assert_nothing_lost()


def test_edits_a_job_and_a_half_stored_import_outlive_postgresql_and_a_worker(site, api):
    site.up("worker-2")
    with EditStream(api) as edits:
        with import_caught_half_stored(site, api) as first_import:
            job_id = api.run_study(LONG)
            under_way(api, job_id)
            site.kill("postgres")
        assert readiness(site) == {"status": "not ready", "database": "down", "broker": "ok", "workers": "unknown"}
        assert "database cannot be reached" in api.request("GET", "projects/").json()["detail"]
        wait_for(lambda: edits.refusals, "an edit to be refused")
        site.up("postgres")
        edits.goes_on()
        assert_imported_once(api, *first_import)

        with import_caught_half_stored(site, api) as second_import:
            other_job = api.run_study(LONG)
            under_way(api, other_job)
            site.kill("worker-1")
            site.kill("worker-2")
        assert imported_sizes(api, second_import[0]) == []
        edits.goes_on()
    site.up("worker-1")
    assert_imported_once(api, *second_import)
    assert api.await_job(job_id)["result"] == api.await_job(other_job)["result"] == undisturbed_result()
    edits.assert_nothing_lost()
    assert not [secret for secret in (site.token, *map(site.variables.get, SECRETS)) if secret in site.log]
