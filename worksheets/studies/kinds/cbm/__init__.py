"""The condition-based maintenance study."""

from typing import Any

from analysis.maintenance.document import MaintenanceDocument
from analysis.maintenance.result import MaintenanceResult
from analysis.study import Result
from worksheets.studies.kinds.cbm.comparison import comparison
from worksheets.studies.kinds.cbm.model_text import variants
from worksheets.studies.kinds.cbm.previews import preview
from worksheets.studies.kinds.cbm.report import blocks
from worksheets.studies.kinds.cbm.tables import sheet
from worksheets.studies.kinds.cbm.words import finding
from worksheets.studies.kinds.kind import Links, StudyKind


def _starter() -> dict[str, Any]:
    """Structure only: a number given here could pass for the expert's."""
    return {
        "kind": "cbm",
        "time_unit": "h",
        "states": [{"name": "as new"}, {"name": "worn"}],
        "transition_time": {
            "range": [None, None],
            "terms": {name: [None] * 4 for name in ("short", "medium", "long")},
        },
        "actions": {"inspection": {}, "failure": {}},
    }


def _row_finding(document: MaintenanceDocument, result: Result) -> str:
    """On a row, the answer to a what-if must not pass for that of the expert's model."""
    varied = "; ".join(sentence[0].lower() + sentence[1:-1] for sentence in variants(document))
    return f"{finding(result)} (what if: {varied})" if varied else finding(result)


KIND = StudyKind(
    title="Maintenance study",
    summary="How often to inspect a component that wears, from an expert's words instead of failure data.",
    manual="maintenance.md",
    document=MaintenanceDocument,
    result=MaintenanceResult,
    blocks=blocks,
    sheet=sheet,
    starter=_starter,
    editor="js/studies/cbm/editor.js",
    preview=preview,
    comparison=comparison,
    links=Links(
        target="failure_mode",
        part_noun="",
        parts=lambda document: [""],
        findings=lambda document, result: {"": _row_finding(document, result)},
    ),
)
