"""The product as its users run it: in processes of its own."""

import json
import os
import re
import subprocess
import sys
from contextlib import closing
from dataclasses import dataclass
from email.message import Message
from functools import cache
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory

from fmea_site.paths import ROOT
from tests.support.machine import free_port, wait_for

MANAGE = [sys.executable, str(ROOT / "manage.py")]
PASSWORD = "a pump that never fails"


def fmea(*arguments, environment=None, stdin="", cwd=None):
    """Run one command to its end, and return its `returncode`, `stdout` and `stderr`."""
    return subprocess.run(
        [*MANAGE, *map(str, arguments)],
        env=_environment(environment or {}),
        input=stdin,
        cwd=cwd,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )


def _environment(extra):
    # The test run's own database is never handed down by accident.
    inherited = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    return inherited | {name: str(value) for name, value in extra.items()}


@cache
def _empty_database():
    """Migrating is most of a server's first start."""
    with TemporaryDirectory() as folder:
        result = fmea("migrate", "--skip-checks", environment={"FMEA_DATA_DIR": folder})
        assert result.returncode == 0, result.stderr
        return Path(folder, "fmea.sqlite3").read_bytes()


@dataclass
class Reply:
    status: int
    headers: Message
    content: bytes

    def json(self):
        return json.loads(self.content)


class Server:
    """`fmea serve` on a free loopback port, with its data and log in `folder`. Use it in a `with` block.

    A new SQLite database is a copy of an empty one, unless `from_nothing` leaves it to the server to make.
    """

    reply_seconds = 60

    def __init__(self, folder, environment=None, arguments=(), from_nothing=False):
        Path(folder).mkdir(parents=True, exist_ok=True)
        self.data_dir = Path(folder) / "data"
        self.environment = {"FMEA_DATA_DIR": self.data_dir, "FMEA_WORKERS": 0, **(environment or {})}
        self.port = free_port()
        self.process = None
        self.setup_link = None
        self.workers = []
        self._arguments = arguments
        self._log_path = Path(folder) / "server.log"
        self._log_path.touch()
        if not (from_nothing or "DATABASE_URL" in self.environment or self.data_dir.exists()):
            self.data_dir.mkdir()
            (self.data_dir / "fmea.sqlite3").write_bytes(_empty_database())

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        for worker in self.workers:
            worker.kill()
            worker.wait()
        self.stop()

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    @property
    def log(self):
        """Everything printed so far, earlier starts included."""
        return self._log_path.read_text(encoding="utf-8", errors="replace")

    def start(self):
        earlier = len(self.log)
        self.process = self._launch("serve", "--port", str(self.port), *self._arguments)
        try:
            wait_for(lambda: "is running at" in self.log[earlier:] or self.process.poll() is not None, "the server")
            assert self.process.poll() is None, f"The server ended:\n{self.log}"
        except BaseException:
            self.kill()
            raise
        link = re.search(r"first account at (\S+)", self.log[earlier:])
        self.setup_link = link and link[1]
        return self

    def start_worker(self):
        """A process of `fmea worker` on this server's data, which ends with the `with` block."""
        self.workers.append(self._launch("worker"))
        return self.workers[-1]

    def _launch(self, *arguments):
        with self._log_path.open("ab") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            return subprocess.Popen([*MANAGE, *arguments], env=_environment(self.environment), **streams)

    def stop(self):
        """Ask the server to end, and return its exit status."""
        self.process.terminate()
        try:
            return self.process.wait(timeout=20)
        finally:
            self.kill()

    def kill(self):
        """End the server with no chance to tidy up."""
        self.process.kill()
        self.process.wait()

    def restart(self):
        """Start again on the same port and data, whether or not the server still runs."""
        self.stop()
        return self.start()

    def run(self, *arguments, stdin=""):
        """Run another command on this server's data."""
        return fmea(*arguments, environment=self.environment, stdin=stdin)

    def add_user(self, name):
        """Create an account without a password, and return its API token."""
        result = self.run("adduser", name, "--token")
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def add_person(self, name):
        """Create an account that signs in with `PASSWORD`."""
        result = self.run("adduser", name, stdin=PASSWORD)
        assert result.returncode == 0, result.stderr

    def request(self, method, path, body=None, headers=None):
        """One plain request. Redirects are not followed."""
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=self.reply_seconds)) as connection:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())

    def api(self, token):
        return Api(self, token)


@dataclass
class Api:
    """Paths are relative to /api/v1/. `get`, `post` and `patch` insist on success and return the decoded reply."""

    server: Server
    token: str

    def request(self, method, path, data=None, headers=None):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json", **(headers or {})}
        return self.server.request(method, f"/api/v1/{path}", None if data is None else json.dumps(data), headers)

    def get(self, path):
        return self._succeed("GET", path, None)

    def post(self, path, data):
        return self._succeed("POST", path, data)

    def patch(self, path, data):
        return self._succeed("PATCH", path, data)

    def run_study(self, document):
        """Stores the document as a study in a new project, and returns the id of its queued job."""
        project = self.post("projects/", {"name": "Studies"})["id"]
        study = self.post("studies/", {"project": project, "name": "Study", "document": document})["id"]
        return self.post(f"studies/{study}/run/", None)["id"]

    def await_job(self, job_id, condition=lambda job: job["finished_at"], **patience):
        def reached():
            job = self.get(f"jobs/{job_id}/")
            return condition(job) and job

        return wait_for(reached, f"job {job_id}", **patience)

    def _succeed(self, method, path, data):
        reply = self.request(method, path, data)
        assert 200 <= reply.status < 300, f"{method} {path}: {reply.status} {reply.content[:500]}"
        return reply.json()
