"""What each column's label and values suggest, before any meaning is settled."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from statistics import median_high

from analysis.ranking.scale import FACTORS, Factor
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.grid import Grid, letter, trimmed
from worksheets.importing.reading.header import Header, Heading
from worksheets.importing.reading.own_export import RESULT_PREFIX
from worksheets.importing.reading.values import Profile, profile, rating_number
from worksheets.importing.reading.vocabulary import COLUMN_CONCEPTS, MAX_LABEL_LENGTH, Wording, vocabulary, wording

_SAMPLE_ROWS = 400
_EXPLAINED = re.compile(r"(.+?)(?:[:(]| [-–—] )\s*(?:\S+\s+){3}")


@dataclass(eq=False)
class Column:
    index: int
    heading: Heading
    words: Wording
    sample: list[str]
    values: Profile
    # Columns between the same two empty ones share a block.
    block: int = 0
    factor: Factor | None = None
    is_after_action: bool = False
    # One of `Meaning`, or of the further ones that only our own export has.
    meaning: str | None = None
    expert: str = ""
    # Which of a row's actions it belongs to.
    action: int = 1

    @property
    def letter(self) -> str:
        return letter(self.index)

    def says(self, *concepts: str) -> bool:
        """Whether its label or its group's label names one of these."""
        return not (self.words.concepts | wording(self.heading.group).concepts).isdisjoint(concepts)


def sample_rows(grid: Grid, header: Header) -> list[int]:
    """The first rows that are full enough to be failure modes, so that notes and legends weigh little."""
    rows = (row for row in range(header.bottom + 1, len(grid.rows)) if any(grid.rows[row]))
    labels = {cell for row in range(header.top, header.bottom + 1) for cell in grid.filled(row).values()}
    cells = {row: grid.filled(row).values() for row in islice(rows, _SAMPLE_ROWS)}
    sizes = {row: len(filled) for row, filled in cells.items() if not labels.issuperset(filled)}
    usual = median_high(list(sizes.values())[:3] or [0])
    return [row for row, size in sizes.items() if 2 * size > usual]


def survey_columns(grid: Grid, header: Header, choices: Choices) -> list[Column]:
    used = _used_columns(grid, header)
    width = max([len(header.headings), *(column + 1 for column in used)])
    rows, rating_words = sample_rows(grid, header), frozenset(map(str.casefold, choices.rating_words))
    columns: list[Column] = []
    block = 0
    for index in range(width):
        heading = header.headings[index] if index < len(header.headings) else Heading()
        if not heading.text and index not in used:
            block += bool(columns)
            continue
        sample = [grid.cell(row, index) for row in rows]
        columns.append(Column(index, heading, _words(heading), sample, profile(sample, rating_words), block))
    _note_factors(columns)
    return columns


def _used_columns(grid: Grid, header: Header) -> set[int]:
    used = {index for index, heading in enumerate(header.headings) if heading.text}
    unknown = [index for index in range(max(map(len, grid.rows))) if index not in used]
    for cells in islice(grid.rows, header.bottom + 1, None):
        if found := {index for index in unknown if index < len(cells) and cells[index] and trimmed(cells[index])}:
            used |= found
            unknown = [index for index in unknown if index not in found]
    return used


def _words(heading: Heading) -> Wording:
    if heading.label.startswith(RESULT_PREFIX):
        return Wording(frozenset(["other"]))
    own, group = _label_words(heading.label), wording(heading.group)
    concepts = own.concepts & COLUMN_CONCEPTS
    # Under "Severity" a label can only say whose rating it is, even if it is `E1` or `D`.
    if len(group.concepts.intersection(FACTORS)) == 1 and group.is_label and not concepts and own.unknown:
        return Wording(group.concepts | own.concepts, own.unknown)
    completes_group = concepts == {"failure"} and len(group.concepts & COLUMN_CONCEPTS) == 1
    return wording(heading.text) if completes_group or not (concepts or own.letters) else own


def _label_words(label: str) -> Wording:
    """In "Detection (how likely the cause is to be found)", only the opening says what the column is."""
    words, explained = wording(label), _EXPLAINED.match(label[:MAX_LABEL_LENGTH])
    if not (explained and words.unknown and (opening := wording(explained[1])).is_label):
        return words
    if not opening.concepts & {*FACTORS, "failure_mode", "effects", "cause"}:
        return words
    concepts = opening.concepts | (words.concepts - COLUMN_CONCEPTS) | (words.concepts & {"other"})
    return replace(words, concepts=concepts, letters=opening.letters)


def _note_factors(columns: list[Column]) -> None:
    lettered = []
    for column in columns:
        words = column.words
        named = [factor for factor in FACTORS if factor in words.concepts]
        is_lookalike = bool(words.concepts & {"other", "rpn"}) and not (words.letters and len(named) == 1)
        if len(named) == 1 and len(words.letters) < 2 and not is_lookalike:
            column.factor = named[0]
        elif len(set(words.letters)) == 1 and not named and not is_lookalike:
            lettered += [column] if not column.values.is_prose or len(column.heading.label) == 1 else []
    # Beside `F`, `G` and `N`, prose under "Détection" is not the third rating.
    rated = {column.factor for column in columns if column.factor != "detection" or not column.values.is_prose}
    letters = {column.words.letters[0] for column in lettered}
    for named_factors, letter_set in product((rated, {column.factor for column in columns}), vocabulary().letter_sets):
        factors = dict(zip(letter_set, FACTORS, strict=False))
        if all(short in letters or factor in named_factors for short, factor in factors.items()):
            for column in lettered:
                column.factor = factors.get(column.words.letters[0])
            _unmark_lookalikes(lettered)
            return


def _unmark_lookalikes(lettered: list[Column]) -> None:
    """In `S, O, R` the third letter may stand for the risk, and `N°` numbers the rows."""
    pair = [next((c.sample for c in lettered if c.factor == factor), []) for factor in FACTORS[:2]]
    for column in lettered:
        is_doubtful = column.factor == "detection" and column.words.letters != ("d",) and all(pair)
        is_number = column.heading.label.upper() in ("N°", "N.", "N °", "N.°")
        if is_doubtful and (is_number or product_share(pair, column.sample) > 0.8):
            column.factor = None


def product_share(factors: Sequence[Sequence[str]], products: Sequence[str]) -> float:
    """The share of the rows with all these numbers in which the factors multiply to the product."""
    verdicts = []
    for cells in zip(products, *factors, strict=True):
        numbers = [number for cell in cells if (number := rating_number(cell)) is not None]
        if len(numbers) == len(cells) and numbers[0]:
            verdicts.append(is_product(numbers[0], numbers[1:]))
    return sum(verdicts) / len(verdicts) if verdicts else 0


def is_product(typed: float, factors: Sequence[float]) -> bool:
    """A product of fractions may have been rounded to a whole number."""
    return abs(typed - math.prod(factors)) <= 0.5
