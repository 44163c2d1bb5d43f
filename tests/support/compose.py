"""The services of docker-compose.yml as local processes, with the file's own commands and settings.

Only what a container would supply is replaced: host names and ports by loopback ones, and volumes by folders.
"""

import os
import re
import secrets
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import psycopg
import yaml

from fmea_site.paths import ROOT
from tests.support.machine import free_port, wait_for
from tests.support.postgres import Postgres, find_programs
from tests.support.server import MANAGE, Server

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
SECRETS = ("POSTGRES_PASSWORD", "REDIS_PASSWORD", "FMEA_SECRET_KEY")


class Deployment(Server):
    """Every process has a data folder of its own, so they share only the database and Redis."""

    def __init__(self, folder, workers=1, durable=False, **variables):
        super().__init__(folder)
        self.variables = {name: secrets.token_hex(32) for name in SECRETS} | variables
        self.processes = {}
        self._folder = Path(folder)
        self._postgres = Postgres(self.variables["POSTGRES_PASSWORD"], durable)
        self._ports = {"8000": self.port, "5432": self._postgres.port, "6379": free_port()}
        self._workers = [f"worker-{number + 1}" for number in range(workers)]
        self.environment = self._environment("command")

    def start(self):
        try:
            self.up("postgres", "redis")
            address = self.environment["DATABASE_URL"].rpartition("/")[0]
            with psycopg.connect(f"{address}/postgres", autocommit=True) as connection:
                connection.execute(f"CREATE DATABASE {COMPOSE['services']['postgres']['environment']['POSTGRES_DB']}")
            assert self.launch("migrate").wait() == 0, self.log
            self.up("web", *self._workers)
        except BaseException:
            self.stop()
            raise
        return self

    def stop(self):
        for name in [name for name in self.processes if name != "postgres"]:
            self.kill(name)
        if database := self.processes.get("postgres"):
            database.send_signal(signal.SIGQUIT)  # Unlike a kill, this frees its shared memory.
            database.wait()
        self._postgres.discard()

    def up(self, *names):
        """Starts them, and waits for their health checks. A worker's is slow, and left to `is_healthy`."""
        for name in names:
            self.launch(name)
        for name in names:
            if not name.startswith("worker"):
                wait_for(lambda name=name: self._has_started(name), f"{name} to be healthy", 120)

    def _has_started(self, name):
        assert self.processes[name].poll() is None, f"{name} ended:\n{self.log}"
        return self.is_healthy(name)

    def launch(self, name):
        place = self._postgres.process_options if name == "postgres" else {"cwd": ROOT}
        with self._log_path.open("ab") as log:
            self.processes[name] = subprocess.Popen(
                self._command(_service(name)["command"]),
                env=self._environment(name),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                **place,
            )
        return self.processes[name]

    def kill(self, name):
        """As a container ends: all of its processes at once, with no chance to tidy up."""
        if (process := self.processes[name]).poll() is not None:
            return
        process.send_signal(signal.SIGSTOP)  # So that it starts no others meanwhile.
        children = psutil.Process(process.pid).children(recursive=True)
        for doomed in (*children, process):
            with suppress(psutil.NoSuchProcess):
                doomed.kill()
        process.wait()
        wait_for(lambda: all(has_ended(child.pid) for child in children), f"the processes of {name} to end")

    def is_healthy(self, name):
        _, *command = _service(name)["healthcheck"]["test"]
        return subprocess.run(self._command(command), env=self._environment(name), capture_output=True).returncode == 0

    def _command(self, words):
        program, *arguments = map(self._local, words)
        if program == "redis-server":
            arguments += ["--bind", "127.0.0.1"]
        ours = {"fmea": MANAGE, "python": [sys.executable], "gunicorn": [sys.executable, "-m", "gunicorn"]}
        return [*ours.get(program, [program]), *arguments]

    def _environment(self, name):
        given = {key: self._local(value) for key, value in _service(name)["environment"].items()}
        path = os.pathsep.join([str(find_programs()), os.environ["PATH"]])
        return {"PATH": path, "PGDATA": "data", "FMEA_DATA_DIR": str(self._folder / name)} | given

    def _local(self, text):
        text = re.sub(r"(?<=@)(postgres|redis)(?=:)|0\.0\.0\.0", "127.0.0.1", text)
        text = re.sub(r"\b(8000|5432|6379)\b", lambda port: str(self._ports[port[0]]), text)
        return re.sub(r"\$\{(\w+):([-?])([^}]*)\}", self._variable, text)

    def _variable(self, found):
        name, rule, fallback = found.groups()
        return self.variables[name] if rule == "?" else self.variables.get(name, fallback)


def _service(name):
    """`worker-2` is a replica, and `command` what `docker compose run` would start."""
    return COMPOSE["services"]["web" if name == "command" else name.partition("-")[0]]


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
