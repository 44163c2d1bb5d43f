"""What Celery's and kombu's manuals warn of with Redis, brought about under a real worker."""

import os
import shutil
import subprocess
from contextlib import ExitStack
from types import SimpleNamespace
from urllib.parse import quote

import pytest

from tests.support import Server, fmea
from tests.support.faults import SHORT
from tests.support.machine import free_port
from tests.support.redis import Redis
from tests.support.relay import Relay

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with ExitStack() as stack:
        first, second = (stack.enter_context(Redis("--dir", tmp_path_factory.mktemp("redis"))) for _ in range(2))
        relay = stack.enter_context(Relay(first.port))
        environment = {"REDIS_URL": f"redis://127.0.0.1:{relay.port}/0", "FMEA_WORKERS": 1}
        server = stack.enter_context(Server(tmp_path_factory.mktemp("server"), environment))
        api = server.api(server.add_user("engineer"))
        yield SimpleNamespace(redis=first, standby=second, relay=relay, server=server, api=api)


@pytest.fixture
def site(running):
    """Its web process and worker hold connections that have carried a job."""
    assert_runs_a_job(running.api)
    yield running
    print(running.server.log[-8000:])  # pytest shows it beside a failure.


def assert_runs_a_job(api):
    assert api.await_job(api.run_study(SHORT))["status"] == "succeeded"


def broker_state(server):
    return server.request("GET", "/readyz").json()["broker"]


def test_jobs_run_after_redis_loses_its_routing_table(site):
    assert site.redis.command("KEYS", "_kombu.binding.*")
    site.redis.command("FLUSHALL")
    assert_runs_a_job(site.api)


def test_a_full_redis_is_reported_and_the_job_waits_for_room(site):
    site.redis.command("CONFIG", "SET", "maxmemory", 1)
    try:
        job_id = site.api.run_study(SHORT)
        assert broker_state(site.server) == "down"
        site.api.await_job(job_id, lambda job: job["no_worker"])
    finally:
        site.redis.command("CONFIG", "SET", "maxmemory", 0)
    assert site.api.await_job(job_id)["status"] == "succeeded"


def test_jobs_follow_a_failover_that_leaves_the_old_server_read_only(site):
    site.redis.command("REPLICAOF", "127.0.0.1", site.standby.port)
    job_id = site.api.run_study(SHORT)
    state_meanwhile = broker_state(site.server)
    site.redis, site.standby = site.standby, site.redis
    site.relay.target = site.redis.port
    assert site.api.await_job(job_id)["status"] == "succeeded"
    assert (state_meanwhile, broker_state(site.server)) == ("down", "ok")


def test_jobs_run_after_the_network_silently_drops_every_connection(site):
    site.relay.forget_connections()
    assert_runs_a_job(site.api)


def test_celerys_own_variables_do_not_send_messages_elsewhere(start_server, redis):
    variables = ["BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"]
    server = start_server(FMEA_WORKERS=1, **{f"CELERY_{name}": redis.url for name in variables})
    assert_runs_a_job(server.api(server.add_user("engineer")))
    assert redis.command("DBSIZE") == 0


@pytest.fixture(scope="module")
def secure(tmp_path_factory):
    """A Redis behind TLS and a password, whose self-signed certificate names 127.0.0.1 alone."""
    if not shutil.which("openssl"):
        pytest.skip("OpenSSL is not installed: install it, for instance with `sudo apt install openssl`.")
    folder, port, password = tmp_path_factory.mktemp("tls"), free_port(), "a/b;c#d?e@f%"
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test"
    files = ["-out", certificate, "-keyout", key]
    subprocess.run(
        [*request.split(), "-addext", "subjectAltName=IP:127.0.0.1", *files], check=True, capture_output=True
    )
    tls = ["--tls-port", port, "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"]
    with Redis(*tls, "--requirepass", password):
        url = f"rediss://:{quote(password, safe='')}@127.0.0.1:{port}/0"
        yield SimpleNamespace(url=url, trust=f"?ssl_ca_certs={quote(os.fspath(certificate))}")


def test_jobs_run_over_tls_with_a_private_certificate_and_an_escaped_password(start_server, secure):
    server = start_server(REDIS_URL=secure.url + secure.trust, FMEA_WORKERS=1)
    assert_runs_a_job(server.api(server.add_user("engineer")))


@pytest.mark.parametrize(
    ("host", "trusted", "cause"), [("127.0.0.1", False, "signed certificate"), ("localhost", True, "Hostname mismatch")]
)
def test_a_certificate_that_cannot_be_verified_is_refused_and_the_log_says_why(secure, host, trusted, cause):
    url = secure.url.replace("127.0.0.1", host) + secure.trust * trusted
    ask = "from worksheets.jobs.sending import broker_answers; print(broker_answers())"
    result = fmea("shell", "--no-imports", "-c", ask, environment={"REDIS_URL": url})
    assert result.stdout == "False\n"
    assert cause in result.stderr
