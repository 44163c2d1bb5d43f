"""What happened in each history of a block, under each interval."""

import numpy as np

from analysis.inference.terms import Floats
from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.paths import Indices, where

CAUSES = ("inspection", "repair", "replacement", "failure")
INSPECTION, REPAIR, REPLACEMENT, FAILURE = range(4)


class Tally:
    """A column is an interval, the last being never inspecting. A slot is column × histories + history."""

    def __init__(self, model: MaintenanceModel, histories: int) -> None:
        self.end, self.bins, self.histories = model.mission_time, model.time_bins, histories
        self.columns = len(model.inspection_intervals) + 1
        self.durations = np.array([getattr(model.actions, cause).duration for cause in CAUSES])
        self.prices = np.array([getattr(model.actions, cause).cost for cause in CAUSES])
        self._counts, self._cut_downtime = np.zeros((2, len(CAUSES), self.columns * histories))
        self._state_times = np.zeros((len(model.states), self.columns * histories))
        # For each column and bin: the parts of it that were down, and the change in how many were down for all of it.
        self._down, self._whole_bins = np.zeros((2, self.columns * (self.bins + 2)))

    def add_time(self, state: int, slots: Indices, times: Floats) -> None:
        np.add.at(self._state_times[state], slots, times)

    def add_action(self, cause: int, slots: Indices, starts: Floats) -> Floats:
        """Returns when the actions end, cut at the end of the mission."""
        np.add.at(self._counts[cause], slots, 1.0)
        ends = starts + self.durations[cause]
        if len(cut := where(ends > self.end)):
            self._cut_downtime[cause, slots[cut]] = self.end - starts[cut]
            ends[cut] = self.end
        return ends

    def add_downtime(self, slots: Indices, starts: Floats, ends: Floats) -> None:
        """In units of a bin. Most downtimes lie within one bin, so those that run on are put right afterwards."""
        starts, ends = starts * (self.bins / self.end), ends * (self.bins / self.end)
        first, row = starts.astype(np.intp), slots // self.histories * (self.bins + 2)
        edges = first + 1.0
        self._down += np.bincount(row + first, np.minimum(ends, edges) - starts, len(self._down))
        on = where(ends > edges)
        ends, row = ends.take(on), row.take(on)
        last = ends.astype(np.intp)
        np.add.at(self._down, row + last, ends - last)
        np.add.at(self._whole_bins, row + first.take(on) + 1, 1.0)
        np.add.at(self._whole_bins, row + last, -1.0)

    def copy(self, source: int, columns: Indices) -> None:
        for table in (self._counts, self._cut_downtime, self._state_times):
            by_column = self._by_column(table)
            by_column[:, columns] = by_column[:, [source]]
        for table in (self._down, self._whole_bins):
            by_column = table.reshape(self.columns, -1)
            by_column[columns] = by_column[source]

    def counts(self) -> Floats:
        """Causes × columns × histories, as are `unavailability` and `cost`."""
        return self._by_column(self._counts)

    def unavailability(self) -> Floats:
        whole = self._counts - (self._cut_downtime > 0)
        return self._by_column(whole * self.durations[:, None] + self._cut_downtime) / self.end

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
        parts, changes = self._down.reshape(self.columns, -1), self._whole_bins.reshape(self.columns, -1)
        return (parts + changes.cumsum(axis=1))[:, : self.bins]

    def _by_column(self, table: Floats) -> Floats:
        return table.reshape(len(table), self.columns, self.histories)
