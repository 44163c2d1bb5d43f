"""The maintenance plan: per component, its most urgent strategy and the row that drives it. No Django here."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from analysis.ranking.ranking import Ranking
from analysis.ranking.settings import STRATEGIES, Method, Strategy
from worksheets.charts.text import counted
from worksheets.reports.contents import ReportRow, StudyInterval

NO_COMPONENT = "No component"
_MOST_URGENT = len(STRATEGIES) - 1


@dataclass(frozen=True)
class PlanSheet:
    """`rows` align with `ranking`."""

    name: str
    rows: Sequence[ReportRow]
    ranking: Ranking
    id: int | None = None


@dataclass(frozen=True)
class DrivingRow:
    id: int | None
    number: int
    failure_mode: str
    cause: str
    worksheet: int | None
    worksheet_name: str
    method: Method
    score: float
    strategy: Strategy
    strategy_name: str


@dataclass(frozen=True)
class UnratedRows:
    worksheet: int | None
    worksheet_name: str
    rows: int


@dataclass
class PlanLine:
    """`provisional` says that rows yet to be rated, or written, may call for more than the driver's strategy."""

    component: int | None
    name: str
    rows: int = 0
    high_severity_rows: int = 0
    unrated: list[UnratedRows] = field(default_factory=list)
    provisional: bool = True
    driver: DrivingRow | None = None
    studies: list[StudyInterval] = field(default_factory=list)

    @property
    def band(self) -> int | None:
        return STRATEGIES.index(self.driver.strategy) if self.driver else None

    @property
    def shade(self) -> int | None:
        """The band whose colour to show. A mild one that unrated rows may overturn gets no reassuring colour."""
        return None if self.provisional and (self.band or 0) < STRATEGIES.index("time_based") else self.band

    @property
    def unrated_rows(self) -> int:
        return sum(each.rows for each in self.unrated)

    @property
    def verdict(self) -> str:
        if not self.driver:
            return "Not rated" if self.rows else "Not analysed"
        return f"At least: {self.driver.strategy_name}" if self.provisional else self.driver.strategy_name

    @property
    def notes(self) -> list[str]:
        counts = ((self.unrated_rows, "unrated row"), (self.high_severity_rows, "high-severity row"))
        return [counted(count, noun) for count, noun in counts if count]


def maintenance_plan(sheets: Iterable[PlanSheet], unanalysed: Iterable[tuple[int, str]] = ()) -> list[PlanLine]:
    """Each worksheet judges by its own leading method. Between worksheets strategies are compared, never scores."""
    lines: dict[object, PlanLine] = {}
    urgency: dict[object, tuple[int, float]] = {}
    for sheet in sheets:
        ranking, members = sheet.ranking, defaultdict(list)
        for index in ranking.order().tolist():
            members[sheet.rows[index].component_id or sheet.rows[index].component].append(index)
        for key, indices in members.items():
            first = sheet.rows[worst := indices[0]]
            line = lines.setdefault(key, PlanLine(first.component_id, component_name(first)))
            _add_rows(line, sheet, indices)
            if ranking.rated[worst]:
                driver = _driver(sheet, worst)
                found = (STRATEGIES.index(driver.strategy), round(float(ranking.ten_point[worst, 0]), 9))
                if found > urgency.get(key, (-1, -math.inf)):
                    urgency[key], line.driver = found, driver
    for line in lines.values():
        line.provisional = bool(line.unrated) and line.band != _MOST_URGENT
    # What nobody has rated may be the worst of all, so it does not sink to the foot of the list.
    ordered = sorted(
        lines.values(),
        key=lambda line: (
            -(_MOST_URGENT - 0.5 if line.band is None else line.band),
            not line.provisional,
            line.name.casefold(),
        ),
    )
    return ordered + [PlanLine(key, name) for key, name in unanalysed]


def component_name(row: ReportRow) -> str:
    return row.text("component") or NO_COMPONENT


def _add_rows(line: PlanLine, sheet: PlanSheet, indices: list[int]) -> None:
    line.rows += len(indices)
    line.high_severity_rows += int(sheet.ranking.high_severity[indices].sum())
    if unrated := int((~sheet.ranking.rated[indices]).sum()):
        line.unrated.append(UnratedRows(sheet.id, sheet.name, unrated))
    known = {study.id for study in line.studies}
    line.studies += {
        each.id: each for index in indices for each in sheet.rows[index].studies if each.id not in known
    }.values()


def _driver(sheet: PlanSheet, index: int) -> DrivingRow:
    row, settings = sheet.rows[index], sheet.ranking.settings
    found = sheet.ranking.methods[settings.leading_method]
    strategy = STRATEGIES[found.strategies[index]]
    return DrivingRow(
        id=row.id,
        number=index + 1,
        failure_mode=row.failure_mode,
        cause=row.cause,
        worksheet=sheet.id,
        worksheet_name=sheet.name,
        method=settings.leading_method,
        score=float(found.scores[index]),
        strategy=strategy,
        strategy_name=settings.strategy_name(strategy),
    )
