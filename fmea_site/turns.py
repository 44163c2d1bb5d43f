"""Requests take turns within a process.

Eight threads that hand Python's lock back and forth at every query need twice the CPU time of two, so a burst of
saves would grow into a queue. Fewer threads are no cure, since a few long requests would then hold up everyone.
"""

import time
from collections import deque
from threading import Event, Lock

from django.http import HttpRequest, HttpResponse

from fmea_site.logs import Handler

AT_ONCE = 2
TURN_SECONDS = 0.05  # A request that takes longer goes on, but no longer keeps the next one waiting.


class _Turn:
    def __init__(self) -> None:
        self._begun, self._ended, self._over_at = Event(), Event(), 0.0

    def begin(self) -> None:
        self._over_at = time.monotonic() + TURN_SECONDS
        self._begun.set()

    def end(self) -> None:
        self._ended.set()

    def wait_until_over(self) -> None:
        self._begun.wait()
        self._ended.wait(max(0, self._over_at - time.monotonic()))


def take_turns(respond: Handler) -> Handler:
    """Middleware. Each request follows the one that came `AT_ONCE` places before it."""
    latest: deque[_Turn] = deque(maxlen=AT_ONCE)
    lock = Lock()

    def middleware(request: HttpRequest) -> HttpResponse:
        turn = _Turn()
        with lock:
            ahead = latest[0] if len(latest) == AT_ONCE else None
            latest.append(turn)
        if ahead:
            ahead.wait_until_over()
        turn.begin()
        try:
            return respond(request)
        finally:
            turn.end()

    return middleware
