"""Where a network's nodes stand and how its edges run between them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from statistics import fmean

import numpy as np

from analysis.network.graph import Neighbours, distances, neighbours
from worksheets.charts.diagram import RADIUS

Point = tuple[float, float]
Ends = tuple[int, int]
COLUMN, ROW = 170, 120
BOW, CLEARANCE, PIECES, SWEEPS = 34, RADIUS + 10, 12, 3


def places(nodes: int, ends: Sequence[Ends], source: int, sink: int, given: Mapping[int, Point]) -> list[Point]:
    """Columns by distance from the source. Once some nodes have been placed, the rest go beside their neighbours."""
    around = neighbours(arc for pair in ends for arc in (pair, pair[::-1]))
    if given:
        return _beside(nodes, around, dict(given))
    depth = distances(defaultdict(list, {**around, sink: []}), source)
    for node in [*distances(around, sink), *range(nodes)]:
        depth.setdefault(node, 1 + min((depth[other] for other in around[node] if other in depth), default=0))
    if sink != source:
        depth[sink] = 1 + max(level for node, level in depth.items() if node != sink)
    columns: dict[int, list[int]] = defaultdict(list)
    for node in sorted(depth, key=depth.__getitem__):
        columns[depth[node]].append(node)
    height = _heights(list(columns.values()), around)
    return [(COLUMN * depth[node], ROW * height[node]) for node in range(nodes)]


def _heights(columns: list[list[int]], around: Neighbours) -> dict[int, float]:
    """Each column is sorted by where its neighbours in the last one stand, which undoes most crossings."""
    height: dict[int, float] = {}
    for sweep in range(SWEEPS):
        last: set[int] = set()
        for column in columns[:: (-1) ** sweep]:
            pull = {node: [height[other] for other in around[node] if other in last] for node in column}
            column.sort(key=lambda node: fmean(pull[node] or [height.get(node, 0)]))
            height |= {node: at - (len(column) - 1) / 2 for at, node in enumerate(column)}
            last = set(column)
    return height


def _beside(nodes: int, around: Neighbours, placed: dict[int, Point]) -> list[Point]:
    def cell(x: float, y: float) -> tuple[int, int]:
        return round(x / ROW), round(y / ROW)

    taken = {cell(*point) for point in placed.values()}
    lowest: dict[tuple[int, int], int] = {}
    for node in (node for node in range(nodes) if node not in placed):
        near = [placed[other] for other in around[node] if other in placed] or [next(iter(placed.values()))]
        column, row = wish = cell(fmean(x for x, _ in near) + COLUMN * (len(near) == 1), fmean(y for _, y in near))
        row = lowest[wish] = next(at for at in count(lowest.get(wish, row)) if (column, at) not in taken)
        taken.add((column, row))
        placed[node] = (ROW * column, ROW * row)
    return [placed[node] for node in range(nodes)]


def routes(points: Sequence[Point], ends: Sequence[Ends]) -> Iterator[list[Point]]:
    """From rim to rim. Parallel edges fan out, and an edge bows round any node in its way."""
    spots = np.array([complex(*point) for point in points])
    sharing: dict[Ends, list[int]] = defaultdict(list)
    for at, pair in enumerate(ends):
        sharing[min(pair), max(pair)].append(at)
    bows: dict[int, float] = {}
    for (first, second), edges in sharing.items():
        shift = _detour(spots, first, second) * (len(edges) + 1) / 2
        bows |= {at: BOW * (rank - (len(edges) - 1) / 2) + shift for rank, at in enumerate(edges)}
    for at, (start, end) in enumerate(ends):
        line = _curve(complex(spots[start]), complex(spots[end]), bows[at] if start <= end else -bows[at])
        yield [(round(point.real, 1), round(point.imag, 1)) for point in line]


def _detour(spots: np.ndarray, first: int, second: int) -> float:
    """How far to the side the middle of an edge must lie to pass the other nodes."""
    if not (length := abs(spots[second] - spots[first])):
        return 0
    seen = (spots - spots[first]) / (spots[second] - spots[first])
    seen = seen[(seen.real > 0.01) & (seen.real < 0.99)]
    for bow in (0, -1.6 * BOW, 1.6 * BOW, -3 * BOW, 3 * BOW):
        if (abs(length * seen.imag - 4 * bow * seen.real * (1 - seen.real)) > CLEARANCE).all():
            return bow
    return 0


def _curve(start: complex, end: complex, bow: float) -> list[complex]:
    if start == end:
        turns = (math.tau * (0.38 + 0.74 * step / PIECES) for step in range(PIECES + 1))
        return [start - 1.5j * RADIUS + RADIUS * complex(math.cos(turn), math.sin(turn)) for turn in turns]
    control = (start + end) / 2 + 2j * bow * (end - start) / abs(end - start)
    start, end = (tip + (RADIUS + 2) * (control - tip) / abs(control - tip) for tip in (start, end))
    shares = [step / PIECES for step in range(PIECES + 1)] if bow else [0, 1]
    return [(1 - share) ** 2 * start + 2 * share * (1 - share) * control + share**2 * end for share in shares]
