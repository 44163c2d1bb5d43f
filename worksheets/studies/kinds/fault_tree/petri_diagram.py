"""A fault tree's Petri net, laid out in layers with the top place at the top."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

from analysis.fault_tree.checks import inputs_first
from analysis.fault_tree.marking import marked_places
from analysis.fault_tree.model import Structure
from analysis.fault_tree.result import PetriNet
from worksheets.charts.diagram import RADIUS, Diagram, Edge, Highlight, Node
from worksheets.studies.kinds.fault_tree.words import set_text

_ACROSS, _DOWN, _TRANSITIONS_APART = 150, 130, 56
CAPTION = (
    "Circles are places and bars are transitions. A transition fires once all its inputs hold a token, and puts one in "
    "the place above. An arc marked “not” inhibits it."
)


def petri_diagram(tree: Structure, net: PetriNet, cut_sets: Sequence[Sequence[str]]) -> Diagram:
    places = _places(tree)
    nodes = [
        Node(id=f"p {name}", x=x, y=y, title=name, words="right", tag=f"p {name}") for name, (x, y) in places.items()
    ]
    edges = []
    for number, (x, y) in sorted(_transitions(net, places).items()):
        transition, tag = net["transitions"][number], f"t {number}"
        nodes.append(Node(id=tag, x=x, y=y, shape="bar", tag=tag))
        above = places[transition["output"]]
        edges.append(Edge(points=[(x, y - 3), (above[0], above[1] + RADIUS)], arrow=True, tag=tag))
        for name in (*transition["inputs"], *transition["inhibitors"]):
            label = "not" if name in transition["inhibitors"] else ""
            start = (places[name][0], places[name][1] - RADIUS)
            edges.append(Edge(points=[start, (x, y + 3)], arrow=True, label=label, tag=tag))
    highlights = [Highlight(set_text(events), _fired(tree, net, events)) for events in cut_sets]
    return Diagram(title="Petri net", caption=CAPTION, nodes=nodes, edges=edges, highlights=highlights)


def _places(tree: Structure) -> dict[str, tuple[float, float]]:
    """Each place lies below all that it feeds. Each event has a column, so that no arc runs straight through one."""
    order = inputs_first(tree.gates, [tree.top])
    level = dict.fromkeys(order, 0)
    for name in filter(tree.gates.__contains__, reversed(order)):
        for each in tree.gates[name].inputs:
            level[each] = max(level[each], level[name] + 1)
    events = [name for name in order if name not in tree.gates]
    across = {name: float(column * _ACROSS) for column, name in enumerate(events)}
    for depth in range(max(level.values()), -1, -1):
        layer = [name for name in order if level[name] == depth]
        wanted = {
            name: across[name] if name in across else fmean(map(across.__getitem__, tree.gates[name].inputs))
            for name in layer
        }
        across |= zip(wanted, _apart(list(wanted.values()), _ACROSS), strict=True)
    return {name: (across[name], level[name] * _DOWN) for name in reversed(order)}


def _transitions(net: PetriNet, places: dict[str, tuple[float, float]]) -> dict[int, tuple[float, float]]:
    layers: dict[float, dict[int, float]] = defaultdict(dict)
    for number, transition in enumerate(net["transitions"]):
        x, y = places[transition["output"]]
        below = fmean(places[name][0] for name in (*transition["inputs"], *transition["inhibitors"]))
        layers[y + _DOWN / 2][number] = (x + 3 * below) / 4
    return {
        number: (x, y)
        for y, wanted in layers.items()
        for number, x in zip(wanted, _apart(list(wanted.values()), _TRANSITIONS_APART), strict=True)
    }


def _apart(wanted: list[float], gap: float) -> list[float]:
    """The positions, each pushed right until it is `gap` from the one before."""
    placed, last = list(wanted), -float("inf")
    for index in sorted(range(len(wanted)), key=wanted.__getitem__):
        placed[index] = last = max(wanted[index], last + gap)
    return placed


def _fired(tree: Structure, net: PetriNet, events: Sequence[str]) -> list[str]:
    marked = set(marked_places(tree, events))
    fired = [f"t {number}" for number, each in enumerate(net["transitions"]) if marked.issuperset(each["inputs"])]
    return [*(f"p {name}" for name in sorted(marked)), *fired]
