"""The fault tree study."""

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


KIND = StudyKind[FaultTreeDocument](
    title="Fault tree",
    summary="How likely a system is to fail, through which events, and how far rough data could move the answer.",
    document=FaultTreeDocument,
    result=FaultTreeResult,
    blocks=blocks,
    sheet=sheet,
    starter=_starter,
    editor="js/studies/fault_tree/editor.js",
    stylesheet="css/fault-tree.css",
    preview=preview,
    links=Links(target="failure_mode", part_noun="event", parts=lambda tree: list(tree.events), findings=findings),
    file_formats={"xml": FileFormat(title="Open-PSA XML", read=read_open_psa, write=write_open_psa)},
)
