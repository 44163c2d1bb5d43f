"""What a reader of a ranking should know before trusting it."""

import numpy as np

from analysis.ranking.cloud import CONSISTENCY_LIMIT
from analysis.ranking.neutrosophic import DEFAULT, monotonicity
from analysis.ranking.ranking import HIGH_SEVERITY, Ranking
from analysis.ranking.ranks import Flags


def ranking_warnings(ranking: Ranking) -> list[str]:
    settings = ranking.settings
    found = []
    if not ranking.rated.all():
        found.append(f"{_rows(~ranking.rated)} unrated: a row gets a rank and a strategy once it has every rating.")
    missing = np.isnan(ranking.ratings)
    if settings.uses_detection and missing[:, 2].all() and not missing[:, :2].any(axis=1).all():
        found.append(
            "No row has a detection rating. To rank on severity and occurrence alone, "
            "switch detection off in the settings (uses_detection)."
        )
    if ranking.high_severity.any():
        found.append(
            f"{_rows(ranking.high_severity)} of high severity ({HIGH_SEVERITY} or more on the ten-point scale) "
            "and should be reviewed whatever the scores."
        )
    if (ratio := ranking.weights.consistency_ratio) > CONSISTENCY_LIMIT:
        found.append(
            f"The pairwise judgements contradict each other: their consistency ratio is {ratio:.3f}, "
            f"above {CONSISTENCY_LIMIT}. Review them before relying on the cloud-weight ranking."
        )
    if ranking.cloud_inversions.any():
        found.append(
            f"{_rows(ranking.cloud_inversions)} ranked below a row rated no worse on any factor, "
            f"because the cloud-weight emphasis is {settings.cloud.emphasis:g}."
        )
    if settings.neutrosophic != DEFAULT and (check := monotonicity(settings)).reversals:
        found.append(f"The neutrosophic RPN's settings are not monotone. {check} At worst, {check.reversals[0]}.")
    highest = settings.scale.maximum ** len(settings.factors)
    if (threshold := ranking.methods["traditional"].thresholds[-1]) > highest:
        found.append(f"No row can reach the traditional threshold {threshold:g}: the highest RPN here is {highest}.")
    return found


def _rows(flags: Flags) -> str:
    count = np.count_nonzero(flags)
    return "1 row is" if count == 1 else f"{count:,} rows are"
