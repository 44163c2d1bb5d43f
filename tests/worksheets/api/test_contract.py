"""The API against its own OpenAPI document. `FUZZ_EXAMPLES=50` makes the generated part a long run."""

import json
import os
import re
from contextlib import contextmanager, suppress
from copy import deepcopy
from unittest import SkipTest

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.errors import Unsatisfiable
from jsonschema import Draft202012Validator
from schemathesis import GenerationMode, checks

from tests.support.reference import reference
from worksheets.api.schema_examples import ERROR, REQUESTS, study_documents
from worksheets.studies.kinds import KIND_NAMES

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 2))
CONDITIONS = ("If-Match", "If-None-Match")
# Generated ids would find nothing, and so never get past a 404.
REFERENCES = {
    "project": "projects",
    "worksheet": "worksheets",
    "failure_mode": "failure-modes",
    "component": "components",
    "expert": "experts",
    "study": "studies",
    "branch": "components",
}


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def address(path, ids):
    return re.sub(r"\{\w+\}", lambda _: str(ids[path.split("/")[3]]), path)


def errors_of(openapi, schema, value):
    validator = Draft202012Validator(schema | {"components": openapi["components"]})
    return [f"{error.json_path}: {error.message[:200]}" for error in validator.iter_errors(value)]


def json_schema(part):
    return part["content"]["application/json"]["schema"]


def with_real_ids(value, ids):
    if isinstance(value, list):
        return [with_real_ids(item, ids) for item in value]
    if not isinstance(value, dict):
        return value
    return value | {key: ids[route] for key, route in REFERENCES.items() if type(value.get(key)) is int}


@pytest.fixture
def application(ids):
    """As Django's test client does, it keeps the connection that holds the test's transaction.

    It comes after `ids`, since that client turns the closing of connections back on.
    """
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_generated_requests_get_no_500_and_no_reply_outside_the_document(openapi, application, owner, ids):
    # A request with no token, or with a made-up tag or version, would be refused before its body is read.
    described = deepcopy(openapi)
    for operation in (each for methods in described["paths"].values() for each in methods.values()):
        operation.pop("security", None)
        operation["parameters"] = [each for each in operation.get("parameters", []) if each["name"] not in CONDITIONS]
    schema = schemathesis.openapi.from_dict(described)
    wanted = [
        checks.not_a_server_error,
        checks.status_code_conformance,
        checks.content_type_conformance,
        checks.response_schema_conformance,
    ]
    failures, succeeded = {}, set()

    def send(case):
        case.path_parameters = {name: ids[case.path.split("/")[3]] for name in case.path_parameters or ()}
        case.query, case.body = with_real_ids(case.query, ids), with_real_ids(case.body, ids)
        if isinstance(case.body, dict) and type(case.body.get("version")) is int:
            del case.body["version"]
        if "by-external-id" in case.path and case.query.get("external_id"):
            case.query["external_id"] = "own"
        with undone():
            reply = case.call(app=application, headers={"Authorization": owner.api.defaults["HTTP_AUTHORIZATION"]})
        if reply.status_code < 300:
            succeeded.add(case.operation.label)
        try:
            case.validate_response(reply, checks=wanted)
        except BaseException as failure:
            found = getattr(failure, "exceptions", None) or [failure]
            failures[case.operation.label] = f"{str(found[0])[:600]} {case.query} {str(case.body)[:300]}"

    operations = [each.ok() for each in schema.get_all_operations()]
    quick = settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    for operation in operations:
        modes = GenerationMode if EXAMPLES > 2 and operation.method != "delete" else [GenerationMode.POSITIVE]
        for mode in modes:
            with suppress(Unsatisfiable, SkipTest):
                seed(8)(quick(given(operation.as_strategy(generation_mode=mode))(send)))()
    assert not failures, "\n\n".join(f"{label}: {text}" for label, text in failures.items())
    assert len(succeeded) > len(operations) / 2


def test_every_route_that_reads_answers_as_described(openapi, owner, ids):
    problems = {}
    for path, operations in openapi["paths"].items():
        if "get" in operations and not path.endswith(("/report/", "/logo/")):
            scope = "project" if "/components/" in path else "worksheet"
            query = {scope: ids[f"{scope}s"], "external_id": "own"} if "by-external-id" in path else {}
            query |= {"from": 1} if path.endswith("/compare/") else {}
            reply = owner.api.get(address(path, ids), query)
            assert reply.status_code == 200, (path, reply.content)
            content = operations["get"]["responses"]["200"]["content"]
            described = {kind.split(";")[0]: each for kind, each in content.items()}[
                reply["Content-Type"].split(";")[0]
            ]
            if "$ref" in described["schema"]:
                problems[path] = errors_of(openapi, described["schema"], json.loads(reply.getvalue()))
    assert {path: found for path, found in problems.items() if found} == {}


def test_the_examples_are_accepted(openapi, owner, ids):
    for route, example in REQUESTS.items():
        operation = openapi["paths"][f"/api/v1/{route}"]["post"]
        assert errors_of(openapi, json_schema(operation["requestBody"]), example) == []
        scope = "project" if route.startswith("components") else "worksheet"
        query = f"?{scope}={ids[scope + 's']}" if "upsert" in route else ""
        reply = owner.request("POST", route + query, with_real_ids(example, ids))
        assert reply.status_code < 300, (route, reply.content)
        assert errors_of(openapi, json_schema(operation["responses"][str(reply.status_code)]), reply.json()) == []
    row = with_real_ids(REQUESTS["failure-modes/"], ids)
    assert owner.request("POST", "failure-modes/", [row, row | {"severity": 11}]).json() == ERROR


@pytest.mark.parametrize("source", [*KIND_NAMES, "substation", "network-indeterminate", "expert-panel"])
def test_each_kind_of_study_and_its_result_are_described(openapi, owner, plant, work, source):
    document = study_documents().get(source) or reference(source)
    if source == "cbm":
        sensitivity = document["sensitivity"] | {"trials": 20}
        document = document | {"trials": 20, "inspection_intervals": [2000, 3500], "sensitivity": sensitivity}
    values = {"project": plant.project, "name": "Study", "document": document}
    study = owner.post("studies/", values)
    job_id = owner.request("POST", f"studies/{study['id']}/run/").json()["id"]
    work()
    job = owner.get(f"jobs/{job_id}/")
    assert job["status"] == "succeeded"
    for name, value, part in (
        ("StudyValues", values, "document"),
        ("Study", study, "document"),
        ("JobDetail", job, "result"),
    ):
        schema = {"$ref": f"#/components/schemas/{name}"}
        assert errors_of(openapi, schema, value) == []
        assert errors_of(openapi, schema, value | {part: {"kind": document["kind"], "misspelt": 1}})


HOSTILE = {
    "NUL": r'"a\u0000"',
    "lone surrogate": r'"\ud800"',
    "huge float": "1e999",
    "huge integer": "9" * 400,
    "endless integer": "9" * 5000,
    "NaN": "NaN",
    "nested": "[" * 200 + "]" * 200,
    "endlessly nested": "[" * 100_000 + "]" * 100_000,
}


def test_hostile_values_get_400_in_the_one_shape(openapi, owner, ids):
    def refused(reply):
        return reply.status_code == 400 and reply.json().keys() == {"detail", "errors"}

    wrong = []
    for path, operations in openapi["paths"].items():
        for method, operation in operations.items():
            if not refused(owner.api.generic(method, f"{address(path, ids)}?search=%00")):
                wrong.append((method, path, "NUL in the address"))
            if "application/json" in operation.get("requestBody", {}).get("content", {}) and "external" not in path:
                scope = "project" if "/components/" in path else "worksheet"
                query = f"?{scope}={ids[scope + 's']}" if "upsert" in path else ""
                for name, text in HOSTILE.items():
                    reply = owner.api.generic(
                        method, address(path, ids) + query, f'{{"name": {text}}}', "application/json"
                    )
                    if not refused(reply):
                        wrong.append((method, path, name))
    for name, text in HOSTILE.items():  # A draft is the one thing stored with no form to check it.
        body = f'{{"draft": true, "document": {{"kind": "cbm", "states": {text}}}}}'
        if not refused(owner.api.patch(f"/api/v1/studies/{ids['studies']}/", body, "application/json")):
            wrong.append(("draft", name))
    assert wrong == []


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "nowhere/", {}, 404),
        ("GET", "projects", {}, 404),
        ("GET", "projects/?page=9", {}, 404),
        ("GET", f"projects/{'9' * 30}/changes/", {}, 404),
        ("GET", f"change-sets/{'9' * 30}/changes/", {}, 404),
        ("DELETE", "projects/", {}, 405),
        ("PUT", "schema/", {}, 405),
        ("POST", "projects/", {}, 415),
        ("GET", "projects/", {"Authorization": "Bearer wrong"}, 401),
        ("GET", "projects/", {"Host": "elsewhere.invalid"}, 400),
    ],
)
def test_every_refusal_has_the_one_shape(openapi, owner, method, path, headers, status):
    reply = owner.api.generic(method, f"/api/v1/{path}", "text", "text/plain", headers=headers)
    assert reply.status_code == status
    assert errors_of(openapi, {"$ref": "#/components/schemas/Error"}, reply.json()) == []
