import time
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from fmea_site import turns


def test_short_requests_run_two_at_a_time(monkeypatch):
    monkeypatch.setattr(turns, "TURN_SECONDS", 60)
    running, crowds = set(), []

    def respond(request):
        running.add(request)
        time.sleep(0.005)
        crowds.append(len(running))
        running.remove(request)
        return request

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(turns.take_turns(respond), range(40))) == list(range(40))
    assert max(crowds) <= 2


def test_long_requests_hold_up_nobody():
    all_inside = Barrier(8, timeout=60)
    with ThreadPoolExecutor(8) as pool:
        assert sorted(pool.map(turns.take_turns(lambda request: all_inside.wait()), range(8))) == list(range(8))


def test_a_request_that_fails_ends_its_turn(monkeypatch):
    waits = []
    middleware = turns.take_turns(lambda request: 1 / request)
    monkeypatch.setattr(turns._Turn, "wait_until_over", lambda turn: waits.append(turn._ended.is_set()))
    for _ in range(3):
        with pytest.raises(ZeroDivisionError):
            middleware(0)
    assert waits == [True]
