"""OpenDocument spreadsheets, read here because calamine gives none of their merged cells."""

from zipfile import ZipFile

from analysis.documents import MAX_TEXT_LENGTH, invalid
from worksheets.importing.reading.grid import Grid, Merge, cell_at, number_text
from worksheets.importing.reading.limits import MAX_CELLS
from worksheets.importing.reading.packed_xml import scan

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACING = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}


def read_ods(archive: ZipFile) -> list[Grid]:
    reader = _Reader()
    scan(archive, "content.xml", reader.start, reader.text, reader.end)
    return reader.grids


class _Reader:
    """Repeated rows and cells take room only where they hold something."""

    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self._row = self._column = self._width = self._cell_count = 0
        self._row_repeats = 1
        self._cells: list[str] = []
        self._cell: dict[str, str] = {}
        self._paragraphs: list[str] = []
        self._in_paragraph = False
        self._depth_in_drawing = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._depth_in_drawing or tag == "office:annotation" or tag.startswith("draw:"):
            self._depth_in_drawing += 1
        elif tag in _CELLS:
            self._cell, self._paragraphs = attributes, []
        elif tag == "text:p":
            self._paragraphs.append("")
            self._in_paragraph = True
        elif tag in _SPACING:
            self.text(_SPACING[tag] * min(int(attributes.get("text:c", 1)), MAX_TEXT_LENGTH))
        elif tag == "table:table-row":
            self._cells, self._column = [], 0
            self._row_repeats = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            if attributes.get("table:visibility", "visible") != "visible":
                self.grids[-1].hidden_rows.add(self._row)
        elif tag == "table:table":
            self.grids.append(Grid(attributes.get("table:name", ""), []))
            self._row = self._width = 0

    def text(self, characters: str) -> None:
        if not self._in_paragraph or self._depth_in_drawing:
            return
        self._paragraphs[-1] += characters
        if len(self._paragraphs[-1]) > MAX_TEXT_LENGTH:
            message = f"a cell may hold at most {MAX_TEXT_LENGTH:,} characters."
            raise self.grids[-1].refusal(cell_at(self._row, self._column), message)

    def end(self, tag: str) -> None:
        if self._depth_in_drawing:
            self._depth_in_drawing -= 1
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "table:table-row":
            self._end_row()

    def _value(self) -> str:
        match self._cell.get("office:value-type"):
            case "float" | "currency":
                return number_text(float(self._cell["office:value"]))
            case "date":
                return self._cell["office:date-value"].replace("T", " ").removesuffix(" 00:00:00")
            case "boolean":
                return self._cell["office:boolean-value"].upper()
        return "\n".join(self._paragraphs)

    def _end_cell(self) -> None:
        grid, row, column = self.grids[-1], self._row, self._column
        repeats = max(1, int(self._cell.get("table:number-columns-repeated", 1)))
        self._column += repeats
        if value := self._value():
            self._width = max(self._width, self._column)
            grid.check_extent(row + self._row_repeats, self._width, cell_at(row, column))
            self._cells += [""] * (column - len(self._cells)) + [value] * repeats
        height, width = (int(self._cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if height > 1 or width > 1:
            grid.merges.append(Merge(row, column, row + height - 1, column + width - 1))

    def _end_row(self) -> None:
        if self._cells:
            rows = self.grids[-1].rows
            self._cell_count += len(self._cells) * self._row_repeats + self._row - len(rows)
            if self._cell_count > MAX_CELLS:
                raise invalid(f"At most {MAX_CELLS:,} cells can be read. Save the FMEA sheet as a file of its own.")
            rows += [[]] * (self._row - len(rows)) + [self._cells] * self._row_repeats
        self._row += self._row_repeats
