"""The OpenAPI document's examples. A test sends each one."""

import json
from importlib.resources import files
from typing import Any

from worksheets.studies.kinds import kind_named

_ROW = {"failure_mode": "Seal leaks", "severity": 7, "occurrence": 4, "detection": 3}
RANKING = {"kind": "ranking", "rows": [_ROW, {"failure_mode": "Bearing seizes", "severity": 9}]}
REQUESTS: dict[str, Any] = {
    "projects/": {"name": "Cooling water"},
    "components/": {"project": 1, "name": "Pump", "external_id": "P-100"},
    "worksheets/": {"project": 1, "name": "Pumps"},
    "failure-modes/": {"worksheet": 1, **_ROW},
    "experts/": {"worksheet": 1, "name": "Maintenance"},
    "ratings/": {"failure_mode": 1, "expert": 1, "factor": "occurrence", "rating": 5},
    "actions/": {"failure_mode": 1, "description": "Fit a double seal", "due": "2027-03-31", "occurrence": 2},
    "components/upsert/": [
        {"external_id": "P-101/S", "name": "Shaft seal", "parent_external_id": "P-101"},
        {"external_id": "P-101", "name": "Feed pump", "parent_external_id": None},
    ],
    "failure-modes/upsert/": [{"external_id": "FM-1", "component_external_id": "P-101/S", **_ROW}],
    "actions/upsert/": [{"external_id": "WO-7", "failure_mode_external_id": "FM-1", "status": "done"}],
    "rankings/": RANKING,
}
_REFUSAL = "11 is not a rating: give a number from 1 to 10."
ERROR = {"detail": f"[1].severity: {_REFUSAL}", "errors": [{"item": 1, "field": "severity", "message": _REFUSAL}]}


_SHIPPED = {"cbm": "breaker", "fault_tree": "cooling", "network": "network-bridge"}
_INFERENCE = {
    "kind": "inference",
    "inputs": {"vibration": {"range": [0, 10], "terms": {"low": [0, 0, 2, 7], "high": [2, 7, 10, 10]}}},
    "output": {"name": "urgency", "range": [0, 1], "terms": {"low": [0, 0, 0.2, 0.6], "high": [0.4, 0.8, 1, 1]}},
    "rules": [{"if": {"vibration": term}, "then": term} for term in ("low", "high")],
    "measurements": [{"name": "P-101", "values": {"vibration": 5.5}}],
}


def study_documents() -> dict[str, Any]:
    folder = files("worksheets.examples")
    shipped = {kind: json.loads(folder.joinpath(f"{name}.json").read_bytes()) for kind, name in _SHIPPED.items()}
    return shipped | {"inference": _INFERENCE, "ranking": RANKING}


def add_examples(document: dict[str, Any]) -> None:
    def body(route: str) -> Any:
        return document["paths"][f"/api/v1/{route}"]["post"]["requestBody"]["content"]["application/json"]

    for route, example in REQUESTS.items():
        body(route)["example"] = example
    body("studies/")["examples"] = {
        name: {"value": {"project": 1, "name": kind_named(name).title, "document": study}}
        for name, study in study_documents().items()
    }
    document["components"]["schemas"]["Error"]["examples"] = [ERROR]
