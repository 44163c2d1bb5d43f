"""The `fault_tree` study document. The editor's previews are `petri_net`, `cut_set_steps` and `degrees`."""

from typing import Self

from pydantic import model_validator

from analysis.documents import invalid
from analysis.fault_tree.checks import check_structure
from analysis.fault_tree.membership import CURVE_LEVELS, alpha_levels
from analysis.fault_tree.model import MAX_SWEEP_ROWS, FaultTree
from analysis.study import StudyDocument


class FaultTreeDocument(FaultTree, StudyDocument):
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
