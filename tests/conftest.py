import gc
import os
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings

from tests.support import Server
from tests.support.postgres import MISSING, find_programs, running_postgres
from tests.support.redis import Redis

pytest_plugins = ["pytester", "tests.support.browser"]

settings.register_profile("repeatable", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("repeatable")

DATABASE_FIXTURES = {"db", "transactional_db", "live_server", "start_server", "shared_server"}


def pytest_addoption(parser):
    parser.addoption("--postgres", action="store_true", help="use a throw-away PostgreSQL in place of SQLite")


def pytest_itemcollected(item):
    if item.get_closest_marker("django_db") or DATABASE_FIXTURES.intersection(item.fixturenames):
        item.add_marker("database")


def pytest_collection_finish():
    # Otherwise the collector walks every imported module again and again.
    gc.freeze()
    gc.set_threshold(20_000)


def _failing_skips_in_ci(report):
    if report.skipped and os.environ.get("CI") == "true" and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped under CI=true. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _failing_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _failing_skips_in_ci((yield))


@pytest.fixture(scope="session")
def postgres():
    if find_programs() is None:
        pytest.skip(MISSING)
    return running_postgres()


@pytest.fixture
def redis():
    with Redis() as running:
        yield running


def _database_of_the_run(config):
    return {"DATABASE_URL": running_postgres().new_database()} if config.getoption("postgres") else {}


@pytest.fixture
def start_server(tmp_path_factory, pytestconfig):
    """Starts servers with no accounts. Arguments go to `serve`, and keywords are environment variables.

    They have no worker unless FMEA_WORKERS is given.
    """

    def start(*arguments, from_nothing=False, **environment):
        environment = _database_of_the_run(pytestconfig) | environment
        server = Server(tmp_path_factory.mktemp("server"), environment, arguments, from_nothing)
        servers.append(stack.enter_context(server))
        return servers[-1]

    servers = []
    with ExitStack() as stack:
        yield start
    for server in servers:
        print(server.log)  # pytest shows it beside a failure.


@pytest.fixture
def server(start_server):
    """A server of the test's own, with no accounts."""
    return start_server()


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory, pytestconfig):
    """One server for all tests that need no fresh one. Each makes its own accounts and projects."""
    with Server(tmp_path_factory.mktemp("server"), _database_of_the_run(pytestconfig) | {"FMEA_WORKERS": 1}) as server:
        yield server
