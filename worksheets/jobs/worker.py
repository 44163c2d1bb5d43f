"""A worker process: the Celery task that runs chunks, and the thread that keeps house beside it."""

import logging
import os
import socket
import time
import warnings
from contextlib import suppress
from datetime import timedelta
from threading import Thread

from celery.signals import worker_shutting_down
from django.contrib.sessions.models import Session
from django.db import Error as DatabaseFault
from django.db import close_old_connections, connection
from django.db.models.functions import Now

from fmea_site.celery import app
from fmea_site.logs import labelled
from fmea_site.outages import outage_behind
from worksheets.jobs.claims import Claim, requeue_silent
from worksheets.jobs.files import clear_old_files
from worksheets.jobs.models import Worker
from worksheets.jobs.running import Run
from worksheets.jobs.sending import TASK, broker_answers, send_next
from worksheets.projects.deleted import purge_deleted

TICK_SECONDS = 0.3
BEAT_SECONDS = 2
# Kept from the database for this long, a worker takes it that the others were too, and gives them time to speak.
HELD_UP_SECONDS = 5
TIDY_SECONDS = 3600
logger = logging.getLogger(__name__)


class WorkerProcess:
    """Runs one chunk at a time."""

    def __init__(self) -> None:
        self.name = f"{socket.gethostname()}:{os.getpid()}"
        self._run: Run | None = None
        self._busy = False
        self._reaches_broker = True
        self._interrupted: list[Claim] = []
        self._next_beat = self._next_tidying = self._next_sweep = 0.0
        self._last_beat = time.monotonic()

    def serve(self) -> None:
        """Returns when the process is asked to end."""

        @app.task(name=TASK)  # type: ignore[untyped-decorator]
        def run_chunk(chunk_id: int) -> None:
            self._run_chunk(chunk_id)

        _warn_of_root()
        worker_shutting_down.connect(self._interrupt)
        Thread(target=self._keep_house, name="housekeeping", daemon=True).start()
        quietly = {"quiet": True, "without_gossip": True, "without_mingle": True, "without_heartbeat": True}
        app.Worker(hostname=self.name, pool="solo", concurrency=1, **quietly).start()

    def sign_off(self) -> None:
        """Hands back the chunk in hand, so that another worker need not wait for it to fall silent."""
        if run := self._run:
            run.claim.release()
        self._hand_back()
        Worker.objects.filter(name=self.name).delete()

    def _interrupt(self, **_: object) -> None:
        """Celery would finish the chunk first, which can take longer than a service manager waits."""
        if run := self._run:
            self._interrupted.append(run.claim)
            run.lost.set()

    def _hand_back(self) -> None:
        """Unlike falling silent, this does not count against the chunk."""
        for claim in list(self._interrupted):
            claim.release()
            with suppress(ValueError):
                self._interrupted.remove(claim)

    def _run_chunk(self, chunk_id: int) -> None:
        self._busy = self._reaches_broker = True
        try:
            close_old_connections()
            if claim := Claim.take(chunk_id):
                self._run = Run(claim)
                with labelled(f"job-{claim.job_id}"):
                    self._run.execute()
                self._send_next()
        except DatabaseFault as error:
            if self._run and outage_behind(error):
                self._interrupted.append(self._run.claim)
            _drop_connection(error)
        finally:
            self._run, self._busy = None, False

    def _keep_house(self) -> None:
        idle_ticks = 0
        while True:
            time.sleep(TICK_SECONDS)
            # Between two chunks a message is on its way already, so one idle moment is no reason to send another.
            idle_ticks = 0 if self._busy else idle_ticks + 1
            try:
                self._tick(idle=idle_ticks > 1)
            except DatabaseFault as error:
                _drop_connection(error)
                time.sleep(1)
            except Exception:
                logger.exception("Housekeeping failed")  # It must go on, or every chunk here would fall silent.

    def _tick(self, *, idle: bool) -> None:
        run = self._run
        if run and not run.claim.is_held():
            run.lost.set()
        if time.monotonic() >= self._next_beat:
            self._next_beat = time.monotonic() + BEAT_SECONDS
            self._beat(run)
        if idle:
            self._send_next()
        # Only while idle, since a long deletion would hold up the heartbeat of a chunk.
        if idle and time.monotonic() >= self._next_tidying:
            self._next_tidying = time.monotonic() + TIDY_SECONDS
            clear_old_files()
            purge_deleted()
            Session.objects.filter(expire_date__lt=Now()).delete()

    def _beat(self, run: Run | None) -> None:
        if run:
            run.claim.beat()
        self._hand_back()
        self._show_alive()
        before, self._last_beat = self._last_beat, time.monotonic()
        if self._last_beat - before > HELD_UP_SECONDS:
            self._next_sweep = self._last_beat + 1.5 * BEAT_SECONDS
        if self._last_beat >= self._next_sweep:
            requeue_silent()

    def _send_next(self) -> None:
        if (reached := send_next()) is not None:
            self._reaches_broker = reached

    def _show_alive(self) -> None:
        self._reaches_broker = self._reaches_broker or broker_answers()
        if not self._reaches_broker:
            Worker.objects.filter(name=self.name).delete()
        elif not Worker.objects.filter(name=self.name).update(seen_at=Now()):
            Worker.objects.filter(seen_at__lt=Now() - timedelta(days=1)).delete()
            Worker.objects.create(name=self.name, seen_at=Now())


def _warn_of_root() -> None:
    """In place of Celery's warning, which advises an option that `fmea` does not have."""
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
        logger.warning("This worker runs as root, which it does not need: start fmea under an ordinary account.")


def _drop_connection(error: DatabaseFault) -> None:
    logger.warning("The database cannot be used, so jobs wait: %s", error)
    connection.close()
