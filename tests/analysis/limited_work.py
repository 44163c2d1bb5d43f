"""Work that a child process can import."""

import os
import tempfile
import time

from analysis.limited import stream_limited


def hold(megabytes):
    yield os.getpid(), tempfile.gettempdir()
    time.sleep(0.2)
    held = b"x" * megabytes * 10**6
    time.sleep(30)
    yield len(held)


def be_parent():
    for pid, _ in stream_limited(hold, 0, seconds=30, memory_mb=1000, checkpoint=lambda: None):
        print(pid, flush=True)
