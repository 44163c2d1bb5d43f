import socket
import time

import psutil
import pytest

from fmea_site.paths import ROOT


def shared_file(relative):
    """A file of the sample collection beside the repository. Skips the test where that is absent."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"{path} is absent.", allow_module_level=True)
    return path


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def cpu_seconds(*processes):
    """User and system time so far, without that of their children."""
    return sum(sum(psutil.Process(process.pid).cpu_times()[:2]) for process in processes)


def wait_for(condition, what, seconds=120, longest_pause=0.25):
    """The first true value of `condition()`. It asks ever less often, since asking takes CPU from what is awaited."""
    start = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - start
        assert waited < seconds, f"Waited {seconds} s for {what}."
        time.sleep(min(0.05 + waited / 5, longest_pause))
    return value
