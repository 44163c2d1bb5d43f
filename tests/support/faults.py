"""What goes on while something is broken: a stream of edits, and an import."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from http.client import HTTPException
from itertools import count
from threading import Event

from tests.support.machine import wait_for
from tests.support.reference import reference

LONG = reference("breaker") | {"trials": 100_000}
SHORT = reference("breaker") | {"trials": 100}
IMPORTED_ROWS = 1500


@cache
def undisturbed_result():
    from worksheets.studies.kinds import parse_study

    return json.loads(json.dumps(parse_study(LONG).run()))


def under_way(api, job_id):
    """Waits for a further chunk, and insists that the job has more to do."""
    before = api.get(f"jobs/{job_id}/")["progress"]
    job = api.await_job(job_id, lambda job: job["progress"] > before or job["finished_at"])
    assert job["status"] == "running", job["error"]
    return job


class EditStream:
    """Editors who each add a row and then change it, over and over. Use it in a `with` block."""

    def __init__(self, api, editors=2):
        self.api = api
        self.project = api.post("projects/", {"name": "Plant"})["id"]
        self.sheet = api.post("worksheets/", {"project": self.project, "name": "Pump"})["id"]
        self.acknowledged = []
        self.refusals = []
        self._names = [f"Editor {number}" for number in range(editors)]
        self._stopping = Event()

    def __enter__(self):
        self._pool = ThreadPoolExecutor(len(self._names))
        self._editors = [self._pool.submit(self._edit, name) for name in self._names]
        return self

    def __exit__(self, *_):
        self._stopping.set()
        self._pool.shutdown()
        for editor in self._editors:
            editor.result()

    def goes_on(self):
        wanted = len(self.acknowledged) + 2 * len(self._names)
        wait_for(lambda: len(self.acknowledged) >= wanted, "edits to be acknowledged")

    def assert_nothing_lost(self):
        """Also that no edit is half stored, and that every refusal asked for another try."""
        rows, pages = {}, count(1)
        while True:
            page = self.api.get(f"failure-modes/?worksheet={self.sheet}&page_size=5000&page={next(pages)}")
            rows |= {row["id"]: row for row in page["results"]}
            if not page["next"]:
                break
        assert self.acknowledged
        for key, values in self.acknowledged:
            assert {name: rows[key][name] for name in values} == values
        assert all((row["cause"], row["severity"]) in [("", None), ("Wear", 7)] for row in rows.values())
        assert all(reply.status == 503 and reply.headers["Retry-After"] for reply in self.refusals), self.refusals

    def _edit(self, name):
        for number in count():
            if self._stopping.wait(0.1):
                return
            values = {"worksheet": self.sheet, "failure_mode": f"{name}, leak {number}"}
            if key := self._send("POST", "failure-modes/", values):
                self._send("PATCH", f"failure-modes/{key}/", {"cause": "Wear", "severity": 7})

    def _send(self, method, path, values):
        try:
            reply = self.api.request(method, path, values)
        except (OSError, HTTPException):
            return None
        if reply.status >= 300:
            self.refusals.append(reply)
            time.sleep(0.1)
            return None
        if not reply.content:  # Killed between the headers and the body.
            return None
        self.acknowledged.append((reply.json()["id"], values))
        return reply.json()["id"]


def start_import(api, project):
    """Uploads a file that is large enough to become a job, and returns the job's id."""
    rows = "".join(f"Leak {number},{'Wear ' * 150}{number},7,4,3\n" for number in range(IMPORTED_ROWS))
    fields = {'"project"': project, '"file"; filename="Imported.csv"': f"Failure mode,Cause,S,O,D\n{rows}"}
    parts = [
        f"--cut\r\nContent-Disposition: form-data; name={name}\r\n\r\n{value}\r\n" for name, value in fields.items()
    ]
    headers = {"Authorization": f"Bearer {api.token}", "Content-Type": "multipart/form-data; boundary=cut"}
    reply = api.server.request("POST", "/api/v1/imports/", "".join(parts) + "--cut--\r\n", headers)
    assert reply.status == 202, reply.content[:500]
    return reply.json()["id"]


def imported_sizes(api, project):
    sheets = api.get(f"worksheets/?project={project}")["results"]
    return [api.get(f"failure-modes/?worksheet={sheet['id']}")["count"] for sheet in sheets]


def assert_imported_once(api, project, job_id):
    job = api.await_job(job_id)
    assert job["status"] == "succeeded", job["error"]
    assert imported_sizes(api, project) == [IMPORTED_ROWS]
