"""One component's age speed from new, with no failure or maintenance, under fuzzy and under crisp rules."""

import numpy as np

from analysis.maintenance.ageing import Ageing
from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.paths import Environment
from analysis.maintenance.result import AgeSpeed
from analysis.study import Checkpoint

MAX_POINTS = 2_000


def age_speed(model: MaintenanceModel, crisp: bool, checkpoint: Checkpoint) -> AgeSpeed | None:
    """It ends where the last state is reached, with speed 0, or else at the mission's end or after `MAX_POINTS`."""
    ageing = Ageing.of(model)
    if any(ageing.gaps(state, crisp) for state in range(len(model.states) - 1)):
        return None
    now, end = 0.0, model.mission_time
    points: list[tuple[float, float, str]] = []
    for state, progress in zip(
        model.states, Environment(model, crisp).draw((model.seed,), 1, checkpoint), strict=False
    ):
        if isinstance(progress, float):
            times, rates, leaves = np.array([now]), np.array([progress]), now + 1 / progress
        else:
            goal = progress.at(np.array([now])) + 1
            leaves = float(progress.when(goal)[0]) if goal < progress.at(np.array([end])) else end
            first, last = progress.times.find(np.array([now, leaves]))
            times, rates = np.maximum(progress.times.values[first : last + 1], now), progress.rates[first : last + 1]
        speeds = rates * (state.nominal_duration or 0)
        steps = zip(times[:MAX_POINTS].tolist(), speeds.tolist(), strict=False)
        points += [(time, speed, state.name) for time, speed in steps if time < end]
        now = leaves
        if now >= end:
            points.append((end, *points[-1][1:]))
            break
    else:
        points.append((now, 0.0, model.states[-1].name))
    shown_times, shown_speeds, states = zip(*points[:MAX_POINTS], strict=True)
    return {"times": list(shown_times), "speeds": list(shown_speeds), "states": list(states)}
