"""Runs the diagram work within its limits, and puts what it finds into the names and words of the result."""

import math
from contextlib import closing
from typing import Any

import numpy as np

from analysis.documents import invalid
from analysis.fault_tree.lambda_tau import CutSets
from analysis.fault_tree.model import FaultTree
from analysis.fault_tree.numbering import NumberedTree, event_chances, some
from analysis.fault_tree.result import CutOff, FaultTreeResult, Importance, LeftOut, Part, SteadyState
from analysis.fault_tree.solving import Listing, Overflow, Repairable, solve
from analysis.fault_tree.sweep import SweepInput, crisp_indices
from analysis.limited import LimitReached, stream_limited
from analysis.study import Checkpoint

RARE = 0.1  # Lambda-tau assumes that λτ is well below 1.
SMALLEST, LARGEST = 1e-290, 1e100
TITLES: dict[Part, str] = {
    "importance": "Importance",
    "cut_sets": "The cut sets",
    "path_sets": "The path sets",
    "gate_probabilities": "The gates' probabilities",
    "lambda_tau": "Lambda-tau",
    "vague": "The vague bounds",
}
UNITS = {"seconds": "s", "memory_mb": "MB of memory", "nodes": "diagram nodes", "further_nodes": "diagram nodes"}


class Findings:
    """`result` lacks only the sweep, which works on `sweep_input`. Without the top's probability: `InvalidInput`."""

    def __init__(self, tree: FaultTree, checkpoint: Checkpoint) -> None:
        self.tree, self.numbered = tree, NumberedTree(tree)
        self.task = self.numbered.task()
        self.left_out: list[LeftOut] = []
        self.warnings = self._input_warnings()
        self.sweep_input: SweepInput | None = None
        self._solve(checkpoint)
        if isinstance(probability := self._found("probability"), Overflow):
            message = f"The top event's probability was not found: {self._passed(probability.limit)}"
            raise invalid(message, "limits", probability.limit)
        cut_count, cuts, cut_chances = self._sets("cut_sets", self.task.failed)
        path_count, paths, path_chances = self._sets("path_sets", self.task.working)
        gates = self._part("gate_probabilities") or {}
        events = {name: event_chances(tree.events[name], tree.mission_time)[0] for name in sorted(tree.events)}
        self.result = FaultTreeResult(
            kind="fault_tree",
            name=tree.name,
            top=tree.top,
            mission_time=tree.mission_time,
            probability=probability,
            event_probabilities=events,
            gate_probabilities=dict(zip(self.numbered.gates, gates.values(), strict=False)) | {tree.top: probability},
            cut_set_count=cut_count,
            cut_sets=cuts,
            cut_set_probabilities=cut_chances,
            path_set_count=path_count,
            path_sets=paths,
            path_set_probabilities=path_chances,
            importance=self._importance(probability),
            lambda_tau=None,
            steady_state=None,
            cut_off=None,
            vague=[],
            sweep=[],
            left_out=self.left_out,
            warnings=self.warnings,
        )
        self._add_lambda_tau()
        if tree.vague and not self.sweep_input:
            limit = next(part["limit"] for part in self.left_out if part["result"] == "lambda_tau")
            self.left_out.append(LeftOut(result="vague", reason="The vague bounds need lambda-tau.", limit=limit))

    def _solve(self, checkpoint: Checkpoint) -> None:
        limits = self.tree.limits
        self._parts: dict[str, Any] = {}
        self._stopped_by: Overflow | None = None
        stream = stream_limited(
            solve, self.task, seconds=limits.seconds, memory_mb=limits.memory_mb, checkpoint=checkpoint
        )
        try:
            with closing(stream):
                self._parts.update(stream)
        except LimitReached as reached:
            self._stopped_by = Overflow(reached.limit)

    def _found(self, part: str) -> Any:
        return self._parts.get(part, self._stopped_by)

    def _passed(self, limit: str) -> str:
        amount = f"{getattr(self.tree.limits, limit):,.10g} {UNITS[limit]}"
        return f"the work passed its limit of {amount}. Raise limits.{limit} to go further."

    def _part(self, part: Part, inapplicable: str | None = None) -> Any:
        """What was found, or None with the reason noted."""
        if inapplicable:
            return self._cannot(part, inapplicable)
        if isinstance(found := self._found(part), Overflow):
            reason = f"{TITLES[part]} had to be left out: {self._passed(found.limit)}"
            self.left_out.append(LeftOut(result=part, reason=reason, limit=found.limit))
            return None
        return found

    def _cannot(self, part: Part, why: str) -> Any:
        verb = "does" if part == "lambda_tau" else "do"
        self.left_out.append(LeftOut(result=part, reason=f"{TITLES[part]} {verb} not apply: {why}.", limit=None))

    def _sets(self, part: Part, chances: list[float]) -> tuple[int | None, list[list[str]], list[float]]:
        listing: Listing | None = self._part(part, self.numbered.negation)
        if listing is None:
            return None, [], []
        if listing.total is None:
            self.warnings.append(f"{TITLES[part]} number more than 1e300, so no count is given.")
        name, chance = self.numbered.events.__getitem__, chances.__getitem__
        # Multiplied in order of size, so that equal sets tie exactly.
        rows = [(math.prod(sorted(map(chance, one)), start=1.0), sorted(map(name, one))) for one in listing.sets]
        rows.sort(key=lambda row: (-row[0], len(row[1]), row[1]))
        return listing.total, [names for _, names in rows], [product for product, _ in rows]

    def _importance(self, top: float) -> list[Importance]:
        rows = []
        slopes = self._part("importance") or []
        for name, failed, slope in zip(self.numbered.events_below_top, self.task.failed, slopes, strict=False):
            share = failed * slope / top if top > SMALLEST else None
            if self.task.coherent:  # Against rounding.
                slope, share = min(max(slope, 0.0), 1.0), share and min(max(share, 0.0), 1.0)
            rows.append(Importance(event=name, probability=failed, birnbaum=slope, fussell_vesely=share))
        return sorted(rows, key=lambda row: (-(row["fussell_vesely"] or 0), -row["birnbaum"], row["event"]))

    def _add_lambda_tau(self) -> None:
        found: Repairable | None = self._part("lambda_tau", self.numbered.why_no_lambda_tau())
        if found is None:
            return
        rates, repair_times = self.task.rates, self.task.repair_times
        possible = [one for one in found.sets if all(map(rates.__getitem__, one))]
        if not possible or possible == [[]]:
            self._cannot("lambda_tau", f"the top event {'is always true' if possible else 'cannot happen'}")
            return
        if not (SMALLEST < found.total_failure_rate < LARGEST and SMALLEST < found.total_unavailability < LARGEST):
            self._cannot("lambda_tau", "the system's failure rate is too small or too large to hold")
            return
        used = {event: number for number, event in enumerate(sorted({event for one in possible for event in one}))}
        self.sweep_input = given = SweepInput(
            sets=[[used[event] for event in one] for one in possible],
            point=[[values[event] for event in used] for values in (rates, repair_times)],
            spreads=[self.tree.events[self.numbered.events[event]].spread for event in used],
        )
        rate, repair_time = CutSets(given["sets"]).crisp(np.array(given["point"]))
        odds = rate * repair_time
        self.result["lambda_tau"] = crisp_indices(rate, repair_time, self.tree.mission_time)
        self.result["steady_state"] = SteadyState(
            unavailability=found.unavailability,
            failure_frequency=found.failure_frequency,
            lambda_tau_unavailability=odds / (1 + odds),
            lambda_tau_failure_frequency=rate / (1 + odds),
        )
        self._note_cut_off(found, rate, odds)
        frequent = [self.numbered.events[event] for event in used if rates[event] * repair_times[event] > RARE]
        if where := [*([some(frequent)] if frequent else []), *(["the system"] if odds > RARE else [])]:
            self.warnings.append(
                f"Lambda-tau assumes that λτ is well below 1, but it is above {RARE} for {' and for '.join(where)}. "
                "Compare the exact steady-state unavailability and failure frequency."
            )

    def _note_cut_off(self, found: Repairable, rate: float, odds: float) -> None:
        whole = len(found.sets) == self.result["cut_set_count"]
        self.result["cut_off"] = cut_off = CutOff(
            used=len(found.sets),
            failure_rate_left_out=0.0 if whole else max(1 - rate / found.total_failure_rate, 0.0),
            unavailability_left_out=0.0 if whole else max(1 - odds / found.total_unavailability, 0.0),
        )
        if not whole:
            self.warnings.append(
                f"Lambda-tau used the {len(found.sets):,} most probable cut sets. The others hold "
                f"{100 * cut_off['failure_rate_left_out']:.3g}% of the failure rate and "
                f"{100 * cut_off['unavailability_left_out']:.3g}% of the unavailability, which its results "
                "therefore understate. Raise limits.lambda_tau_sets to use more."
            )

    def _input_warnings(self) -> list[str]:
        tree, warnings = self.tree, []
        if apart := sorted({*tree.gates, *tree.events} - set(self.numbered.reached)):
            warnings.append(f"Not below the top gate, and so of no effect on it: {some(apart)}.")
        if "mission_time" not in tree.model_fields_set and any(event.failure_rate for event in tree.events.values()):
            warnings.append(f"No mission time was given, so {tree.mission_time:,g} h was taken.")
        return warnings
