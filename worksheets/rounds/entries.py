"""A ballot as boxes of text."""

from collections.abc import Mapping

from analysis.documents import InvalidInput, Problem, parse
from analysis.ranking.scale import Factor
from worksheets.experts.entries import Entry, rating_texts, typed_rating
from worksheets.rounds.ballots import Ballot, judged, write_ballot
from worksheets.rounds.judging import choices, pairs
from worksheets.rounds.models import BallotRating, Seat


class RatingEntry(Entry[Seat]):
    def __init__(
        self, row: int, label: str, factor: Factor, given: BallotRating | None, data: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(f"{row}-{factor}", f"{label}{factor}", rating_texts(given), data)
        self.row, self.factor = row, factor

    def _write(self, seat: Seat) -> None:
        values = typed_rating(self.texts) if any(self.texts.values()) else {"rating": None}
        try:
            write_ballot(
                seat, parse(Ballot, {"ratings": [{"failure_mode": self.row, "factor": self.factor, **values}]})
            )
        except InvalidInput as error:
            raise InvalidInput(Problem(problem.place[2:], problem.message) for problem in error.problems) from None


class JudgementEntry(Entry[Seat]):
    def __init__(self, seat: Seat, pair: str, data: Mapping[str, str] | None = None) -> None:
        label = " against ".join(pairs()[pair]).capitalize()
        super().__init__(pair, label, {"rating": judged(seat).get(pair, "")}, data)
        self.choices = choices(seat.round.judgement_scale, pair)

    def _write(self, seat: Seat) -> None:
        write_ballot(seat, parse(Ballot, {"judgements": {self.prefix: self.texts["rating"] or None}}))
