"""What a cell under a rating's label holds."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from worksheets.importing.reading.vocabulary import tokens, vocabulary, wording

_NUMBER = r"([-+]?\d{1,15}(?:[.,]\d+)?(?:[eE][-+]?\d{1,2})?)"
_NAME = r"([^\W\d]\D{0,60}?)"
_POINTS = "分点點점"
_PLAIN = re.compile(rf"'?{_NUMBER}\.?|=\"?{_NUMBER}\"?")
_NUMBER_FIRST = re.compile(rf"{_NUMBER}\s*([-–—:=(]?)\s*{_NAME}\)?")
_NAME_FIRST = re.compile(rf"{_NAME}\s*(?:\(|[:=]|\s[-–—]\s)\s*{_NUMBER}\s*\)?")
_DATE = re.compile(r"\d{1,4}[-./]\d{1,2}([-./]\d{1,4})?\b.{0,9}|\d{1,2}[-. ]+[^\W\d]{3,4}\.?(-\d+)?")
_FORMULA_ERROR = re.compile(r"#(N/A|NV|UNCALCULATED|[^\W\d][\w/]+[!?])")
_LONGEST_RATING = 80


def _float(digits: str) -> float:
    return float(digits.replace(",", "."))


def plain_number(text: str) -> float | None:
    match = _PLAIN.fullmatch(text) if len(text) < _LONGEST_RATING else None
    return _float(match[1] or match[2]) if match else None


def is_level(text: str) -> bool:
    """Whether it is a rating in words, such as `Very high` or a class letter."""
    words = wording(text)
    return len(text) < 30 and (("level" in words.concepts and not words.unknown) or len(tokens(text)) == len(text) == 1)


def rating_number(text: str) -> float | None:
    """The number in `7`, `7,0`, `7 - High` or `High (7)`."""
    return _rating_number(text) if len(text) < _LONGEST_RATING else None


@lru_cache(maxsize=4096)
def _rating_number(text: str) -> float | None:
    text = unicodedata.normalize("NFKC", text).replace("−", "-")
    if (number := plain_number(text.rstrip(_POINTS))) is not None:
        return number
    if match := _NUMBER_FIRST.fullmatch(text):
        digits, separator, name = match.groups()
        is_date = name.rstrip(".").casefold() in vocabulary().months
        return _float(digits) if not is_date and (separator or (len(name) > 1 and is_level(name))) else None
    match = _NAME_FIRST.fullmatch(text)
    return _float(match[2]) if match else None


def is_formula_error(text: str) -> bool:
    return bool(_FORMULA_ERROR.fullmatch(text))


def looks_like_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def is_placeholder(text: str) -> bool:
    return text.casefold() in vocabulary().unrated


@dataclass(frozen=True)
class Profile:
    """Counts of what a sample of one column holds."""

    filled: int
    numbers: int
    plain_numbers: int
    rating_like: int

    @property
    def is_numeric(self) -> bool:
        return 2 * self.numbers > self.filled

    @property
    def is_prose(self) -> bool:
        # Lenient, so that a rating column with bad cells is refused and not passed over.
        return 3 * self.rating_like < self.filled


def profile(cells: list[str], rating_words: frozenset[str] = frozenset()) -> Profile:
    filled = [cell for cell in cells if cell and not is_placeholder(cell)]
    others = [cell for cell in filled if rating_number(cell) is None]
    rating_like = sum(
        len(cell) < _LONGEST_RATING
        and (cell.casefold() in rating_words or is_formula_error(cell) or looks_like_date(cell) or is_level(cell))
        for cell in others
    )
    numbers = len(filled) - len(others)
    return Profile(len(filled), numbers, sum(plain_number(cell) is not None for cell in filled), numbers + rating_like)
