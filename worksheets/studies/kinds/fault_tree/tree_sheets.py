"""A fault tree drawn for print, on as many sheets as it needs, joined by transfer triangles."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from analysis.fault_tree.model import FaultTree
from worksheets.charts.diagram import BOX_GAP, BOX_HEIGHT, BOX_WIDTH, RADIUS, Diagram, Edge, Node, Shape
from worksheets.studies.kinds.fault_tree.words import figure

MAX_SHEETS = 30
_COLUMNS, _LEVELS = 9, 5
_ACROSS, _DOWN = BOX_WIDTH + 10, 124


class _Part(NamedTuple):
    """An event, or a gate from its input `first` on: one too wide for a sheet goes on in another."""

    name: str
    first: int = 0


@dataclass
class _Branch:
    part: _Part
    level: int = 0
    inputs: list["_Branch"] = field(default_factory=list)


def tree_sheets(tree: FaultTree, probabilities: Mapping[str, float]) -> list[Diagram]:
    roots: list[_Branch] = []
    sheet_of: dict[_Part, int] = {}
    waiting = deque([_Part(tree.top)])
    while waiting and len(roots) < MAX_SHEETS:
        if (part := waiting.popleft()) not in sheet_of:
            roots.append(_Branch(part))
            waiting += _fill(tree, roots[-1], len(roots), sheet_of)
    caption = "Each box gives its probability at the mission time. A triangle gives the sheet on which a gate is drawn."
    if any(part not in sheet_of for part in waiting):
        caption += f" Only {MAX_SHEETS} sheets are printed: the results page has the gates marked with dots."
    return [
        _drawn(tree, root, sheet_of, probabilities, f"The tree, sheet {number} of {len(roots)}", caption)
        for number, root in enumerate(roots, 1)
    ]


def _inputs(tree: FaultTree, part: _Part) -> list[_Part]:
    names = tree.gates[part.name].inputs[part.first :]
    if len(names) <= _COLUMNS:
        return [*map(_Part, names)]
    return [*map(_Part, names[: _COLUMNS - 1]), _Part(part.name, part.first + _COLUMNS - 1)]


def _fill(tree: FaultTree, root: _Branch, number: int, sheet_of: dict[_Part, int]) -> list[_Part]:
    """Unfolds level by level while the sheet has room, and returns the gates that found none."""
    columns, waiting, left = 1, deque([root]), []
    while waiting:
        branch = waiting.popleft()
        if branch.part.name not in tree.gates or branch.part in sheet_of:
            continue
        inputs = _inputs(tree, branch.part)
        if columns + len(inputs) - 1 > _COLUMNS or branch.level + 1 >= _LEVELS or (branch.part.first and branch.level):
            left.append(branch.part)
            continue
        columns += len(inputs) - 1
        sheet_of[branch.part] = number
        branch.inputs = [_Branch(part, branch.level + 1) for part in inputs]
        waiting += branch.inputs
    return left


def _symbol(tree: FaultTree, branch: _Branch, sheet_of: Mapping[_Part, int]) -> tuple[Shape, str]:
    if event := tree.events.get(branch.part.name):
        return ("circle", "") if event.constant is None else ("house", str(int(event.constant)))
    if not branch.inputs:
        return "triangle", str(sheet_of.get(branch.part, "…"))
    gate = tree.gates[branch.part.name]
    return ("or", f"{gate.min}/{len(gate.inputs)}") if gate.type == "atleast" else (gate.type, "")


def _drawn(
    tree: FaultTree,
    root: _Branch,
    sheet_of: Mapping[_Part, int],
    probabilities: Mapping[str, float],
    title: str,
    caption: str,
) -> Diagram:
    nodes: list[Node] = []
    edges: list[Edge] = []
    columns = count()

    def place(branch: _Branch) -> float:
        below = [place(each) for each in branch.inputs]
        x, y = (below[0] + below[-1]) / 2 if below else next(columns) * _ACROSS, branch.level * _DOWN
        box_top = y + _DOWN - RADIUS - BOX_GAP - BOX_HEIGHT
        bus = (y + RADIUS + box_top) / 2
        edges.extend(Edge(points=[(x, y + RADIUS), (x, bus), (each, bus), (each, box_top)]) for each in below)
        name, (shape, mark) = branch.part.name, _symbol(tree, branch, sheet_of)
        label = (tree.gates.get(name) or tree.events[name]).label
        note = "further inputs" if branch.part.first else figure(probabilities.get(name), 3)
        words = f"{name}: {label}" if label else name
        nodes.append(Node(id=str(len(nodes)), x=x, y=y, shape=shape, mark=mark, title=words, note=note, words="box"))
        return x

    place(root)
    return Diagram(title=title, caption=caption, nodes=nodes, edges=edges)
