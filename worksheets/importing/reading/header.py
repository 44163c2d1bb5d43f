"""Finding the rows that label the columns."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from analysis.ranking.scale import FACTORS
from worksheets.importing.reading import own_export
from worksheets.importing.reading.grid import Grid, one_line, trimmed
from worksheets.importing.reading.limits import HEADER_SEARCH_ROWS, MAX_COLUMNS
from worksheets.importing.reading.values import plain_number
from worksheets.importing.reading.vocabulary import COLUMN_CONCEPTS, MAX_LABEL_LENGTH, RANGE, vocabulary, wording

_MOST_ROWS = 12
_CANDIDATES = 6
_WHOSE = frozenset(("before", "after", "expert"))


@dataclass(frozen=True)
class Heading:
    """A column's own label, and the one that it shares with its neighbours."""

    label: str = ""
    group: str = ""

    @property
    def text(self) -> str:
        return f"{self.group} {self.label}".strip()


@dataclass(frozen=True)
class Header:
    top: int
    main: int
    bottom: int
    headings: list[Heading]
    is_ours: bool = False


def header_score(cells: Iterable[str]) -> float:
    """How much a row looks like a header: distinct labels count for it, numbers against."""
    weights: dict[object, float] = {}
    numbers = 0
    for cell in filter(None, map(trimmed, cells)):
        if plain_number(cell) is not None:
            numbers += 1
        elif len(cell) <= MAX_LABEL_LENGTH and not cell.endswith(":"):
            words = wording(cell)
            if key := words.concepts & COLUMN_CONCEPTS or words.letters:
                weights[key] = max(weights.get(key, 0), 1 if words.is_label else 0.6 / len(words.unknown) ** 0.5)
    return sum(weights.values()) - numbers / 2


def names_ratings(cells: Iterable[str]) -> bool:
    wordings = list(map(wording, cells))
    concepts = {concept for words in wordings for concept in words.concepts}
    letters = {words.letters[0] for words in wordings if len(words.letters) == 1 and len(words.unknown) < 3}
    return any(
        all(factor in concepts or letter in letters for factor, letter in zip(FACTORS, letter_set, strict=False))
        for letter_set in vocabulary().letter_sets
    )


def find_header(grid: Grid, chosen_row: int | None, columns_chosen: bool) -> Header | None:
    filled_rows = (row for row, cells in enumerate(grid.rows) if any(map(trimmed, cells)))
    rows = list(islice(filled_rows, HEADER_SEARCH_ROWS))
    if chosen_row is not None:
        rows = [chosen_row - 1] if chosen_row <= len(grid.rows) else []
    for row in rows:
        if own_export.is_own_header(grid.rows[row]):
            return Header(row, row, row, [Heading(trimmed(cell)) for cell in grid.rows[row]], is_ours=True)
    scores = {row: header_score(grid.rows[row]) for row in rows}
    best = sorted(rows, key=lambda row: -scores[row])[:_CANDIDATES]
    headers = [header for row in best if _is_fmea(header := _around(grid, row))]
    if headers:
        # A later table with a few more labels must not hide the rows above it.
        return min((header for header in headers if _is_rival(header, headers[0], scores)), key=lambda h: h.top)
    if rows and (chosen_row or columns_chosen):
        return _around(grid, max(rows[:20], key=lambda row: len(grid.filled(row))))
    return None


def _is_rival(header: Header, best: Header, scores: dict[int, float]) -> bool:
    labels = [heading.label for heading in header.headings]
    is_full = names_ratings(labels) and any("failure_mode" in wording(label).concepts for label in labels)
    return header is best or (header.bottom < best.top and is_full and scores[header.main] >= 3)


def _is_fmea(header: Header) -> bool:
    labels = [heading.label for heading in header.headings if heading.label]
    concepts = {concept for label in labels if len(wording(label).unknown) < 3 for concept in wording(label).concepts}
    names_modes = "failure_mode" in concepts or ("failure" in concepts and concepts & {"effects", "cause", "severity"})
    is_rated = names_ratings(heading.text for heading in header.headings)
    return len(labels) > 1 and (is_rated or (bool(names_modes) and header_score(labels) >= 1.5))


def _around(grid: Grid, main: int) -> Header:
    top = bottom = main
    while bottom + 1 < min(len(grid.rows), main + _MOST_ROWS) and _continues_below(grid, main, bottom + 1):
        bottom += 1
    while top > max(0, main - 4) and _continues_above(grid, top - 1, bottom):
        top -= 1
    rows = [row for row in range(top, bottom + 1) if not _numbers_columns(grid, row)]
    return Header(top, main, bottom, _headings(grid, rows or [main]))


def _numbers_columns(grid: Grid, row: int) -> bool:
    """Some forms number their columns under the labels."""
    cells = [cell.strip("()") for cell in grid.filled(row).values()]
    return len(cells) > 5 and cells == [str(number + 1) for number in range(len(cells))]


def _continues_below(grid: Grid, main: int, row: int) -> bool:
    filled = grid.filled(row)
    if _numbers_columns(grid, row) or (
        filled and all(set(cell) <= set("-:=") and cell[2:] for cell in filled.values())
    ):
        return True
    if any(plain_number(cell) is not None for cell in filled.values()):
        return False
    spanning = [merge for merge in grid.merges if merge.top <= main and merge.bottom >= row]
    if any(grid.cell(merge.top, merge.left) for merge in spanning):
        return True
    if not filled or (len(filled) == 1 and min(filled) <= min(grid.filled(main), default=0)):
        return False
    if all(len(cell) == 1 and cell.isalpha() for cell in filled.values()):
        return True
    labels = [cell for cell in filled.values() if _is_label_part(cell)]
    under_ratings = [column for column in filled if _rating_above(grid, main, column)]
    if len(labels) == len(filled) or (len(labels) > 1 and 2 * len(labels) > len(filled) and not under_ratings):
        return True
    # The names of experts, repeated under each factor while the other columns stay blank.
    is_only_names = len(under_ratings) == len(filled) >= 4 and 2 * len(set(filled.values())) <= len(filled)
    return is_only_names and not all(grid.cell(main, column) for column in filled)


def _is_label_part(cell: str) -> bool:
    words = wording(cell)
    is_rating = "level" in words.concepts and not words.concepts & COLUMN_CONCEPTS
    return bool(words.concepts or words.letters or RANGE.search(cell)) and not words.unknown and not is_rating


def _rating_above(grid: Grid, row: int, column: int) -> bool:
    label = next((cell for left in range(column, -1, -1) if (cell := grid.cell(row, left))), "")
    words = wording(label)
    return bool(words.concepts.intersection(FACTORS)) or (words.is_label and not words.concepts & COLUMN_CONCEPTS)


def _continues_above(grid: Grid, row: int, bottom: int) -> bool:
    filled = grid.filled(row)
    if any(merge.top <= row < merge.bottom <= bottom and grid.cell(merge.top, merge.left) for merge in grid.merges):
        return True
    below = grid.filled(row + 1)
    first = min(below, default=0)
    leading = {concept for column, cell in filled.items() if column < first for concept in wording(cell).concepts}
    if {"failure_mode", "cause"} <= leading and len(filled) > 2 and names_ratings(below.values()):
        return True
    if not filled or any(":" in cell or "：" in cell or plain_number(cell) is not None for cell in filled.values()):
        return False
    if len(filled) == 1 and min(filled) <= first:
        return False
    if all(len(cell) == 1 for cell in filled.values()) or all(map(_is_label_part, filled.values())):
        return True
    if any(column not in below and wording(cell).is_label for column, cell in filled.items()) and first > min(filled):
        return True
    labels = [cell for column, cell in below.items() if _rating_above(grid, row + 1, column)]
    over_ratings = [column for column in filled if column in below and _rating_above(grid, row + 1, column)]
    says_whose = any(wording(cell).concepts & _WHOSE for cell in filled.values())
    return len(set(labels)) < len(labels) and (says_whose or len(over_ratings) > 1 or over_ratings == list(filled))


def _headings(grid: Grid, rows: list[int]) -> list[Heading]:
    width = max(max(grid.filled(row), default=-1) for row in rows) + 1
    own: list[list[str]] = [[] for _ in range(width)]
    shared: list[list[str]] = [[] for _ in range(width)]
    for row in rows:
        labelled_below = {column for lower in rows if lower > row for column in grid.filled(lower)}
        for column, text in grid.filled(row).items():
            span = _span(grid, row, column, labelled_below)
            is_group = len(span) > 1 and not labelled_below.isdisjoint(span)
            for covered in span[: width - column]:
                if text.strip("-:=") and text not in shared[covered]:
                    (shared if is_group else own)[covered].append(text)
    return [
        Heading(_joined(parts), _joined(group)) if parts else Heading(_joined(group))
        for parts, group in zip(own, shared, strict=True)
    ]


def _span(grid: Grid, row: int, column: int, labelled_below: set[int]) -> range:
    """The columns under a cell. Where nothing is merged, a group's label reaches to the next one."""
    merges = [merge for merge in grid.merges if merge.top == row and merge.right > merge.left]
    if merges:
        right = next((merge.right for merge in merges if merge.left == column), column)
        return range(column, min(right + 1, MAX_COLUMNS))
    end = column + 1
    text = grid.cell(row, column)
    while len(text) > 1 and column in labelled_below and end in labelled_below and not grid.cell(row, end):
        end += 1
    return range(column, end)


def _joined(parts: list[str]) -> str:
    pieces = " ".join(parts).split()
    is_stacked = len(pieces) > 2 and all(len(piece) == 1 and piece.isalpha() for piece in pieces)
    return one_line(("" if is_stacked else " ").join(pieces))
