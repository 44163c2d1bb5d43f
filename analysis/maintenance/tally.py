"""What happened in each history of a block, under each interval."""

import numpy as np

from analysis.inference.terms import Floats
from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.paths import Indices

CAUSES = ("inspection", "repair", "replacement", "failure")
INSPECTION, REPAIR, REPLACEMENT, FAILURE = range(4)


class Tally:
    """A column is an interval, the last being never inspecting. A slot is column × histories + history."""

    def __init__(self, model: MaintenanceModel, histories: int) -> None:
        self.end, self.bins, self.histories = model.mission_time, model.time_bins, histories
        self.columns = len(model.inspection_intervals) + 1
        self.durations = np.array([getattr(model.actions, cause).duration for cause in CAUSES])
        self.prices = np.array([getattr(model.actions, cause).cost for cause in CAUSES])
        self._counts, self._downtime = np.zeros((2, len(CAUSES), self.columns * histories))
        self._state_times = np.zeros((len(model.states), self.columns * histories))
        self._column = np.arange(self.columns).repeat(histories)
        # For each column and bin: how many more downtimes start than end in it, and the sum of their places in it.
        self._steps, self._places = np.zeros((2, self.columns, self.bins + 1))

    def add_time(self, state: int, slots: Indices, times: Floats) -> None:
        np.add.at(self._state_times[state], slots, times)

    def add_action(self, cause: int, slots: Indices, starts: Floats) -> Floats:
        """Returns when the actions end, cut at the end of the mission."""
        lasting = np.minimum(self.end - starts, self.durations[cause])
        np.add.at(self._counts[cause], slots, 1.0)
        np.add.at(self._downtime[cause], slots, lasting)
        return starts + lasting

    def add_downtime(self, slots: Indices, starts: Floats, ends: Floats) -> None:
        first_bin = self._column.take(slots) * (self.bins + 1)
        for times, sign in ((starts, 1), (ends, -1)):
            place = times * (self.bins / self.end)
            whole = place.astype(np.intp)
            place -= whole
            whole += first_bin
            self._steps += sign * np.bincount(whole, minlength=self._steps.size).reshape(self._steps.shape)
            self._places += sign * np.bincount(whole, place, self._places.size).reshape(self._places.shape)

    def copy(self, source: int, columns: Indices) -> None:
        for table in (self._counts, self._downtime, self._state_times):
            by_column = self._by_column(table)
            by_column[:, columns] = by_column[:, [source]]
        for table in (self._steps, self._places):
            table[columns] = table[source]

    def counts(self) -> Floats:
        """Causes × columns × histories, as are `unavailability` and `cost`."""
        return self._by_column(self._counts)

    def unavailability(self) -> Floats:
        return self._by_column(self._downtime) / self.end

    def cost(self) -> Floats:
        return self.counts() * self.prices[:, None, None]

    def objectives(self) -> Floats:
        """Unavailability and cost × columns × histories."""
        return np.array([self.unavailability().sum(axis=0), self.cost().sum(axis=0)])

    def state_shares(self) -> Floats:
        """Columns × states, summed over the histories."""
        return self._by_column(self._state_times).sum(axis=2).T / self.end

    def over_time(self) -> Floats:
        """Columns × bins: the unavailability, summed over the histories."""
        return np.maximum(self._steps.cumsum(axis=1) - self._places, 0)[:, :-1]

    def _by_column(self, table: Floats) -> Floats:
        return table.reshape(len(table), self.columns, self.histories)
