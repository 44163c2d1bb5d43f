"""Many people saving in the grid at once: `python -m benchmarks.editors [--help]`. Linux only.

Each editor signs in, loads the one worksheet and saves a cell of their own row at a steady pace, by turns a text and a
rating. Between saves they ask for news once a second, as an open page does. A save is timed from when it was due.
"""

import argparse
import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from typing import Any

import numpy as np

from tests.support.compose import Deployment
from tests.support.server import Server

PACE_SECONDS = 2
GOAL_MS = 300
CSRF = "benchmark".ljust(32, "0")
# Sessions are made directly, since hashing 50 passwords would take longer than the measurement.
SIGN_IN = """
from django.test import Client
from worksheets.models import Membership, User
for number in range({editors}):
    user = User.objects.create(username=f"editor{{number}}")
    Membership.objects.create(project_id={project}, user=user, role="editor")
    (client := Client()).force_login(user)
    print(client.cookies["sessionid"].value)
"""


@dataclass
class Editor:
    connection: HTTPConnection
    session: str
    worksheet: int
    row: int
    change: int = 0
    cells: dict[str, str] = field(default_factory=lambda: {"cause": "", "severity": "5"})
    seconds: list[float] = field(default_factory=list)
    errors: int = 0

    def ask(self, path: str, step: Any = None) -> Any:
        cookies = f"sessionid={self.session}; csrftoken={CSRF}"
        headers = {"Cookie": cookies, "X-CSRFToken": CSRF, "Content-Type": "application/json"}
        url = f"/worksheets/{self.worksheet}/grid/{path}"
        try:
            self.connection.request("POST" if step else "GET", url, step and json.dumps(step).encode(), headers)
            response = self.connection.getresponse()
            content = response.read()
            if response.status == 200 and not (reply := json.loads(content)).get("unsaved"):
                self.change = reply["change"]
                return reply
        except (OSError, HTTPException):
            self.connection.close()
        self.errors += 1
        return None

    def work(self, start: float, saves: int, polls: bool) -> None:
        for number in range(saves):
            due = start + number * PACE_SECONDS
            time.sleep(max(0, due - time.monotonic()))
            rating = str(int(self.cells["severity"]) % 10 + 1)
            column, new = ("severity", rating) if (number + self.row) % 2 else ("cause", f"Wear {number}")
            cell = {"row": str(self.row), "column": column, "old": self.cells[column], "new": new}
            if self.ask(f"?since={self.change}", {"seen": self.change, "cells": [cell]}):
                self.cells[column] = new
                self.seconds.append(time.monotonic() - due)
            if polls and time.monotonic() + 1 < due + PACE_SECONDS:
                time.sleep(1)
                self.ask(f"news/?since={self.change}")

    def lost_updates(self, api: Any) -> int:
        """Each acknowledged save raises the row's version by one, so one that was overwritten counts too."""
        row = api.get(f"failure-modes/{self.row}/")
        wrong = sum(str(row[column]) != text for column, text in self.cells.items())
        return int(max(wrong, 1 + len(self.seconds) - row["version"]))


@contextmanager
def installation(database: str) -> Iterator[Any]:
    """SQLite under `fmea serve`, or PostgreSQL under the commands of docker-compose.yml. Both flush each commit."""
    with tempfile.TemporaryDirectory() as folder:
        site = Server(folder, {"FMEA_WORKERS": 2}) if database == "sqlite" else Deployment(folder, 2, durable=True)
        with site:
            yield site


def seat_editors(site: Any, api: Any, count: int, size: int) -> list[Editor]:
    project = api.post("projects/", {"name": "Plant"})["id"]
    sheet = api.post("worksheets/", {"project": project, "name": "Pumps"})["id"]
    values = [
        {
            "worksheet": sheet,
            "failure_mode": f"Leak {n}",
            "severity": 5,
            "occurrence": n % 10 + 1,
            "detection": n % 7 + 1,
        }
        for n in range(max(size, count))
    ]
    rows = api.post("failure-modes/", values)
    result = site.run("shell", "--verbosity=0", "--command", SIGN_IN.format(editors=count, project=project))
    if result.returncode:
        sys.exit(result.stderr)
    return [
        Editor(HTTPConnection("127.0.0.1", site.port, timeout=120), session, sheet, row["id"])
        for session, row in zip(result.stdout.split(), rows, strict=False)
    ]


def measure(database: str, options: argparse.Namespace) -> bool:
    with installation(database) as site:
        api = site.api(site.add_user("owner"))
        editors = seat_editors(site, api, options.editors, options.rows)
        for editor in editors:
            editor.ask("")
        chance, start, saves = random.Random(1), time.monotonic() + 1, max(1, options.seconds // PACE_SECONDS)
        with ThreadPoolExecutor(len(editors)) as pool:
            starts = [start + chance.uniform(0, PACE_SECONDS) for _ in editors]
            list(pool.map(lambda editor, first: editor.work(first, saves, not options.no_polls), editors, starts))
        lost = sum(editor.lost_updates(api) for editor in editors)
    times, errors = [1000 * each for editor in editors for each in editor.seconds], sum(e.errors for e in editors)
    median, high, worst = np.percentile(times or [np.nan], [50, 95, 100])
    print(
        f"{database}: {len(times):,} saves by {len(editors)} editors, {errors} errors, {lost} lost updates; "
        f"median {median:.0f} ms, 95 % within {high:.0f} ms (goal {GOAL_MS}), slowest {worst:.0f} ms"
    )
    return bool(not errors and not lost and high <= GOAL_MS)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=["sqlite", "postgresql"], help="default: one after the other")
    parser.add_argument("--editors", type=int, default=50)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--rows", type=int, default=500, help="the size of the worksheet")
    parser.add_argument("--no-polls", action="store_true", help="only save, and never ask for news")
    chosen = parser.parse_args()
    met = [measure(name, chosen) for name in ([chosen.database] if chosen.database else ["sqlite", "postgresql"])]
    sys.exit(0 if all(met) else 1)
