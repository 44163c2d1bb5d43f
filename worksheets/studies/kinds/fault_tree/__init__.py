"""The fault tree study."""

from collections import defaultdict
from typing import Any

from analysis.fault_tree.document import FaultTreeDocument
from analysis.fault_tree.open_psa import read_open_psa
from analysis.fault_tree.open_psa_writer import write_open_psa
from analysis.fault_tree.result import FaultTreeResult
from worksheets.studies.kinds.fault_tree.previews import preview
from worksheets.studies.kinds.fault_tree.report import blocks
from worksheets.studies.kinds.fault_tree.sheet import sheet
from worksheets.studies.kinds.fault_tree.words import findings
from worksheets.studies.kinds.kind import FileFormat, Links, StudyKind


def _starter() -> dict[str, Any]:
    return {
        "kind": "fault_tree",
        "top": "Top event",
        "gates": {"Top event": {"type": "or", "inputs": []}},
        "events": {},
    }


def _traits(draft: dict[str, Any]) -> dict[str, Any]:
    """Each event's data, and the gates that use it."""
    gates: dict[str, Any] = draft["gates"] if isinstance(draft.get("gates"), dict) else {}
    events: dict[str, Any] = draft["events"] if isinstance(draft.get("events"), dict) else {}
    users = defaultdict(list)
    for name, gate in sorted(gates.items()):
        if isinstance(gate, dict) and isinstance(gate.get("inputs"), list):
            for given in gate["inputs"]:
                users[str(given).strip()].append(name)
    return {name.strip(): [event, users[name.strip()]] for name, event in events.items()}


KIND = StudyKind[FaultTreeDocument](
    title="Fault tree",
    summary="How likely a system is to fail, through which events, and how far rough data could move the answer.",
    manual="fault-trees.md",
    document=FaultTreeDocument,
    result=FaultTreeResult,
    blocks=blocks,
    sheet=sheet,
    starter=_starter,
    editor="js/studies/fault_tree/editor.js",
    stylesheet="css/fault-tree.css",
    preview=preview,
    links=Links(
        target="failure_mode",
        part_noun="event",
        parts=lambda tree: list(tree.events),
        findings=findings,
        traits=_traits,
    ),
    file_formats={"xml": FileFormat(title="Open-PSA XML", read=read_open_psa, write=write_open_psa)},
)
