"""The Action Priority of the AIAG-VDA handbook (2019), for ten-point scales."""

import numpy as np
from numpy.typing import NDArray

from analysis.ranking.ranks import DECIMALS
from analysis.ranking.scale import Floats

# The rating at which each band after the first begins.
_SEVERITY_BANDS = (2, 4, 7, 9)
_OCCURRENCE_BANDS = (2, 4, 6, 8)
_DETECTION_BANDS = (2, 5, 7)

# A line per severity band, a word per occurrence band and a letter per detection band, each from the lowest up.
_TABLE = """
    LLLL LLLL LLLL LLLL LLLL
    LLLL LLLL LLLL LLLL LLMM
    LLLL LLLL LLLM LMMM MMHH
    LLLL LLMM MMMH MHHH HHHH
    LLLL LLMH MHHH HHHH HHHH
"""
_PRIORITIES = np.array(list("".join(_TABLE.split()))).reshape(5, 5, 4)


def action_priority(ratings: Floats) -> NDArray[np.str_]:
    """H, M or L for each row of (S, O, D), rounded half up. An empty string where a rating is missing."""
    severity, occurrence, detection = np.floor(np.round(ratings, DECIMALS) + 0.5).T
    found = _PRIORITIES[
        np.digitize(severity, _SEVERITY_BANDS),
        np.digitize(occurrence, _OCCURRENCE_BANDS),
        np.digitize(detection, _DETECTION_BANDS),
    ]
    return np.where(np.isnan(ratings).any(axis=1), "", found)
