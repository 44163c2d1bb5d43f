"""The simulator. A lane is one history under one interval; all lanes advance together, one spell at a time.

A spell runs from the end of one downtime, through any changes of state, to the next inspection or failure.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.inference.terms import Floats
from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.paths import Environment, Indices, Progress, Seed, generator, where
from analysis.maintenance.repairs import Repairing
from analysis.maintenance.tally import FAILURE, INSPECTION, REPAIR, REPLACEMENT, Tally
from analysis.study import Checkpoint

Flags = NDArray[np.bool_]
SIMULTANEOUS = 1e-12  # Of the mission. Times that differ by less differ only by rounding.
ROUNDING = 1e-9  # Of a state, likewise.
WHOLE = 1e-6  # Of an operation, likewise.


@dataclass
class Lanes:
    slot: Indices  # The place in the tally: interval × histories + history.
    history: Indices
    interval: Floats
    time: Floats
    due: Floats  # The next inspection.
    state: Indices
    left: Floats  # The share of the state that is still to come.
    repairs: Indices

    def keep(self, kept: Indices) -> "Lanes":
        return Lanes(**{name: values.take(kept) for name, values in vars(self).items()})


class Simulator:
    def __init__(self, model: MaintenanceModel) -> None:
        self.model = model
        self.environment = Environment(model)
        self.in_operations = model.clock == "operations"
        self.slack = WHOLE if self.in_operations else SIMULTANEOUS * model.mission_time
        rates = np.array([state.failure_rate for state in model.states])
        # A geometric time is an exponential one rounded up.
        self.hazards = -np.log1p(-np.minimum(rates, 1 - 1e-16)) if self.in_operations else rates
        self.repaired = np.array([state.on_inspection == "repair" for state in model.states])
        self.replaced = np.array([state.on_inspection == "replace" for state in model.states])
        self.limits, self.targets = _outcomes(Repairing.of(model))

    def simulate(self, seed: Seed, histories: int, checkpoint: Checkpoint) -> Tally:
        """Every interval and, last, never inspecting, on the same factor paths and random numbers."""
        model = self.model
        block = _Block(self, seed, histories, checkpoint)
        intervals = np.array(model.inspection_intervals)
        longest = block.run(np.array([len(intervals)]), np.array([2 * model.mission_time + 1]))
        # An interval that no spell of these histories reaches gives the very same histories.
        reached = intervals <= (longest + self.slack if model.schedule == "restart" else model.mission_time)
        block.run(where(reached), intervals[reached])
        block.tally.copy(len(intervals), where(~reached))
        return block.tally


def _outcomes(repairing: Repairing) -> tuple[Floats, Indices]:
    """The cumulative chances as all outcomes but the last × states × repairs done, and where each outcome leads."""
    if not repairing.repaired or repairing.variants.repairs == "never_effective":
        return np.zeros((0, len(repairing.states), 1)), np.array([-1])
    cumulative = repairing.chances()[0].cumsum(axis=2)
    limits = np.zeros((len(repairing.states), *cumulative.shape[1:]))
    limits[repairing.repaired] = cumulative / cumulative[:, :, -1:]
    return np.ascontiguousarray(limits.transpose(2, 0, 1)[:-1]), np.array(repairing.targets())


class _Block:
    def __init__(self, simulator: Simulator, seed: Seed, histories: int, checkpoint: Checkpoint) -> None:
        self.simulator, self.seed, self.histories, self.checkpoint = simulator, seed, histories, checkpoint
        self.model = simulator.model
        self.end = self.model.mission_time
        self.progress = simulator.environment.draw(seed, histories, checkpoint)
        self.tally = Tally(self.model, histories)

    def run(self, columns: Indices, intervals: Floats) -> float:
        """Runs the intervals to the end of the mission, and returns the longest spell."""
        count = self.histories
        column, history = np.tile(np.arange(len(columns)), count), np.arange(count).repeat(len(columns))
        zeros = np.zeros(len(column))
        lanes = Lanes(
            slot=columns[column] * count + history,
            history=history,
            interval=intervals[column],
            time=zeros,
            due=intervals[column],
            state=zeros.astype(np.intp),
            left=zeros + 1,
            repairs=zeros.astype(np.intp),
        )
        random, longest = generator(self.seed, 0), 0.0
        while len(lanes.slot):
            started = lanes.time.copy()
            failed = self._work(lanes, random.standard_exponential(count).take(lanes.history))
            longest = max(longest, (lanes.time - started).max())
            self._maintain(lanes, failed, random.random(count))
            if not (running := lanes.time < self.end - self.simulator.slack).all():
                lanes = lanes.keep(where(running))
        return longest

    def _work(self, lanes: Lanes, endurance: Floats) -> Flags:
        """Moves each lane to the end of its spell. It fails once its summed hazard reaches its `endurance`."""
        horizon = np.minimum(lanes.due, self.end)
        failed = np.zeros(len(horizon), dtype=bool)
        for state, hazard in enumerate(self.simulator.hazards):
            self.checkpoint()
            here = where(lanes.state == state)
            if not len(here):
                continue
            start, limit, lasts = lanes.time.take(here), horizon.take(here), endurance.take(here)
            life = lasts / max(hazard, 1e-300)
            failure = start + (np.maximum(np.ceil(life), 1) if self.simulator.in_operations else life)
            stop = np.minimum(failure, limit)
            fails = failure <= limit
            if state < len(self.progress):
                moving, moved = self._age(lanes, here, self.progress[state], start, stop)
                if self.simulator.in_operations:
                    moved = np.ceil(moved - WHOLE)
                moved = np.minimum(moved, stop.take(moving))
                stop[moving] = moved
                survives = failure.take(moving) > moved
                fails[moving] = ~survives
                onward = here.take(moving)
                endurance[onward] = np.maximum(lasts.take(moving) - hazard * (moved - start.take(moving)), 0)
                onward = onward[survives]
                lanes.state[onward] = state + 1
                lanes.left[onward] = 1
            lanes.time[here] = stop
            failed[here] = fails
            self.tally.add_time(state, lanes.slot.take(here), stop - start)
        return failed

    def _age(
        self, lanes: Lanes, here: Indices, progress: Progress | float, start: Floats, stop: Floats
    ) -> tuple[Indices, Floats]:
        """Uses up the state until `stop`. Returns which of the lanes leave it by then, and when."""
        left, slack = lanes.left.take(here), self.simulator.slack
        if isinstance(progress, float):
            lanes.left[here] = left - (stop - start) * progress
            leaves = start + left / progress
            moving = where(leaves <= stop + slack)
            return moving, leaves.take(moving)
        offset = lanes.history.take(here) * self.end
        goal = progress.at(start + offset) + left
        lanes.left[here] = left = goal - progress.at(stop + offset)
        moving = where(left <= ROUNDING)
        leaves = progress.when(goal.take(moving) - np.maximum(left.take(moving), 0)) - offset.take(moving)
        return moving, np.maximum(leaves, start.take(moving))

    def _maintain(self, lanes: Lanes, failed: Flags, draws: Floats) -> None:
        """Carries out the failure or inspection that ends each spell, and sets the next inspection."""
        simulator, actions, start = self.simulator, self.model.actions, lanes.time
        last = self.end - simulator.slack
        inspected = ~failed & (start < last)
        found_in_time = inspected & (start + actions.inspection.duration < last)
        repaired = where(found_in_time & simulator.repaired.take(lanes.state))
        replaced = where(found_in_time & simulator.replaced.take(lanes.state))
        broken = where(failed & (start < last))
        lanes.time = start.copy()
        done = {INSPECTION: where(inspected), REPAIR: repaired, REPLACEMENT: replaced, FAILURE: broken}
        for cause, which in done.items():
            if len(which):
                lanes.time[which] = self.tally.add_action(cause, lanes.slot.take(which), lanes.time.take(which))
        self.tally.add_downtime(lanes.slot, start, lanes.time)
        self._repair(lanes, repaired, draws)
        for renewed in (replaced, broken):
            lanes.state[renewed], lanes.left[renewed], lanes.repairs[renewed] = 0, 1, 0
        if self.model.schedule == "restart":
            lanes.due = lanes.time + lanes.interval
            return
        next_in_line = np.rint(lanes.due / lanes.interval) + inspected
        multiple = np.maximum(next_in_line, np.ceil((lanes.time - simulator.slack) / lanes.interval))
        lanes.due = np.maximum(multiple * lanes.interval, lanes.time)

    def _repair(self, lanes: Lanes, repaired: Indices, draws: Floats) -> None:
        limits = self.simulator.limits
        done, draws = lanes.repairs.take(repaired), draws.take(lanes.history.take(repaired))
        cell = lanes.state.take(repaired) * limits.shape[2] + done
        outcome = np.zeros(len(repaired), dtype=np.intp)
        for limit in limits:
            outcome += draws >= limit.take(cell)
        lanes.repairs[repaired] = np.minimum(done + 1, limits.shape[2] - 1)
        target = self.simulator.targets.take(outcome)
        changed = where(target >= 0)
        moved = repaired.take(changed)
        lanes.state[moved], lanes.left[moved] = target.take(changed), 1
