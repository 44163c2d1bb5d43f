"""A throw-away Redis on loopback."""

import shutil
import socket
import subprocess

import pytest

from tests.support.machine import free_port, wait_for


class Redis:
    """It saves nothing, so a restart loses every message. Options go to `redis-server`. Use it in a `with` block."""

    def __init__(self, *options):
        if not shutil.which("redis-server"):
            pytest.skip("Redis is not installed: install it, for instance with `sudo apt install redis-server`.")
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self._options = [str(option) for option in options]

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen([*command, *self._options], stdout=subprocess.DEVNULL)
        wait_for(self._listens, "Redis")
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()

    def command(self, *words):
        from redis import Redis as Client

        with Client.from_url(self.url) as client:
            return client.execute_command(*words)

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0
