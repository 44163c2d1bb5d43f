"""The factors' weights as clouds of drops."""

import numpy as np

from analysis.ranking.cloud import Weights
from analysis.ranking.uncertainty import weight_drops
from worksheets.charts.model import Axis, Chart, Points, ReferenceLine, Symbol
from worksheets.charts.palette import SERIES_COLOURS

_DROPS = 400
_SYMBOLS: tuple[Symbol, ...] = ("circle", "square", "diamond")


def weights_chart(weights: Weights, seed: int = 1) -> Chart:
    generator = np.random.default_rng(seed)
    is_exact = not any(cloud.en or cloud.he for cloud in weights.clouds.values())
    drops = weight_drops(weights, generator, 1 if is_exact else _DROPS)
    series, lines = [], []
    for index, (factor, cloud) in enumerate(weights.clouds.items()):
        series.append(
            Points(
                x=drops[:, index].round(4).tolist(),
                y=cloud.memberships(drops[:, index], generator).round(4).tolist(),
                name=f"{factor.capitalize()} {cloud.ex:.3f}",
                colour=SERIES_COLOURS[index],
                symbol=_SYMBOLS[index],
                # Equal exact weights lie on one spot, where each mark must show round the next.
                size=(24, 14, 8)[index] if is_exact else 3.5,
            )
        )
        lines.append(ReferenceLine("x", cloud.ex, colour=SERIES_COLOURS[index]))
    caption = (
        "The judgements are exact, so each factor's cloud shrinks to a single drop at its weight."
        if is_exact
        else "Each drop is a weight that the pairwise judgements allow, the higher the better it fits them: "
        "a cloud peaks at its factor's expected weight and widens with doubt."
    )
    return Chart(
        title="Weight clouds",
        caption=caption,
        x=Axis("Weight", limits=(0, 1)),
        y=Axis("Membership", limits=(0, 1.08)),
        series=series,
        reference_lines=lines,
        height=340,
    )
