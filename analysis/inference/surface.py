"""The response surface: the output over one or two inputs, with the others held."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from typing_extensions import TypedDict

from analysis.inference.model import InferenceModel
from analysis.study import Checkpoint, keep_going

POINTS = 41
LINE_POINTS = 201
MAX_WORK = 300_000_000


class Surface(TypedDict):
    """`outputs` has a row for each value of the second axis, or one row. Null is where no rule fires.

    An input with bands is given by its rating.
    """

    inputs: list[str]
    axes: list[list[float]]
    held: dict[str, float]
    outputs: list[list[float | None]]


def surface(
    model: InferenceModel, names: Sequence[str], held: Mapping[str, float], checkpoint: Checkpoint = keep_going
) -> Surface:
    """An input that is neither named nor held stays at the middle of its range."""
    affordable = max(MAX_WORK // model.system.cost, 25)
    count = min(POINTS, math.isqrt(affordable)) if len(names) == 2 else min(LINE_POINTS, affordable)
    axes = [np.linspace(model.inputs[name].range[0], model.inputs[name].range[1], count) for name in names]
    others = {
        name: held.get(name, sum(model.inputs[name].range) / 2) for name in model.active_inputs if name not in names
    }
    cases = {name: grid.ravel() for name, grid in zip(names, np.meshgrid(*axes), strict=True)}
    listed = model.system.evaluate({**others, **cases}, checkpoint).listed()
    return {
        "inputs": list(names),
        "axes": [axis.tolist() for axis in axes],
        "held": others,
        "outputs": [listed[start : start + count] for start in range(0, len(listed), count)],
    }
