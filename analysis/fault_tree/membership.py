"""The shape of a vague index: its α levels, its centroid and the degrees of any value."""

import math

import numpy as np

from analysis.fault_tree.result import AlphaCut, Bounds, Degrees, Index

# An even number of steps, for Simpson's rule.
CURVE_LEVELS = [step / 32 for step in range(33)]


def alpha_levels(height: float, step: float) -> list[float]:
    """0, `step`, … and the height itself."""
    return [*(round(level * step, 12) for level in range(max(1, math.ceil(height / step - 1e-9)))), height]


def centroid(curve: list[AlphaCut], index: Index) -> float:
    """The centre of the area under the membership function: the cuts' midpoints, weighted by their widths."""
    low, high = np.array([cut[index] for cut in curve]).T
    weights = np.array([1, *[4, 2] * (len(curve) // 2 - 1), 4, 1]) * (high - low)
    return float(np.dot(weights / weights.sum(), (low + high) / 2) if weights.any() else low[-1])


def degrees(bounds: Bounds, index: Index, value: float) -> Degrees:
    """How far `value` belongs to an index. `bounds` is an entry of a result's `vague` or `sweep`, or its `tight`."""
    low, high = np.array([cut[index] for cut in bounds["curve"]]).T
    levels = [cut["alpha"] for cut in bounds["curve"]]
    if value <= low[-1]:
        fuzzy = float(np.interp(value, low, levels, left=0))
    else:
        fuzzy = float(np.interp(-value, -high, levels, left=0))
    truth, non_falsity = fuzzy * bounds["truth"][-1]["alpha"], fuzzy * bounds["non_falsity"][-1]["alpha"]
    return Degrees(truth=truth, falsity=1 - non_falsity, hesitation=non_falsity - truth, fuzzy=fuzzy)
