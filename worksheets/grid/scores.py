"""Every row's scores in few bytes: rows that score alike share one entry."""

from typing import Any

import numpy as np

from analysis.ranking.ranking import Ranking
from analysis.ranking.settings import METHODS
from worksheets.charts.ranking import score_text


def score_table(ranking: Ranking) -> dict[str, Any]:
    """`scores` has the distinct entries, and `score_of_row` each row's index into it."""
    found = [ranking.methods[method] for method in METHODS]
    table = np.column_stack([ranking.ratings, *(method.scores for method in found)])
    row_bytes = np.ascontiguousarray(table).view(f"V{table.itemsize * table.shape[1]}").ravel()
    _, firsts, entry_of_row = np.unique(row_bytes, return_index=True, return_inverse=True)

    def per_method(part: str) -> list[list[Any]]:
        return list(np.column_stack([getattr(method, part)[firsts] for method in found]).tolist())

    columns = zip(
        np.where(np.isnan(ranking.ratings), None, ranking.ratings.round(2))[firsts].tolist(),  # type: ignore[call-overload]
        ranking.high_severity[firsts].tolist(),
        ranking.action_priorities[firsts].tolist(),
        per_method("scores"),
        per_method("ranks"),
        per_method("strategies"),
        strict=True,
    )
    entries = [
        [ratings, severe, priority, list(map(score_text, METHODS, scores)), ranks, strategies]
        if ranks[0]
        else [ratings, severe]
        for ratings, severe, priority, scores, ranks, strategies in columns
    ]
    return {"scores": entries, "score_of_row": entry_of_row.tolist()}
