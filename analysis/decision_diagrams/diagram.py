"""Decision diagrams as NumPy arrays, so that a whole layer of nodes is evaluated at once."""

import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]


class Diagram(NamedTuple):
    """Node 0 is false, or no set, and node 1 is true, or the empty set.

    `layers` holds each variable's nodes, deepest first, and a module's layers before its own as a variable.
    `roots` holds the node of each module, and of any other gate that was asked for.
    """

    high: Integers
    low: Integers
    layers: dict[int, slice]
    roots: dict[int, int]


def exported(manager: Any, functions: Mapping[int, Any], variables: Sequence[int]) -> Diagram:
    """Reads functions out of oxidd by its text format, many times faster than a walk over their nodes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "diagram.dddmp")
        manager.export_dddmp(path, list(functions.values()), ascii=True)
        head, body = path.read_bytes().removesuffix(b".end\n").split(b".nodes\n")
    header = {key: values for key, *values in map(bytes.split, head.splitlines())}
    # The one or two terminals come first, with letters for names.
    lines = body.split(b"\n", 2)
    terminals = [line.split()[1] in (b"T", b"B") for line in lines[:2] if line.endswith(b" 0 0")]
    rows = np.fromstring(b"\n".join(lines[len(terminals) :]), dtype=np.intp, sep=" ").reshape(-1, 4)
    if len(rows) + len(terminals) != int(header[b".nnodes"][0]) or (np.diff(rows[:, 1]) > 0).any():
        raise ValueError("The decision diagram was not written whole and in layers.")
    renumbered = np.concatenate(([0], terminals, np.arange(2, 2 + len(rows)))).astype(np.intp)
    ends = (2 + np.cumsum(np.bincount(rows[:, 1])[::-1])).tolist()
    support = [variables[int(number)] for number in header.get(b".ids", [])[::-1]]
    return Diagram(
        high=np.concatenate(([0, 1], renumbered[rows[:, 2]])),
        low=np.concatenate(([0, 1], renumbered[rows[:, 3]])),
        layers={variable: slice(start, end) for variable, start, end in zip(support, [2, *ends], ends, strict=False)},
        roots={node: int(renumbered[int(root)]) for node, root in zip(functions, header[b".rootids"], strict=True)},
    )


def joined(pieces: Iterable[Diagram], deepest_first: Iterable[int]) -> Diagram:
    """One diagram from several that share no variable."""
    highs, lows = [np.arange(2)], [np.arange(2)]
    layers: dict[int, slice] = {}
    roots: dict[int, int] = {}
    shift = 0
    for piece in pieces:
        for edges, own in ((highs, piece.high[2:]), (lows, piece.low[2:])):
            edges.append(own + shift * (own > 1))
        layers |= {variable: slice(at.start + shift, at.stop + shift) for variable, at in piece.layers.items()}
        roots |= {node: root + shift * (root > 1) for node, root in piece.roots.items()}
        shift += len(piece.high) - 2
    ordered = {variable: layers[variable] for variable in deepest_first if variable in layers}
    return Diagram(np.concatenate(highs), np.concatenate(lows), ordered, roots)


class Chances:
    """The chance that each node is true and, apart, false: only sums of products, so nothing cancels."""

    def __init__(self, diagram: Diagram, failed: Sequence[float], working: Sequence[float]) -> None:
        self.diagram, self._events = diagram, list(zip(failed, working, strict=True))
        # One complex array holds both, true as the real part, which halves the work on each layer.
        self._nodes = nodes = np.empty(len(diagram.high), dtype=complex)
        nodes[:2] = 1j, 1
        for variable, at in diagram.layers.items():
            true, false = self.of(variable)
            nodes[at] = true * nodes[diagram.high[at]] + false * nodes[diagram.low[at]]

    def of(self, node: int) -> tuple[float, float]:
        """For an event or a gate among the roots."""
        if node not in self.diagram.roots:
            return self._events[node]
        both = complex(self._nodes[self.diagram.roots[node]])
        return min(both.real, 1.0), min(both.imag, 1.0)

    def birnbaum(self, top: int) -> list[float]:
        """The derivative of the top's probability by each event's, in one pass from the top down."""
        high, low, layers, roots = self.diagram
        slopes = [0.0] * len(self._events)
        reach = np.zeros(len(high))
        reach[roots[top]] = 1
        for variable, at in reversed(layers.items()):
            above, beneath, here = self._nodes[high[at]], self._nodes[low[at]], reach[at].copy()
            # The smaller pair of chances loses fewer digits in the difference.
            gap = np.where(beneath.real < 0.5, above.real - beneath.real, beneath.imag - above.imag)
            true, false = self.of(variable)
            np.add.at(reach, high[at], true * here)
            np.add.at(reach, low[at], false * here)
            if variable in roots:
                reach[roots[variable]] += (here * gap).sum()
            else:
                slopes[variable] = float((here * gap).sum())
        return slopes
