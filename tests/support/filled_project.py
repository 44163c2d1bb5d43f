"""A project on a real server with something on every page, and the ids that its addresses need."""

import json
import re
from urllib.parse import urlsplit

from fmea_site.paths import ROOT
from tests.support.grid import Grid
from tests.support.machine import wait_for
from tests.support.reference import reference
from tests.support.study import breaker
from worksheets.examples.transformer_rules import oil_document
from worksheets.studies.kinds import KIND_NAMES

FACTORS = ("severity", "occurrence", "detection")
MODES = [
    ("Seal", "Leaks at the shaft", "Loss of coolant", "Faces worn by grit", 7, 8, 5),
    ("Seal", "Runs dry", "Loss of coolant", "Flush line blocked", 9, 3, 6),
    ("Bearing", "Seizes", "Pump stops", "Grease washed out", 8, 5, 4),
    ("Impeller", "Erodes", "Flow falls", "Cavitation", 4, 4, 2),
    ("Impeller", "Rubs the casing", "Noise", "Shaft bent", 2, 2, 2),
    ("Casing", "Paint fades", "", "Sunlight", None, None, None),
]
SPREADSHEET = b"Component,Failure mode,Cause,S,O,D,RPN\nFan,Stalls,Dust,6,4,3,72\nFan,Rattles,Loose guard,3,5,2,31\n"


class FilledProject:
    """`ids` has, for the first part of an address, the records to show there. `addresses` cannot be told from ids."""

    def __init__(self, page, server):
        self.page, self.url = page, server.url
        self.grid = Grid(page, server.url, None)
        self.project = self.add("projects/", name="Cooling water plant")
        self.worksheet = self.add("worksheets/", project=self.project, name="Circulating pump")
        self.ids = {
            "projects": [self.project],
            "worksheets": [self.worksheet],
            "people": [1],
            "manual": ["docs/api.md"],
        }
        self.addresses = {"worksheet-compare": f"/worksheets/{self.worksheet}/compare/?from=1"}
        self._add_rows()
        self._add_studies()
        self.ids["revisions"] = [self.add(f"worksheets/{self.worksheet}/revisions/", name="Design review")]
        self._add_rounds()
        self._add_actions()
        self._add_import()
        self.ids["scales"] = [self.add("scales/", project=self.project, name="Site scale", maximum=5)]
        runs = [self.ids["jobs"][0], self.add(f"studies/{self.ids['studies'][0]}/run/")]
        self.addresses["study-comparison"] = (
            f"/studies/{self.ids['studies'][0]}/comparison/?run={runs[0]}&run={runs[1]}"
        )
        for job in (*self.ids["jobs"], runs[1]):
            assert wait_for(lambda job=job: self._ending(job), f"job {job}", 120) == "succeeded"

    def add(self, path, **values):
        return self.grid.api("POST", path, values)["id"]

    def _ending(self, job):
        found = self.grid.api("GET", f"jobs/{job}/")
        return found["finished_at"] and found["status"]

    def _add_rows(self):
        pump = self.add("components/", project=self.project, name="Pump")
        names = dict.fromkeys(part for part, *_ in MODES)
        parts = {name: self.add("components/", project=self.project, name=name, parent=pump) for name in names}
        figures = {"severity_category": "II", "failure_rate": 7.2e-6, "effect_probability": 0.5, "operating_time": 8760}
        rows = [
            dict(zip(("failure_mode", "effects", "cause", *FACTORS), values, strict=True))
            | {"worksheet": self.worksheet, "component": parts[part]}
            | (figures | {"mode_ratio": 0.3} if values[-1] else {})
            for part, *values in MODES
        ]
        self.rows = [row["id"] for row in self.grid.api("POST", "failure-modes/", rows)]
        self.ids |= {"components": [pump], "failure-modes": self.rows[:1]}

    def _add_studies(self):
        examples = [ROOT / f"worksheets/examples/{name}.json" for name in ("cooling", "network-bridge")]
        documents = [breaker(), *(json.loads(path.read_bytes()) for path in examples), oil_document()]
        documents.append(reference("expert-panel"))
        assert {document["kind"] for document in documents} == set(KIND_NAMES)
        studies = [
            self.add("studies/", project=self.project, name=document.get("name") or "Study", document=document)
            for document in documents
        ]
        self.add("study-links/", study=studies[0], failure_mode=self.rows[0])
        self.ids |= {"studies": studies, "jobs": [self.add(f"studies/{study}/run/") for study in studies]}

    def _add_rounds(self):
        experts = [{"name": "Operations", "weight": 2}, {"name": "Design"}]
        self.ids["rounds"] = []
        for name in ("First round", "Second round"):
            if self.ids["rounds"]:
                self.grid.api("POST", f"rounds/{self.ids['rounds'][0]}/close/", {})
            opened = self.grid.api("POST", "rounds/", {"worksheet": self.worksheet, "name": name, "experts": experts})
            for seat, rating in zip(opened["experts"], (3, 8), strict=True):
                given = [
                    {"failure_mode": row, "factor": each, "rating": rating} for row in self.rows[:2] for each in FACTORS
                ]
                self.grid.api("PATCH", f"seats/{seat['id']}/ballot/", {"ratings": given})
            self.ids["rounds"].append(opened["id"])
        self.ids["seats"] = [seat["id"]]
        self.ids["experts"] = [self.grid.api("GET", f"experts/?worksheet={self.worksheet}")["results"][0]["id"]]

    def _add_actions(self):
        author = self.grid.api("POST", "comments/", {"failure_mode": self.rows[0], "text": "Seen twice."})["author"]
        action = {"description": "Fit a cyclone separator", "owner": author, "due": "2020-01-31"}
        self.ids["actions"] = [self.add("actions/", failure_mode=self.rows[0], occurrence=6, detection=4, **action)]
        self.add("actions/", failure_mode=self.rows[2], description="Seal the housing", status="done", occurrence=2)
        self.grid.api("DELETE", f"failure-modes/{self.rows[4]}/")
        self.grid.api("PATCH", f"failure-modes/{self.rows[0]}/", {"cause": "Faces worn by sand"})
        history = self.page.request.get(f"{self.url}/worksheets/{self.worksheet}/history/").text()
        self.ids["change-sets"] = [int(re.search(r"/change-sets/(\d+)/", history)[1])]

    def _add_import(self):
        self._upload()
        self.page.get_by_role("button", name="Import", exact=True).click()
        self.page.get_by_role("link", name="Open the worksheet").wait_for()
        self.addresses["import-outcome"] = urlsplit(self.page.url).path
        self._upload()
        self.addresses["import-preview"] = urlsplit(self.page.url).path

    def _upload(self):
        self.page.goto(f"{self.url}/projects/{self.project}/import/")
        self.page.set_input_files("[name=file]", {"name": "fan.csv", "mimeType": "text/csv", "buffer": SPREADSHEET})
        self.page.get_by_role("button", name="Preview").click()
        self.page.wait_for_url("**/uploads/**")
