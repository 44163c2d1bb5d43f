"""A throw-away PostgreSQL on a loopback port."""

import atexit
import os
import shutil
import subprocess
import tempfile
from functools import cache
from itertools import count
from pathlib import Path

import psycopg

from tests.support.machine import free_port

MISSING = "PostgreSQL is not installed: install it, for instance with `sudo apt install postgresql`."


def find_programs():
    """The folder of the server's programs, which Debian keeps off the path, or None."""
    if initdb := shutil.which("initdb"):
        return Path(initdb).resolve().parent
    return max((path.parent for path in Path("/usr/lib/postgresql").glob("*/bin/initdb")), default=None)


class Postgres:
    def __init__(self, password=None, durable=False):
        self.port = free_port()
        self._folder = Path(tempfile.mkdtemp(prefix="fmea-postgres-"))
        self._numbers = count(1)
        # PostgreSQL refuses to run as root.
        self._account = {"user": "nobody"} if os.name == "posix" and os.geteuid() == 0 else {}
        if self._account:
            shutil.chown(self._folder, **self._account)
        self.process_options = {"cwd": self._folder, **self._account}
        access = ["--auth=trust"]
        if password:
            (self._folder / "password").write_text(password)
            access = ["--auth=scram-sha-256", "--pwfile=password"]
        self._run("initdb", "--username=fmea", *access, "--encoding=UTF8", "--no-locale", "--no-sync")
        with (self._folder / "data/postgresql.conf").open("a") as config:
            config.write(f"port={self.port}\nlisten_addresses='127.0.0.1'\nunix_socket_directories=''\n")
            config.write("" if durable else "fsync=off\n")

    def start(self):
        self._run("pg_ctl", "start", "--wait", "--log=server.log")

    def remove(self):
        self._run("pg_ctl", "stop", "--mode=immediate")
        self.discard()

    def discard(self):
        shutil.rmtree(self._folder)

    def new_database(self):
        """The URL of a new, empty database."""
        name, address = f"fmea_{next(self._numbers)}", f"postgresql://fmea@127.0.0.1:{self.port}"
        with psycopg.connect(f"{address}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{address}/{name}"

    def _run(self, program, *arguments):
        command = [find_programs() / program, *arguments, "--pgdata=data"]
        result = subprocess.run(command, capture_output=True, text=True, **self.process_options)
        assert result.returncode == 0, result.stdout + result.stderr


@cache
def running_postgres():
    """The one server of this test run, started on first use."""
    postgres = Postgres()
    postgres.start()
    atexit.register(postgres.remove)
    return postgres
