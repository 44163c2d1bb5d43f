from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException

import pytest

from tests.support import Server
from tests.support.machine import wait_for


@pytest.fixture(params=["sqlite", "postgresql"])
def doomed_server(request, tmp_path):
    on_postgres = request.param == "postgresql"
    environment = {"DATABASE_URL": request.getfixturevalue("postgres").new_database()} if on_postgres else {}
    with Server(tmp_path, environment) as server:
        yield server


def edit_until_killed(api, path, acknowledged):
    for number in range(1, 2000):
        try:
            api.patch(path, {"failure_mode": f"Leak {number}", "severity": number % 10 + 1})
        except (OSError, HTTPException):
            return
        acknowledged.append(number)


def test_acknowledged_edits_survive_a_kill_in_the_middle_of_editing(doomed_server):
    api = doomed_server.api(doomed_server.add_user("editor"))
    project = api.post("projects/", {"name": "Plant"})
    worksheet = api.post("worksheets/", {"project": project["id"], "name": "Pump"})
    rows = [api.post("failure-modes/", {"worksheet": worksheet["id"], "failure_mode": "Leak 0"}) for _ in range(3)]
    acknowledged = {f"failure-modes/{row['id']}/": [] for row in rows}

    with ThreadPoolExecutor(len(rows)) as pool:
        editors = [pool.submit(edit_until_killed, api, path, numbers) for path, numbers in acknowledged.items()]
        try:
            wait_for(lambda: min(map(len, acknowledged.values())) >= 5 or any(e.done() for e in editors), "edits")
        finally:
            doomed_server.kill()
    for editor in editors:
        editor.result()
    doomed_server.restart()

    for path, numbers in acknowledged.items():
        row = api.get(path)
        stored = int(row["failure_mode"].removeprefix("Leak "))
        assert stored in (numbers[-1], numbers[-1] + 1)  # The edit under way may have been stored unacknowledged.
        assert row["severity"] == stored % 10 + 1
