"""What a user may settle when the reader guesses wrongly or cannot guess."""

from typing import Annotated, Literal

from pydantic import Field

from analysis.documents import Document, Flag, Integer, Name, Number, ShortText
from analysis.ranking.scale import MAX_RATING, Factor
from worksheets.importing.reading.limits import MAX_COLUMNS, MAX_ROWS

Meaning = Literal[
    "reference",
    "component",
    "function",
    "failure_mode",
    "effects",
    "cause",
    "prevention_controls",
    "detection_controls",
    "recommended_action",
    "severity",
    "occurrence",
    "detection",
    "rpn",
    "action_description",
    "action_owner",
    "action_due",
    "action_status",
    "action_taken",
    "action_completed",
    "action_severity",
    "action_occurrence",
    "action_detection",
    "external_id",
    "mission_phase",
    "local_effect",
    "next_higher_effect",
    "compensating_provisions",
    "severity_category",
    "failure_rate",
    "rate_source",
    "mode_ratio",
    "effect_probability",
    "operating_time",
    "remarks",
    "custom",
    "ignored",
]
ColumnLetter = Annotated[str, Field(pattern="^[A-Za-z]{1,3}$")]


class Choices(Document):
    """Each choice replaces one guess."""

    sheet: ShortText | None = None
    encoding: Name | None = None
    header_row: Annotated[Integer, Field(ge=1, le=MAX_ROWS)] | None = None
    scale_minimum: Annotated[Integer, Field(ge=0, le=1)] | None = None
    scale_maximum: Annotated[Integer, Field(ge=2, le=MAX_RATING)] | None = None
    # True: 1 is worst in the file, so turn the ratings round. False: take them as they are. None: ask if in doubt.
    reversed_scale: Flag | None = None
    # Turns round only these factors.
    reversed_factors: Annotated[tuple[Factor, ...], Field(max_length=3)] = ()
    # Whether 03/04/2027 is in April. None: only where the column shows it.
    day_first: Flag | None = None
    columns: Annotated[dict[ColumnLetter, Meaning], Field(max_length=MAX_COLUMNS)] = {}
    rating_words: Annotated[dict[Name, Number], Field(max_length=300)] = {}
