"""`fmea worker`: runs jobs until it is stopped."""

import argparse
import os
import sys
from collections.abc import Callable
from threading import Thread, Timer

import django

from fmea_site.errors import StartupError
from fmea_site.migrating import in_use
from fmea_site.startup import load_settings, open_database

SIGN_OFF_SECONDS = 3


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fmea worker", description="Run jobs, one chunk at a time.")
    parser.add_argument("--supervised", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--check", action="store_true", help="only test whether a worker on this host is alive")
    options = parser.parse_args(arguments)
    if options.check:
        return _check()

    # Workers share a machine's cores between them, and leave the pages ahead of the jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if hasattr(os, "nice"):
        os.nice(5)
    if options.supervised:
        load_settings()
        django.setup()
    else:
        open_database()
    from worksheets.jobs.worker import WorkerProcess

    worker = WorkerProcess()
    if options.supervised:
        Thread(target=_end_with_the_server, args=[worker.sign_off], daemon=True).start()
    else:
        print(f"Worker {worker.name} is running (Ctrl-C stops it).", file=sys.stderr)
    try:
        with in_use():
            worker.serve()
    finally:
        worker.sign_off()
    return 0


def _check() -> int:
    load_settings()
    django.setup()
    from worksheets.jobs.models import Worker

    if not Worker.any_alive(on_this_host=True):
        raise StartupError("No worker on this host is alive and able to reach the broker.")
    return 0


def _end_with_the_server(sign_off: Callable[[], None]) -> None:
    """Standard input is a pipe from the server, and closes however the server ends."""
    os.read(sys.stdin.fileno(), 1)
    Timer(SIGN_OFF_SECONDS, os._exit, [1]).start()
    try:
        sign_off()
    finally:
        os._exit(0)
