"""The `fault_tree` study document. The editor's previews are `petri_net`, `cut_set_steps` and `degrees`."""

from collections.abc import Iterable
from typing import Any, Self

from pydantic import model_validator

from analysis.documents import invalid
from analysis.fault_tree.checks import check_structure
from analysis.fault_tree.findings import Findings
from analysis.fault_tree.membership import CURVE_LEVELS, alpha_levels
from analysis.fault_tree.model import MAX_SWEEP_ROWS, FaultTree
from analysis.fault_tree.result import FaultTreeResult
from analysis.fault_tree.sweep import Sweep
from analysis.study import Checkpoint, Plan, StudyDocument


class FaultTreeDocument(FaultTree, StudyDocument):
    """The diagram work is all done in `prepare`. The chunks are those of the vague sweep."""

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        check_structure(self)
        if vague := self.vague:
            heights = (vague.truth_height, vague.non_falsity_height, 1)
            levels = len(CURVE_LEVELS) + sum(len(alpha_levels(height, vague.alpha_step)) for height in heights)
            if (rows := levels * len(vague.spreads) * (1 + len(vague.mission_times))) > MAX_SWEEP_ROWS:
                raise invalid(
                    f"This sweep has {rows:,} rows (α levels × spreads × mission times): at most "
                    f"{MAX_SWEEP_ROWS:,} are allowed. Take a larger α step, or fewer spreads or times.",
                    "vague",
                )
        return self

    def prepare(self, checkpoint: Checkpoint) -> Plan:
        findings = Findings(self, checkpoint)
        shared = {"result": findings.result, "sweep": findings.sweep_input if self.vague else None}
        return Plan(shared, self._sweep(shared).chunks if shared["sweep"] else 0)

    def run_chunk(self, shared: Any, index: int, checkpoint: Checkpoint) -> Any:
        return self._sweep(shared).run_chunk(index, checkpoint)

    def merge(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> FaultTreeResult:
        by_spread = list(self._sweep(shared).results(parts, checkpoint)) if shared["sweep"] else []
        return shared["result"] | {
            "vague": [results[0] for results in by_spread],
            "sweep": [result for results in by_spread for result in results[1:]],
        }

    def _sweep(self, shared: Any) -> Sweep:
        assert self.vague
        return Sweep(self.vague, self.mission_time, shared["sweep"])
