"""A fault tree on a real Celery worker, whose diagram work runs in a child process of its own."""

import random
from contextlib import suppress

import psutil

from tests.support.machine import wait_for
from tests.support.reference import reference
from worksheets.studies.kinds import parse_study


def hopeless(**limits):
    """Random triples of events, for which no order of variables gives a small diagram."""
    chance, events = random.Random(1), [f"e{number}" for number in range(300)]
    gates = {f"g{number}": {"type": "and", "inputs": chance.sample(events, 3)} for number in range(900)}
    return {
        "kind": "fault_tree",
        "top": "top",
        "gates": {"top": {"type": "or", "inputs": [*gates]}, **gates},
        "events": {name: {"probability": 0.01} for name in events},
        "limits": limits,
    }


def solvers(worker):
    found = []
    for child in psutil.Process(worker.pid).children(recursive=True):
        with suppress(psutil.Error):
            found += [child] if "analysis.limited" in child.cmdline() else []
    return found


def test_a_worker_outlives_a_cancelled_tree_and_one_past_its_limit_and_then_runs_a_sweep(start_server, redis):
    server = start_server(REDIS_URL=redis.url)
    api = server.api(server.add_user("engineer"))
    worker = server.start_worker()

    job_id = api.run_study(hopeless(seconds=600))
    wait_for(lambda: solvers(worker), "the diagram work to start")
    assert api.post(f"jobs/{job_id}/cancel/", None)["status"] == "cancelled"
    wait_for(lambda: not solvers(worker), "the diagram work to be stopped")

    stopped = api.await_job(api.run_study(hopeless(seconds=0.5)))
    assert (stopped["status"], solvers(worker)) == ("failed", [])
    assert "Raise limits.seconds" in stopped["error"]

    sweep = reference("cooling")
    sweep["vague"] |= {"spreads": [0.15, 0.25, 0.5], "mission_times": [24]}
    assert api.await_job(api.run_study(sweep))["result"] == parse_study(sweep).run()
