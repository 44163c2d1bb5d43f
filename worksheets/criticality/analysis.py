"""The criticality analysis of a stored worksheet, for its page, a row's page and the API."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from typing_extensions import TypedDict

from analysis.ranking.criticality import Category, Criticality, Group, Level, group_of, item_criticality
from worksheets.assets.tree import Tree
from worksheets.criticality.blocks import NumberedMode, ordered_items, ratio_warnings
from worksheets.criticality.stored import MODE_FIELDS, mode_of
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment


class ModeResult(TypedDict):
    """`criticality` is Cm: null unless β, α, λp and t are all given."""

    id: int
    component: int | None
    mission_phase: str
    severity_category: Category | None
    level: Level | None
    criticality: float | None


class ItemResult(TypedDict):
    """`criticality` is Cr. It leaves out the `incomplete` of its `rows` that have no Cm."""

    component: int
    name: str
    mission_phase: str
    severity_category: Category
    criticality: float | None
    incomplete: int
    rows: list[int]


class MatrixCell(TypedDict):
    severity_category: Category
    level: Level
    rows: list[int]


class CriticalityResult(TypedDict):
    rows: list[ModeResult]
    items: list[ItemResult]
    matrix: list[MatrixCell]
    warnings: list[str]


@dataclass(frozen=True)
class CriticalityAnalysis:
    """`modes` are by row id, in worksheet order."""

    modes: dict[int, NumberedMode]
    names: dict[Hashable, str]
    sums: Criticality

    @classmethod
    def of(cls, worksheet: Worksheet, only: QuerySet[FailureMode] | None = None) -> "CriticalityAnalysis":
        """`only` must hold every row of the items that it touches."""
        with one_moment():
            rows = list((worksheet.failure_modes if only is None else only).values("id", "failure_mode", *MODE_FIELDS))
            tree = Tree(worksheet.project_id)
        modes = {
            row["id"]: NumberedMode(number, row["failure_mode"] or f"Row {number}", mode_of(row))
            for number, row in enumerate(rows, 1)
        }
        names: dict[Hashable, str] = {key: tree.label(key) for key in {row["component"] for row in rows}}
        return cls(modes, names, item_criticality([each.mode for each in modes.values()]))

    def rows_by_group(self) -> dict[Group, list[int]]:
        found = defaultdict(list)
        for key, each in self.modes.items():
            if group := group_of(each.mode):
                found[group].append(key)
        return found

    def rows_by_cell(self) -> dict[tuple[Category, Level], list[int]]:
        found = defaultdict(list)
        for key, each in self.modes.items():
            if (category := each.mode.severity_category) and (level := each.mode.level):
                found[category, level].append(key)
        return found

    def warnings(self) -> list[str]:
        found = ratio_warnings(self.sums, self.names)
        if loose := sum(each.mode.criticality is not None and not group_of(each.mode) for each in self.modes.values()):
            found.append(f"Rows with a Cm that is in no Cr, for want of a component or a severity category: {loose:,}.")
        return found

    def result(self) -> CriticalityResult:
        members = self.rows_by_group()
        rows: list[Any] = [
            {"id": key, "component": mode.item}
            | {name: getattr(mode, name) for name in ("mission_phase", "severity_category", "level", "criticality")}
            for key, (_, _, mode) in self.modes.items()
        ]
        items: list[Any] = [
            {"component": group.item, "name": self.names[group.item], "mission_phase": group.mission_phase}
            | {"severity_category": group.severity_category, **found._asdict(), "rows": members[group]}
            for group, found in ordered_items(self.sums.items)
        ]
        matrix: list[MatrixCell] = [
            {"severity_category": category, "level": level, "rows": ids}
            for (category, level), ids in sorted(self.rows_by_cell().items())
        ]
        return {"rows": rows, "items": items, "matrix": matrix, "warnings": self.warnings()}
