"""The rate limit: so many requests for each token in each minute of the clock.

The shared count is on the token's row, which every request reads anyway. A process adds its own requests to it in
batches, so nobody is refused early, and each further process lets at most one batch too many through.
"""

import math
from collections import Counter
from threading import Lock
from time import time

from django.conf import settings
from django.db.models import Case, F, IntegerField, When
from rest_framework.exceptions import Throttled
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from worksheets.access.bookkeeping import if_convenient
from worksheets.access.models import ApiToken

BATCHES = 100


class Tally:
    """The requests of this minute that one process has let through."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._minute = 0
        self._unshared: Counter[str] = Counter()

    def admits(self, token: ApiToken, minute: int, limit: int) -> bool:
        shared = token.counted_requests if token.counted_minute == minute else 0
        with self._lock:
            if minute > self._minute or minute < self._minute - 1:  # A thread may be late, or the clock set back.
                self._minute, self._unshared = minute, Counter()
            unshared = self._unshared
            if shared + unshared[token.digest] >= limit:
                return False
            unshared[token.digest] += 1
            batch = unshared.pop(token.digest) if unshared[token.digest] >= limit / BATCHES else 0
        if batch and not _share(token, minute, batch):
            with self._lock:
                unshared[token.digest] += batch
        return True


def _share(token: ApiToken, minute: int, requests: int) -> bool:
    total = Case(
        When(counted_minute=minute, then=F("counted_requests") + requests),
        default=requests,
        output_field=IntegerField(),
    )
    with if_convenient():
        ApiToken.objects.filter(pk=token.pk).update(counted_requests=total, counted_minute=minute)
        return True
    return False


class TokenRate(BaseThrottle):
    """A browser's session is not limited: a refused save would hold up a person's typing."""

    tally = Tally()

    def allow_request(self, request: Request, view: object) -> bool:
        limit = settings.RATE_LIMIT
        minute, second = divmod(time(), 60)
        if limit and isinstance(request.auth, ApiToken) and not self.tally.admits(request.auth, int(minute), limit):
            raise Throttled(math.ceil(60 - second), f"A token may make {limit:,} requests a minute.")
        return True
