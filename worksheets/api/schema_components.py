"""The document's components, made in one pass.

drf-spectacular would describe each pydantic class alone and file its parts by name, so that a fault tree's `Event`
could silently stand in for another's. It would also describe requests as if they were replies.
"""

import json
import re
from functools import cache
from typing import Any

from pydantic import BaseModel, TypeAdapter
from pydantic.json_schema import JsonSchemaMode

from worksheets.api.errors import Error
from worksheets.api.schema_examples import add_examples
from worksheets.importing.orders import Findings
from worksheets.studies.kinds import KIND_NAMES, kind_named

_PREFIX = "#/components/schemas/"
_Wanted = tuple[Any, JsonSchemaMode]
_PLACEHOLDERS: dict[str, _Wanted] = {}


class ReportFile(BaseModel):
    download: str
    bytes: int


def placeholder(form: type[BaseModel], mode: JsonSchemaMode) -> str:
    name = f"pending-{id(form)}-{mode}"
    _PLACEHOLDERS[name] = (form, mode)
    return name


def complete(result: dict[str, Any], **_: object) -> dict[str, Any]:
    """The hook that drf-spectacular calls with the otherwise finished document."""
    text = json.dumps(result, default=str)
    pending = re.compile(rf"{_PREFIX}(pending-\d+-\w+)")
    references, schemas = json.loads(_components(tuple(dict.fromkeys(pending.findall(text)))))
    document: dict[str, Any] = json.loads(pending.sub(lambda found: references[found[1]], text))
    document["components"]["schemas"] = dict(sorted((document["components"].get("schemas", {}) | schemas).items()))
    failure = {"description": "The server failed.", "content": {"application/json": {"schema": reference_to("Error")}}}
    for path in document["paths"].values():
        for operation in path.values():
            operation["responses"].setdefault("5XX", failure)
            if "requestBody" in operation:
                operation["requestBody"]["required"] = True
    add_examples(document)
    return document


@cache
def _components(names: tuple[str, ...]) -> str:
    """As JSON, so that no caller can change what is cached: the reference for each name, and the components."""
    wanted = {name: _PLACEHOLDERS[name] for name in names}
    wanted |= {form.__name__: (form, "serialization") for form in (Error, Findings, ReportFile)}
    for name in KIND_NAMES:
        wanted[f"{name} document"] = (kind_named(name).document, "validation")
        wanted[f"{name} result"] = (kind_named(name).result, "serialization")
    inputs = [(name, mode, TypeAdapter(form)) for name, (form, mode) in wanted.items()]
    found, definitions = TypeAdapter.json_schemas(inputs, ref_template=_PREFIX + "{model}")
    references = {name: schema["$ref"] for (name, _), schema in found.items()}
    schemas = definitions["$defs"]
    _describe_studies(schemas, references)
    return json.dumps([references, schemas])


def _describe_studies(schemas: dict[str, Any], references: dict[str, str]) -> None:
    """A study's form takes any object, since its service picks the kind. Here each kind is spelt out."""
    schemas["StudyDocument"] = {
        "oneOf": [{"allOf": [{"$ref": references[f"{name} document"]}], "required": ["kind"]} for name in KIND_NAMES]
    }
    schemas["StudyResult"] = {"oneOf": [{"$ref": references[f"{name} result"]} for name in KIND_NAMES]}
    schemas["StudyDraft"] = {
        "description": "A document that need not be complete. It is stored only with `draft`.",
        "type": "object",
        "properties": {"kind": {"enum": [*KIND_NAMES]}},
        "required": ["kind"],
    }
    for name in ("Study", "StudyValues", "StudyReplacement", "StudyChanges"):
        for schema in (schemas[key] for key in (name, f"{name}-Input", f"{name}-Output") if key in schemas):
            schema["properties"]["document"] = {"anyOf": [reference_to("StudyDocument"), reference_to("StudyDraft")]}
            # A change that leaves `draft` out keeps the stored one.
            schema["if"] = {"properties": {"draft": {"const": False}}, "required": ["draft"] * (name == "StudyChanges")}
            schema["then"] = {"properties": {"document": reference_to("StudyDocument")}}
    results = {
        "study": reference_to("StudyResult"),
        "import": {"$ref": references["Findings"]},
        "report": reference_to("ReportFile"),
    }
    schemas["JobDetail"]["allOf"] = [
        {
            "if": {"properties": {"work": {"const": work}}},
            "then": {
                "properties": {"result": {"anyOf": [result, {"type": "null"}]}}
                | ({"input": reference_to("StudyDocument")} if work == "study" else {})
            },
        }
        for work, result in results.items()
    ]


def reference_to(name: str) -> dict[str, str]:
    return {"$ref": _PREFIX + name}
