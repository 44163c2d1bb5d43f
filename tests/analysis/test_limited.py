import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from analysis.limited import LimitReached, run_limited, stream_limited
from analysis.study import keep_going
from tests.analysis import limited_work

ROOMY = {"seconds": 60, "memory_mb": 1000, "checkpoint": keep_going}


def test_work_runs_in_another_process():
    assert run_limited(os.getpid, **ROOMY) != os.getpid()


def test_an_error_of_the_work_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        run_limited(divmod, 1, 0, **ROOMY)


def test_a_crash_is_reported():
    with pytest.raises(ChildProcessError, match="status 3"):
        run_limited(os._exit, 3, **ROOMY)


def test_the_time_limit_stops_the_work():
    with pytest.raises(LimitReached, match="seconds"):
        run_limited(time.sleep, 30, **ROOMY | {"seconds": 0.3})


def test_the_memory_limit_stops_the_work_and_keeps_earlier_values():
    values = stream_limited(limited_work.hold, 200, **ROOMY | {"memory_mb": 150})
    pid, folder = next(values)
    with pytest.raises(LimitReached, match="memory_mb"):
        next(values)
    assert not psutil.pid_exists(pid)
    assert not Path(folder).exists()


def test_a_checkpoint_that_raises_ends_the_child():
    started = []

    def checkpoint():
        if started:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        for pid, _ in stream_limited(limited_work.hold, 0, **ROOMY | {"checkpoint": checkpoint}):
            started.append(pid)
    assert not psutil.pid_exists(started[0])


def test_the_child_dies_with_its_parent(tmp_path):
    command = [sys.executable, "-c", "from tests.analysis.limited_work import be_parent; be_parent()"]
    root, environment = Path(__file__).parents[2], os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=root, env=environment) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    for _ in range(200):
        try:
            if child.status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.05)
    pytest.fail("The child outlived its parent.")
