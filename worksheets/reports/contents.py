"""Everything that a worksheet's report is made from."""

from dataclasses import dataclass, field
from datetime import date, datetime

import numpy as np

from analysis.ranking.pooling import Opinion, Ratings
from analysis.ranking.ranking import Ranking
from analysis.ranking.ranks import Flags
from worksheets.importing.reading.own_export import Origin, path_text


@dataclass(frozen=True, slots=True)
class ReportAction:
    """Its ratings are those typed in. `scored` is its place in the report's `action_ranking`, if it gives any."""

    id: int | None = None
    description: str = ""
    owner: str = ""
    due: date | None = None
    status: str = "open"
    action_taken: str = ""
    completed: date | None = None
    severity: float | None = None
    occurrence: float | None = None
    detection: float | None = None
    overdue: bool = False
    scored: int | None = None
    external_id: str = ""


@dataclass(frozen=True, slots=True)
class ReportComment:
    author: str
    written_at: datetime
    text: str


@dataclass(frozen=True, slots=True)
class StudyInterval:
    """A linked maintenance study. `finding` quotes the run `job`. No `interval` means no run, or run to failure."""

    id: int
    name: str
    finding: str
    job: int | None
    out_of_date: bool
    interval: float | None
    time_unit: str


@dataclass(frozen=True, slots=True)
class ReportRow:
    """`component_id` tells apart components of the same name."""

    id: int | None = None
    reference: str = ""
    component: tuple[str, ...] = ()
    function: str = ""
    failure_mode: str = ""
    effects: str = ""
    cause: str = ""
    prevention_controls: str = ""
    detection_controls: str = ""
    recommended_action: str = ""
    custom: dict[str, str] = field(default_factory=dict)
    component_id: int | None = None
    mission_phase: str = ""
    local_effect: str = ""
    next_higher_effect: str = ""
    compensating_provisions: str = ""
    severity_category: str = ""
    failure_rate: float | None = None
    rate_source: str = ""
    mode_ratio: float | None = None
    effect_probability: float | None = None
    operating_time: float | None = None
    remarks: str = ""
    actions: tuple[ReportAction, ...] = ()
    studies: tuple[StudyInterval, ...] = ()
    external_id: str = ""
    comments: tuple[ReportComment, ...] = ()

    @property
    def name(self) -> str:
        """The failure mode and its component, as a chart or a sentence names the row."""
        return " – ".join(filter(None, [self.failure_mode, *self.component[-1:]]))

    def text(self, name: str) -> str:
        """The field of that name, with the component as its path."""
        return path_text(self.component) if name == "component" else str(getattr(self, name))


@dataclass(frozen=True)
class WorksheetReport:
    """`rows` align with the arrays of `ranking` and `ratings`. `experts` and `opinions` each begin with a name.

    `action_ranking` scores each action alone. `after` has every row as its planned and done actions leave it, and
    `revised_rows` are those to which they give a rating. `logo` is a PNG.
    """

    project: str
    name: str
    description: str
    header_fields: dict[str, str]
    custom_columns: list[str]
    experts: list[tuple[str, float]]
    prepared_by: str
    prepared_at: datetime
    rows: list[ReportRow]
    ranking: Ranking
    ratings: Ratings
    opinions: list[tuple[str, Opinion]] = field(default_factory=list)
    action_ranking: Ranking | None = None
    after: Ranking | None = None
    revised_rows: frozenset[int] = frozenset()
    logo: bytes | None = None
    rounds: list[tuple[str, str]] = field(default_factory=list)
    revision: dict[str, str] = field(default_factory=dict)  # The facts that mark a frozen one.
    origin: Origin | None = None

    @property
    def pooled(self) -> Flags:
        """Rows × factors in use: the ratings that come from the experts because none was agreed."""
        scored = self.ranking.ratings
        return np.isnan(self.ratings.agreed[:, : scored.shape[1]]) & ~np.isnan(scored)
