"""What the reader found in a file."""

from dataclasses import dataclass, field

from analysis.ranking.scale import Factor, Scale
from worksheets.importing.reading.choices import Meaning


@dataclass(frozen=True)
class ColumnReading:
    letter: str
    label: str
    meaning: Meaning
    expert: str = ""


@dataclass(frozen=True, slots=True)
class RowReading:
    line: int
    component: tuple[str, ...] = ()
    reference: str = ""
    function: str = ""
    failure_mode: str = ""
    effects: str = ""
    cause: str = ""
    prevention_controls: str = ""
    detection_controls: str = ""
    recommended_action: str = ""
    severity: float | None = None
    occurrence: float | None = None
    detection: float | None = None
    expert_ratings: list[tuple[str, Factor, float]] = field(default_factory=list)
    custom: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class SheetReading:
    sheet: str | None
    sheets: list[str]
    encoding: str | None
    header_row: int
    columns: list[ColumnReading]
    scale: Scale
    uses_detection: bool
    header_fields: dict[str, str]
    custom_columns: list[str]
    rows: list[RowReading]
    warnings: list[str]
