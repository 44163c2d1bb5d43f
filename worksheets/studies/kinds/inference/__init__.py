"""The inference study: a fuzzy or neutrosophic rule system, and the measurements put through it."""

from typing import Any

from analysis.inference.document import InferenceDocument, InferenceResult
from worksheets.studies.kinds.inference.previews import preview
from worksheets.studies.kinds.inference.report import blocks, finding, sheet
from worksheets.studies.kinds.kind import Links, StudyKind


def _starter() -> dict[str, Any]:
    """Structure only: a number given here could pass for the user's."""
    variable = {"range": [None, None], "terms": {name: [None] * 4 for name in ("low", "medium", "high")}}
    return {"kind": "inference", "inputs": {"input 1": variable}, "output": {"name": "risk", **variable}, "rules": []}


KIND = StudyKind(
    title="Inference system",
    summary="Rules in words, fuzzy or neutrosophic, that turn measurements into a risk or any other figure.",
    manual="inference.md",
    document=InferenceDocument,
    result=InferenceResult,
    blocks=blocks,
    sheet=sheet,
    starter=_starter,
    editor="js/studies/inference/editor.js",
    stylesheet="css/inference.css",
    preview=preview,
    links=Links(
        target="failure_mode",
        part_noun="",
        parts=lambda document: [""],
        findings=lambda document, result: {"": finding(document, result)},
    ),
)
