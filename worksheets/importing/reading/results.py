"""What the reader found in a file."""

from dataclasses import dataclass, field
from typing import Any

from analysis.ranking.scale import Factor, Scale
from analysis.ranking.settings import RankingSettings
from worksheets.importing.reading.own_export import WorksheetData


@dataclass(frozen=True)
class ColumnReading:
    letter: str
    label: str
    meaning: str
    expert: str = ""
    examples: tuple[str, ...] = ()
    action: int = 1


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
    # The external id and the fields of MIL-STD-1629A, where the row has them.
    further: dict[str, Any] = field(default_factory=dict)
    action_values: list[dict[str, Any]] = field(default_factory=list)
    # The `confidence` and `triple` of an expert's rating, by expert and factor.
    expert_details: dict[tuple[str, str], dict[str, Any]] = field(default_factory=dict)
    row_id: int | None = None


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
    data: WorksheetData | None = None

    @property
    def settings(self) -> RankingSettings:
        if not self.data:
            return RankingSettings(scale=self.scale, uses_detection=self.uses_detection)
        own = self.data.settings
        is_same = (own.scale.minimum, own.scale.maximum) == (self.scale.minimum, self.scale.maximum)
        return own if is_same else own.model_copy(update={"scale": self.scale})

    @property
    def experts(self) -> dict[str, float]:
        """Each with their weight."""
        rating = {name: 1.0 for row in self.rows for name, _, _ in row.expert_ratings}
        known = self.data.experts if self.data else {}
        return known | {name: weight for name, weight in rating.items() if name not in known}


@dataclass
class Layout:
    """What was found before the reader finished or gave up, so that a user can put its guesses right."""

    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    encoding: str | None = None
    header_row: int | None = None
    columns: list[ColumnReading] = field(default_factory=list)
    # Ratings in words, each of which needs a number.
    words: list[str] = field(default_factory=list)
    # Whether a choice could help: the file is a table of some kind.
    is_table: bool = False
