"""Everything that a worksheet's report is made from."""

from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from analysis.ranking.pooling import Opinion, Ratings
from analysis.ranking.ranking import Ranking
from analysis.ranking.ranks import Flags
from worksheets.importing.reading.own_export import PATH_SEPARATOR


@dataclass(frozen=True, slots=True)
class ReportRow:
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

    @property
    def name(self) -> str:
        """The failure mode and its component, as a chart or a sentence names the row."""
        return " – ".join(filter(None, [self.failure_mode, *self.component[-1:]]))

    def text(self, name: str) -> str:
        """The field of that name, with the component as its path."""
        return PATH_SEPARATOR.join(self.component) if name == "component" else str(getattr(self, name))


@dataclass(frozen=True)
class WorksheetReport:
    """`rows` align with the arrays of `ranking` and `ratings`. `experts` and `opinions` each begin with a name."""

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

    @property
    def pooled(self) -> Flags:
        """Rows × factors in use: the ratings that come from the experts because none was agreed."""
        scored = self.ranking.ratings
        return np.isnan(self.ratings.agreed[:, : scored.shape[1]]) & ~np.isnan(scored)
