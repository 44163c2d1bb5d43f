"""A worker process: the Celery task that runs chunks, and the thread that keeps house beside it."""

import logging
import os
import socket
import time
from datetime import timedelta
from threading import Thread

from django.db import Error as DatabaseFault
from django.db import close_old_connections, connection
from django.db.models.functions import Now

from fmea_site.celery import app
from worksheets.jobs.claims import Claim, requeue_silent
from worksheets.jobs.files import clear_old_files
from worksheets.jobs.models import Worker
from worksheets.jobs.running import Run
from worksheets.jobs.sending import TASK, send_next

TICK_SECONDS = 0.3
BEAT_SECONDS = 2
TIDY_SECONDS = 3600
logger = logging.getLogger(__name__)


class WorkerProcess:
    """Runs one chunk at a time."""

    def __init__(self) -> None:
        self.name = f"{socket.gethostname()}:{os.getpid()}"
        self._run: Run | None = None
        self._busy = False
        self._reaches_broker = True
        self._next_beat = self._next_tidying = 0.0

    def serve(self) -> None:
        """Returns when the process is asked to end."""

        @app.task(name=TASK)  # type: ignore[untyped-decorator]
        def run_chunk(chunk_id: int) -> None:
            self._run_chunk(chunk_id)

        Thread(target=self._keep_house, name="housekeeping", daemon=True).start()
        quietly = {"quiet": True, "without_gossip": True, "without_mingle": True, "without_heartbeat": True}
        app.Worker(hostname=self.name, pool="solo", concurrency=1, **quietly).start()

    def sign_off(self) -> None:
        """Hands back the chunk in hand, so that another worker need not wait for it to fall silent."""
        if run := self._run:
            run.claim.release()
        Worker.objects.filter(name=self.name).delete()

    def _run_chunk(self, chunk_id: int) -> None:
        self._busy = self._reaches_broker = True
        try:
            close_old_connections()
            if claim := Claim.take(chunk_id):
                self._run = Run(claim)
                self._run.execute()
                self._send_next()
        except DatabaseFault as error:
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
            if run:
                run.claim.beat()
            self._show_alive()
            requeue_silent()
        if idle:
            self._send_next()
        # Only while idle, since a long deletion would hold up the heartbeat of a chunk.
        if idle and time.monotonic() >= self._next_tidying:
            self._next_tidying = time.monotonic() + TIDY_SECONDS
            clear_old_files()

    def _send_next(self) -> None:
        if (reached := send_next()) is not None:
            self._reaches_broker = reached

    def _show_alive(self) -> None:
        if self._reaches_broker and not Worker.objects.filter(name=self.name).update(seen_at=Now()):
            Worker.objects.filter(seen_at__lt=Now() - timedelta(days=1)).delete()
            Worker.objects.create(name=self.name, seen_at=Now())


def _drop_connection(error: DatabaseFault) -> None:
    logger.warning("The database cannot be used, so jobs wait: %s", error)
    connection.close()
