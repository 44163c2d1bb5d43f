"""The vague sweep: α levels × spreads × mission times, in chunks of one spread and some levels."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, cast

import numpy as np
from typing_extensions import TypedDict

from analysis.documents import invalid
from analysis.fault_tree.lambda_tau import CutSets, Floats, index_value
from analysis.fault_tree.membership import CURVE_LEVELS, alpha_levels, centroid
from analysis.fault_tree.model import Vague
from analysis.fault_tree.result import INDICES, AlphaCut, Bounds, Indices, TightBounds, VagueResult
from analysis.fault_tree.tight import MAX_ENUMERATED_EVENTS, tight_bounds
from analysis.study import MAX_CHUNKS, Checkpoint

# In members of cut sets looked at: about a second's work, and what each search costs whatever its size.
CHUNK_WORK, SEARCH_WORK = 20_000_000, 30_000


class SweepInput(TypedDict):
    """Only the events in `sets`. `point` holds their rates and repair times, and `spreads` their own, or null."""

    sets: list[list[int]]
    point: list[list[float]]
    spreads: list[float | None]


def crisp_indices(rate: float, repair_time: float, time: float) -> Indices[float]:
    return cast(Indices[float], {index: float(index_value(index, rate, repair_time, time)) for index in INDICES})


class Sweep:
    """A cut depends only on α / height, its level, so the three heights share their work."""

    def __init__(self, vague: Vague, mission_time: float, given: SweepInput) -> None:
        self.vague, self.given = vague, given
        self.sets, self.point = CutSets(given["sets"]), np.array(given["point"])
        self.times = [mission_time, *vague.mission_times]
        heights = {"truth": vague.truth_height, "non_falsity": vague.non_falsity_height, "fuzzy": 1.0}
        self.tables = {
            name: {alpha: round(alpha / height, 12) for alpha in alpha_levels(height, vague.alpha_step)}
            for name, height in heights.items()
        } | {"curve": {level: level for level in CURVE_LEVELS}}
        self.levels = sorted({level for table in self.tables.values() for level in table.values()})
        work = (SEARCH_WORK + 2 * len(self.sets.members)) * (2 * (2 + len(self.times)) if vague.tight else 1)
        least = math.ceil(len(self.levels) / (MAX_CHUNKS // len(vague.spreads)))
        self.levels_per_chunk = max(least, CHUNK_WORK // work)
        self.chunks_per_spread = math.ceil(len(self.levels) / self.levels_per_chunk)
        self.chunks = self.chunks_per_spread * len(vague.spreads)

    def run_chunk(self, index: int, checkpoint: Checkpoint) -> Any:
        """Bounds by [level, paper or tight, time, index, end]."""
        which, part = divmod(index, self.chunks_per_spread)
        spreads = np.array([self.vague.spreads[which] if own is None else own for own in self.given["spreads"]])
        found = []
        for level in self.levels[part * self.levels_per_chunk :][: self.levels_per_chunk]:
            checkpoint()
            low, high = (self.point * (1 + side * spreads * (1 - level)) for side in (-1, 1))
            with np.errstate(all="ignore"):
                bounds = [paper := self.sets.interval_bounds(low, high, self.times)]
                if not np.isfinite(paper).all():
                    raise invalid("The bounds overflow at this spread. Reduce it.", "vague", "spreads", which)
                if self.vague.tight:  # Clipped only against rounding.
                    tight = tight_bounds(self.sets, low, high, self.times, checkpoint)
                    bounds.append(tight.clip(paper[..., :1], paper[..., 1:]))
            found.append(bounds)
        return np.array(found).tolist()

    def results(self, parts: Iterable[Any], checkpoint: Checkpoint) -> Iterator[list[VagueResult]]:
        """For each spread, its result at each time."""
        parts, crisp = iter(parts), self.sets.crisp(self.point)
        enumerated = self.point.shape[1] <= MAX_ENUMERATED_EVENTS
        for spread in self.vague.spreads:
            found = np.concatenate(list(islice(parts, self.chunks_per_spread)))
            # What a search finds in a narrow box is also in every wider one.
            found[::-1, ..., 0] = np.minimum.accumulate(found[::-1, ..., 0])
            found[::-1, ..., 1] = np.maximum.accumulate(found[::-1, ..., 1])
            results = []
            for column, time in enumerate(self.times):
                checkpoint()
                paper, *others = (self._bounds(own) for own in found[:, :, column].swapaxes(0, 1))
                tight = TightBounds(**others[0], method="corners" if enumerated else "search") if others else None
                indices = crisp_indices(*crisp, time)
                results.append(VagueResult(spread=spread, mission_time=time, crisp=indices, **paper, tight=tight))
            yield results

    def _bounds(self, by_level: Floats) -> Bounds:
        rows: dict[float, Sequence[list[float]]] = dict(zip(self.levels, by_level.tolist(), strict=True))
        tables = {
            name: [
                cast(AlphaCut, {"alpha": alpha} | dict(zip(INDICES, rows[level], strict=True)))
                for alpha, level in table.items()
            ]
            for name, table in self.tables.items()
        }
        return cast(Bounds, tables | {"centroids": {index: centroid(tables["curve"], index) for index in INDICES}})
