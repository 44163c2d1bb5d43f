"""What a file says about its scale in titles, notes and legends."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from analysis.documents import quoted
from analysis.ranking.scale import FACTORS, Factor
from worksheets.importing.reading.grid import Grid, cell_at
from worksheets.importing.reading.records import Cells
from worksheets.importing.reading.vocabulary import RANGE, wording

_STEP = re.compile(r"(?<![\d.,-])(\d{1,2})\s*(?:[=:：]|\s[-–—]\s|is\b)\s*([^\W\d][^\d\n;,)]*)")
_USUAL_MAXIMA = range(3, 11)


@dataclass
class Legend:
    """Each finding with the place that gave it."""

    ranges: dict[tuple[int, int], str] = field(default_factory=dict)
    reversed_factors: dict[Factor, str] = field(default_factory=dict)

    def read_steps(self, text: str, factors: list[Factor], place: str) -> None:
        """Take note of text such as `1 = catastrophic, 2 = critical`."""
        steps = {int(number): name for number, name in _STEP.findall(text)}
        self._read_lowest(steps.get(1, ""), factors, place)
        if factors and min(steps, default=2) <= 1 and max(steps) in _USUAL_MAXIMA and not RANGE.search(text):
            is_whole = len(steps) == max(steps) - min(steps) + 1
            if is_whole or (len(steps) == 2 and max(steps) in (5, 10)):
                self.ranges.setdefault((min(steps), max(steps)), place)

    def read_notes(self, grid: Grid, notes: dict[int, Cells]) -> None:
        for row, cells in notes.items():
            for column, text in cells.items():
                place = _place(grid, row, column)
                if text in ("0", "1"):
                    self._read_ladder(notes, row, column, place)
                elif not text.isdigit() and any(map(str.isdigit, text)):
                    self._read_text(f"{cells.get(column - 1, '')} {text}"[:2000], place)

    def _read_text(self, text: str, place: str) -> None:
        concepts = wording(text).concepts
        factors = [factor for factor in FACTORS if factor in concepts]
        self.read_steps(text, factors, place)
        for line in text.splitlines():
            ranges = {(int(low), int(high)) for low, high in RANGE.findall(line)}
            concepts = wording(line).concepts
            # "Severity 1-3: minor" names a band, not the scale.
            is_band = "level" in concepts and "scale" not in concepts and not _STEP.search(line)
            is_band = is_band or bool(re.search(r"(?<![\d.])[2-9]\s*[-–]\s*\d", text))
            if concepts & {"scale", *FACTORS} and not is_band:
                self.ranges |= {found: place for found in ranges if found[1] in _USUAL_MAXIMA}

    def _read_ladder(self, notes: dict[int, Cells], row: int, column: int, place: str) -> None:
        """A table whose rows count up or down from this cell, under a factor's name."""
        lowest = int(notes[row][column])
        for step in (1, -1):
            length = 1
            while length < 12 and notes.get(row + step * length, {}).get(column) == str(lowest + length):
                length += 1
            top, highest = min(row, row + step * (length - 1)), lowest + length - 1
            is_cut_short = notes.get(row + step * length, {}).get(column, " ")[0].isdigit()
            if highest not in _USUAL_MAXIMA or is_cut_short:
                continue
            if wording(notes.get(top - 1, {}).get(column, "")).concepts & {"reference", "component"}:
                continue
            named = dict(_factors_near(notes, top, column))
            if named:
                self.ranges.setdefault((lowest, highest), place)
            for at, factor in named.items():
                name = notes[row].get(at if notes[row].get(at) != str(lowest) else at + 1, "")
                self._read_lowest(name, [factor], place)

    def _read_lowest(self, name: str, factors: list[Factor], place: str) -> None:
        words = wording(name)
        for factor in factors or FACTORS:
            is_worst = f"worst_{factor}" in words.concepts and bool(factors) and not words.unknown
            if "worst" in words.concepts or (is_worst and (len(factors) == 1 or factor == "severity")):
                self.reversed_factors.setdefault(factor, place)


def _factors_near(notes: dict[int, Cells], top: int, column: int) -> Iterator[tuple[int, Factor]]:
    for row in (top - 2, top - 1):
        for at, text in notes.get(row, {}).items():
            factors = [factor for factor in FACTORS if factor in wording(text).concepts]
            if abs(at - column) <= 3 and len(factors) == 1 and len(wording(text).unknown) < 3:
                yield at, factors[0]


def _place(grid: Grid, row: int, column: int) -> str:
    return cell_at(row, column) + (f" of sheet {quoted(grid.name)}" if grid.name else "")
