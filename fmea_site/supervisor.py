"""The workers that `fmea serve` runs for itself when there is no broker."""

import logging
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Event, Thread

RESTART_SECONDS = 1
logger = logging.getLogger(__name__)


@contextmanager
def supervised_workers(count: int) -> Iterator[None]:
    stopping = Event()
    threads = [Thread(target=_supervise, args=[stopping], daemon=True) for _ in range(count)]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stopping.set()
        for thread in threads:
            thread.join()


def _supervise(stopping: Event) -> None:
    # The server's own code, whether installed or in a checkout, and never a module from the working directory.
    start = "import sys; sys.path.insert(0, sys.argv.pop(1)); from fmea_site.cli import main; sys.exit(main())"
    command = [sys.executable, "-P", "-c", start, str(Path(__file__).parent.parent), "worker", "--supervised"]
    while not stopping.is_set():
        # A session of its own keeps Ctrl-C from it. Leaving this block closes its input, which ends it.
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, start_new_session=True
        ) as worker:
            while worker.poll() is None and not stopping.wait(0.2):
                pass
        if not stopping.is_set():
            logger.warning("A worker ended with status %s, and is started again.", worker.returncode)
            stopping.wait(RESTART_SECONDS)
