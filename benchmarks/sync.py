"""Times a nightly sync against a server of its own: `python -m benchmarks.sync [--postgres] [COMPONENTS]`.

CPU time is the server's, without PostgreSQL's.
"""

import random
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from tests.support.machine import cpu_seconds
from tests.support.postgres import running_postgres
from tests.support.server import Server


def register(size: int, seed: int) -> list[dict[str, Any]]:
    """Ten parts to an assembly, shuffled. Another seed renames every component and moves nearly all."""
    chance = random.Random(seed)
    items = [
        {
            "external_id": f"A-{number}",
            "name": f"Part {number}, issue {seed}",
            "description": "Centrifugal, cast iron",
            "parent_external_id": f"A-{max(0, number // 10 - seed)}" if number else None,
        }
        for number in range(size)
    ]
    chance.shuffle(items)
    return items


def timed(server: Any, work: Callable[[], Any]) -> tuple[Any, float, float]:
    start, used = time.monotonic(), cpu_seconds(server.process)
    return work(), time.monotonic() - start, cpu_seconds(server.process) - used


def upserts(server: Any, api: Any, project: int, size: int) -> None:
    for what, seed, outcome in (("new", 0, "created"), ("again", 0, "unchanged"), ("all changed", 1, "updated")):
        request = ("POST", f"components/upsert/?project={project}", register(size, seed), {"Idempotency-Key": what})
        reply, seconds, cpu = timed(server, partial(api.request, *request))
        assert reply.json().get(outcome) == size, reply.content[:500]
        print(f"{size:,} components, {what:<12} {seconds:6.1f} s {cpu:6.1f} s CPU", flush=True)
    _, seconds, cpu = timed(server, partial(api.get, f"projects/{project}/changes/?page_size=5000"))
    print(f"5,000 entries of the feed {seconds:6.2f} s {cpu:6.2f} s CPU", flush=True)


def rankings(server: Any, api: Any, project: int) -> None:
    chance, costs = random.Random(1), []
    for rows in (2000, 20_000):
        worksheet = api.post("worksheets/", {"project": project, "name": f"{rows} rows"})["id"]
        ratings = [
            {name: chance.randint(1, 10) for name in ("severity", "occurrence", "detection")} for _ in range(rows)
        ]
        api.post("failure-modes/", [{"worksheet": worksheet, "failure_mode": "Leaks", **each} for each in ratings])
        runs = [timed(server, partial(api.request, "GET", f"worksheets/{worksheet}/ranking/")) for _ in range(3)]
        assert len(runs[0][0].json()["rows"]) == rows
        costs.append((min(run[1] for run in runs), min(run[2] for run in runs)))
        print(f"Ranking of {rows:>6,} rows {costs[-1][0]:6.2f} s {costs[-1][1]:6.2f} s CPU", flush=True)
    print(f"Ratio {costs[1][0] / costs[0][0]:.1f}, by CPU time {costs[1][1] / costs[0][1]:.1f}")


def main(arguments: list[str]) -> None:
    size = next((int(word) for word in arguments if word.isdecimal()), 100_000)
    environment = {}
    if "--postgres" in arguments:
        environment["DATABASE_URL"] = running_postgres().new_database()
    with tempfile.TemporaryDirectory() as folder, Server(folder, environment) as server:
        server.reply_seconds = 600
        api = server.api(server.add_user("benchmark"))
        first, second = (api.post("projects/", {"name": name})["id"] for name in ("Rankings", "Register"))
        rankings(server, api, first)
        upserts(server, api, second, size)


if __name__ == "__main__":
    main(sys.argv[1:])
