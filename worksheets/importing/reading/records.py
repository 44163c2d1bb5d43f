"""Which rows under the header are failure modes, and what their merged cells stand for."""

from dataclasses import dataclass, field

from analysis.documents import quoted
from analysis.ranking.scale import FACTORS
from worksheets.importing.reading.evidence import Column
from worksheets.importing.reading.grid import Grid, Warnings, cell_at
from worksheets.importing.reading.header import Header, header_score, names_ratings
from worksheets.importing.reading.limits import MAX_CELLS
from worksheets.importing.reading.values import is_formula_error, plain_number, rating_number
from worksheets.importing.reading.vocabulary import RANGE, Wording, wording

Cells = dict[int, str]
_SHORT_LABEL = 60


@dataclass(slots=True)
class Record:
    row: int
    cells: Cells
    section: str = ""


@dataclass
class Body:
    records: list[Record] = field(default_factory=list)
    # Legends, signatures and whatever stands beside the table, by row.
    notes: dict[int, Cells] = field(default_factory=dict)


def read_body(grid: Grid, header: Header, columns: list[Column], warnings: Warnings) -> Body:
    rows = range(header.bottom + 1, len(grid.rows))
    if header.is_ours:
        return Body(
            [
                Record(row, {at: cell for at, cell in enumerate(grid.rows[row]) if cell})
                for row in rows
                if any(grid.rows[row])
            ]
        )
    sorter = _Sorter(grid, header, columns, warnings)
    for row in rows:
        sorter.take(row)
    sorter.close_section()
    return sorter.body


def _merged_cells(grid: Grid, header: Header) -> dict[int, Cells]:
    """What merged ranges give to the rows below their first."""
    given: dict[int, Cells] = {}
    count = 0
    for merge in grid.merges:
        if merge.top > header.bottom and (text := grid.cell(merge.top, merge.left)):
            rows = range(merge.top + 1, min(merge.bottom + 1, len(grid.rows)))
            if (count := count + len(rows)) > MAX_CELLS:
                raise grid.refusal(cell_at(merge.top, merge.left), "merged ranges overlap. Unmerge them.")
            for row in rows:
                given.setdefault(row, {})[merge.left] = text
    return given


class _Sorter:
    def __init__(self, grid: Grid, header: Header, columns: list[Column], warnings: Warnings) -> None:
        def having(*meanings: str | None) -> list[int]:
            return [column.index for column in columns if column.meaning in meanings]

        self.body = Body()
        self._grid, self._warnings = grid, warnings
        self._merged = _merged_cells(grid, header)
        self._banners = {(merge.top, merge.left) for merge in grid.merges if merge.right - merge.left > 1}
        self._labels = {pair for row in range(header.top, header.bottom + 1) for pair in grid.filled(row).items()}
        self._ratings, self._beside = having(*FACTORS), having(None)
        self._modes, self._components = having("failure_mode"), having("component")
        self._subjects = having("failure_mode", "cause", "function", "component")
        self._references = having("reference")
        self._prose = having("effects", "prevention_controls", "detection_controls", "recommended_action")
        self._first = columns[0].index
        self._section: Record | None = None
        self._section_is_used = self._in_legend = False
        self._last_row = header.bottom

    def take(self, row: int) -> None:
        cells = self._grid.filled(row)
        if beside := {column: cells.pop(column) for column in self._beside if column in cells}:
            self.body.notes[row] = beside
        merged = self._merged.get(row, {})
        # Some programs keep a copy of the value in every cell of a merged range.
        cells = {column: text for column, text in cells.items() if column not in merged} if merged else cells
        if self._is_empty(cells, merged) or self._repeats_header(cells):
            return
        if self._is_note(row, cells):
            self._leave_out(row, cells)
        elif self._continues(row, cells, merged):
            self._join(row, cells, is_guess=not merged)
        elif self._is_section(row, cells, merged):
            self.close_section()
            self._section, self._section_is_used = Record(row, cells), False
        elif merged or self._names_something(cells) or any(column in cells for column in self._prose):
            section = next(iter(self._section.cells.values())) if self._section else ""
            self.body.records.append(Record(row, cells | merged, section))
            self._section_is_used, self._in_legend, self._last_row = True, False, row
        else:
            self._leave_out(row, cells)

    def close_section(self) -> None:
        if self._section and not self._section_is_used:
            self._leave_out(self._section.row, self._section.cells)

    def _names_something(self, cells: Cells) -> bool:
        return any(column in cells for column in (*self._subjects, *self._ratings))

    def _is_empty(self, cells: Cells, merged: Cells) -> bool:
        """Forms come with numbered rows whose formulas give 0 or an error."""
        for column, text in cells.items():
            if column in self._references:
                if len(cells) == 1 and not any(map(str.isdigit, text[-3:])):
                    return False
            elif text != "0" and not is_formula_error(text) and text.strip("-–`()[]"):
                return False
        return not merged or not any(column in cells for column in self._references)

    def _repeats_header(self, cells: Cells) -> bool:
        repeats = len(self._labels.intersection(cells.items()))
        return repeats == len(cells) or (repeats > 1 and 2 * repeats > len(cells) and not self._has_moved(cells))

    def _has_moved(self, cells: Cells) -> bool:
        labels = {text for _, text in self._labels}
        is_rated = any(rating_number(cells.get(column, "")) is not None for column in self._ratings)
        return is_rated or any(text in labels and (at, text) not in self._labels for at, text in cells.items())

    def _is_note(self, row: int, cells: Cells) -> bool:
        opening = next(iter(cells.values()))
        mode = next((cells[column] for column in self._modes if column in cells), "")
        has_mode = mode not in ("", opening) and plain_number(mode) is None
        ratings = [rating_number(cells.get(column, "")) is not None for column in self._ratings]
        if has_mode and ratings and all(ratings):
            return False
        label = opening.replace("：", ":").partition(":")[0]
        words = wording(label) if len(label) < _SHORT_LABEL else Wording()
        concepts = frozenset() if words.unknown else words.concepts
        if not any(ratings) and self._is_guidance(cells):
            return True
        if "total" in concepts and "failure" not in concepts and not has_mode:
            return True
        if ratings and all(ratings) and (not self._in_legend or (mode and plain_number(mode) is None)):
            return False
        if words.is_label and not any(ratings):
            self._check_second_table(row, cells)
        is_apart = not has_mode or row > self._last_row + 1
        opens_legend = bool(concepts & {"legend", "scale", *FACTORS}) or (len(cells) < 3 and _states_scale(opening))
        if has_mode and label == opening and concepts.isdisjoint(FACTORS) and not any(map(str.isdigit, mode)):
            opens_legend = False  # A key or a scale is also a thing that can fail.
        if opens_legend and is_apart and not any(ratings) and row > self._last_row + 1:
            self._in_legend = True
        if self._in_legend or (opens_legend and is_apart and not any(ratings) and label != opening):
            return True
        return "signature" in concepts and not any(ratings) and (is_apart or label != opening)

    def _is_guidance(self, cells: Cells) -> bool:
        """Forms explain their columns under the header, and their formula anywhere."""
        if len(cells) == 1:
            return any("=" in text and wording(text).concepts & {"rpn", "scale"} for text in cells.values())
        questions = sum(text.endswith(("?", "？")) and len(text) > 5 for text in cells.values())
        sentences = sum(len(cells.get(column, "").split()) > 4 for column in self._ratings)
        return not self.body.records and max(questions, sentences) > 1

    def _check_second_table(self, row: int, cells: Cells) -> None:
        has_modes = any("failure_mode" in wording(cell).concepts for cell in cells.values())
        if has_modes and header_score(cells.values()) >= 3 and names_ratings(cells.values()):
            message = "a second table starts here with other columns. Move it to its own sheet."
            raise self._grid.refusal(f"row {row + 1}", message)

    def _continues(self, row: int, cells: Cells, merged: Cells) -> bool:
        if not self.body.records or self._names_something(cells) or any(at in cells for at in self._references):
            return False
        is_prose = self._first not in cells and any(column in cells for column in self._prose)
        return bool(merged) or (row == self._last_row + 1 and is_prose)

    def _join(self, row: int, cells: Cells, is_guess: bool) -> None:
        record = self.body.records[-1]
        for column, text in cells.items():
            if record.cells.get(column) != text:
                record.cells[column] = f"{record.cells.get(column, '')}\n{text}".lstrip()
        self._last_row = row
        if is_guess:
            self._warnings.add(f"row {row + 1}", f"joined to row {record.row + 1}, which it continues.", "joined rows")

    def _is_section(self, row: int, cells: Cells, merged: Cells) -> bool:
        if len(cells) > 1 or merged:
            return False
        [column] = cells
        is_subject = column in self._subjects or column in self._ratings
        return (row, column) in self._banners or (column == self._first and not is_subject)

    def _leave_out(self, row: int, cells: Cells) -> None:
        self.body.notes[row] = cells | self.body.notes.get(row, {})
        message = f"{quoted(' | '.join(cells.values()))} is not read as a failure mode. It is kept as a header field."
        self._warnings.add(f"row {row + 1}", message, "rows that are not failure modes")


def _states_scale(text: str) -> bool:
    return bool(RANGE.search(text) and wording(text).concepts & {"scale", *FACTORS})
