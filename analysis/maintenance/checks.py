"""Checks of a model's fields against each other."""

from collections.abc import Iterator

from analysis.documents import Place, Problem, quoted
from analysis.maintenance.ageing import Ageing
from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.repairs import Repairing
from analysis.maintenance.tally import CAUSES
from analysis.maintenance.work import Workload

SHORTEST_STATE = 1e-7  # Of the mission. Progress is summed along the mission, and would lose a shorter one in rounding.
MAX_OPERATIONS = 1e9


def model_problems(model: MaintenanceModel) -> list[Problem]:
    ageing = list(Ageing.of(model).problems()) or list(_instant_states(model))
    problems = [*ageing, *Repairing.of(model).problems(), *_states(model), *_settings(model)]
    if model.clock == "operations":
        problems += _operations(model)
    return problems if ageing else [*problems, *Workload(model).problems()]


def _instant_states(model: MaintenanceModel) -> Iterator[Problem]:
    least = model.mission_time * SHORTEST_STATE
    for state in range(len(model.states) - 1):
        if Ageing.of(model).shortest_time(state) < least:
            message = f"These rules allow a transition time below {least:g}. Lengthen it, or shorten the mission."
            yield Problem(("states", state, "rules"), message)


def _states(model: MaintenanceModel) -> Iterator[Problem]:
    for index, state in enumerate(model.states[:-1]):
        if state.nominal_duration is None:
            yield Problem(("states", index, "nominal_duration"), "This is required for every state but the last.")
    for action, asked in (("repair", "repair"), ("replacement", "replace")):
        if action not in model.actions.model_fields_set and any(s.on_inspection == asked for s in model.states):
            yield Problem(("actions", action), f"This is required, since an inspection can lead to a {action}.")


def _settings(model: MaintenanceModel) -> Iterator[Problem]:
    for index, interval in enumerate(model.inspection_intervals):
        if interval in model.inspection_intervals[:index]:
            yield Problem(("inspection_intervals", index), f"The interval {quoted(interval)} stands twice. Keep one.")
    for name in model.variants.fixed_factors:
        if name not in model.factors:
            yield Problem(("variants", "fixed_factors", name), f"There is no factor {quoted(name)}.")


def _operations(model: MaintenanceModel) -> Iterator[Problem]:
    counts: dict[Place, float] = {("mission_time",): model.mission_time}
    counts |= {("inspection_intervals", index): each for index, each in enumerate(model.inspection_intervals)}
    counts |= {("actions", cause, "duration"): getattr(model.actions, cause).duration for cause in CAUSES}
    for place, count in counts.items():
        if count % 1 or count > MAX_OPERATIONS:
            yield Problem(place, f"The clock counts operations: give a whole number up to {MAX_OPERATIONS:,.0f}.")
    for index, state in enumerate(model.states):
        if state.failure_rate > 1:
            message = "The clock counts operations, so this is the chance that one fails: give at most 1."
            yield Problem(("states", index, "failure_rate"), message)
