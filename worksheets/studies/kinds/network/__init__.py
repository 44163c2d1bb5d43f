"""The network reliability study."""

from typing import Any

from analysis.network.document import NetworkDocument
from analysis.network.result import NetworkResult
from worksheets.studies.kinds.kind import Links, StudyKind
from worksheets.studies.kinds.network.previews import preview
from worksheets.studies.kinds.network.report import blocks
from worksheets.studies.kinds.network.sheet import sheet
from worksheets.studies.kinds.network.words import findings


def _starter() -> dict[str, Any]:
    nodes = [{"name": "in", "x": 0, "y": 0}, {"name": "out", "x": 600, "y": 0}]
    return {"kind": "network", "source": "in", "sink": "out", "nodes": nodes, "edges": []}


def _traits(draft: dict[str, Any]) -> dict[str, Any]:
    parts = (part for key in ("nodes", "edges") if isinstance(draft.get(key), list) for part in draft[key])
    return {str(part.get("name", "")).strip(): part | {"name": None} for part in parts if isinstance(part, dict)}


KIND = StudyKind[NetworkDocument](
    title="Network",
    summary="The chance that supply gets from a source to a sink, where the state of some links is not known.",
    manual="networks.md",
    document=NetworkDocument,
    result=NetworkResult,
    blocks=blocks,
    sheet=sheet,
    starter=_starter,
    editor="js/studies/network/editor.js",
    stylesheet="css/network.css",
    preview=preview,
    links=Links(
        target="component",
        part_noun="edge",
        parts=lambda document: [part.name for part in document.parts],
        findings=findings,
        traits=_traits,
    ),
)
