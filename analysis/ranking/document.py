"""The `ranking` study document: rows and settings in one piece of JSON."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, WithJsonSchema, model_validator

from analysis.documents import (
    MAX_PROBLEMS,
    Document,
    Fraction,
    Integer,
    InvalidInput,
    Number,
    Problem,
    ShortText,
    Text,
    union_tag,
)
from analysis.ranking.pooling import Opinion, Ratings
from analysis.ranking.ranking import Ranking, rank
from analysis.ranking.result import RankingResult, ranking_result
from analysis.ranking.scale import FACTORS, MAX_RATING, Factor, Scale
from analysis.ranking.settings import MAX_EXPERTS, RankingSettings
from analysis.study import Checkpoint, StudyDocument

MAX_ROWS = 250_000
SMALLEST_PART = 1e-6


def _not_all_zero(triple: tuple[float, ...]) -> tuple[float, ...]:
    if max(triple) < SMALLEST_PART:
        raise ValueError("Truth, indeterminacy and falsity may not all be 0.")
    return triple


# Only the scale can tell a rating from a mistake, and say what it allows, so any value passes here.
Rating = Annotated[
    Any,
    WithJsonSchema(
        {
            "description": "A number on the rating scale, or the name of one of its steps.",
            "anyOf": [{"type": "number", "minimum": 0, "maximum": MAX_RATING}, {"type": "string"}],
        }
    ),
]
Weight = Annotated[Number, Field(ge=1e-6, le=1e6)]
Triple = Annotated[tuple[Fraction, ...], Field(min_length=3, max_length=3), AfterValidator(_not_all_zero)]


class ExpertOpinion(Document):
    expert: ShortText = ""
    rating: Rating
    weight: Weight = 1
    confidence: Fraction = 1
    triple: Triple | None = None


AgreedOrPanel = Annotated[
    Annotated[Rating | None, Tag(union_tag("agreed"))]
    | Annotated[list[ExpertOpinion], Field(max_length=MAX_EXPERTS), Tag(union_tag("panel"))],
    Discriminator(lambda value: union_tag("panel" if isinstance(value, list) else "agreed")),
]
RowId = Annotated[
    Annotated[Integer, Tag(union_tag("number"))] | Annotated[ShortText, Tag(union_tag("text"))],
    Discriminator(lambda value: union_tag("number" if isinstance(value, int) else "text")),
]


class RowDocument(Document):
    id: RowId | None = None
    component: Text | None = None
    failure_mode: Text
    severity: AgreedOrPanel = None
    occurrence: AgreedOrPanel = None
    detection: AgreedOrPanel = None


class RankingDocument(StudyDocument):
    kind: Literal["ranking"] = "ranking"
    name: ShortText = ""
    settings: RankingSettings = RankingSettings()
    rows: Annotated[list[RowDocument], Field(max_length=MAX_ROWS)]

    _ratings: Ratings

    @model_validator(mode="after")
    def _check_ratings(self) -> Self:
        self._ratings = _read_ratings(self.rows, self.settings.scale)
        return self

    def rank(self) -> Ranking:
        return rank(self._ratings, self.settings)

    def labels(self) -> list[dict[str, Any]]:
        keys = ("id", "component", "failure_mode")
        return [{key: value for key in keys if (value := getattr(row, key)) is not None} for row in self.rows]

    def merge(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> RankingResult:
        return ranking_result(self.rank(), self.labels())


def _read_ratings(rows: list[RowDocument], scale: Scale) -> Ratings:
    problems: list[Problem] = []

    def read(value: object, index: int, factor: Factor, *place: str | int) -> float:
        try:
            return scale.rating(factor, value)
        except InvalidInput as error:
            problems.extend(error.within("rows", index, factor, *place).problems)
            if len(problems) >= MAX_PROBLEMS:
                raise InvalidInput(problems) from None
            return 0

    agreed: list[list[float | None]] = [[None] * 3 for _ in rows]
    opinions = []
    for index, row in enumerate(rows):
        for column, factor in enumerate(FACTORS):
            given = getattr(row, factor)
            if isinstance(given, list):
                for seat, expert in enumerate(given):
                    rating = read(expert.rating, index, factor, seat, "rating")
                    opinions.append(Opinion(index, factor, rating, expert.weight, expert.confidence, expert.triple))
            elif given is not None:
                agreed[index][column] = read(given, index, factor)
    if problems:
        raise InvalidInput(problems)
    return Ratings.of(agreed, opinions)
