"""A look at an XLSX sheet before calamine loads it.

calamine makes room for every cell up to the furthest one, and gives errors and uncalculated formulas as blanks.
"""

from zipfile import ZipFile

from worksheets.importing.reading.grid import Grid, cell_at, column_index
from worksheets.importing.reading.limits import MAX_UNPACKED_BYTES
from worksheets.importing.reading.packed_xml import scan


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """The part of the archive that holds each sheet, by the sheet's name."""
    targets, parts = {}, {}
    names = {name.lower(): name for name in archive.namelist()}

    def relationship(_: str, attributes: dict[str, str]) -> None:
        target = attributes.get("Target", "")
        targets[attributes.get("Id")] = target[1:] if target.startswith("/") else f"xl/{target}"

    def sheet(tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == "sheet":
            link = next((value for key, value in attributes.items() if key.endswith(":id")), None)
            parts[attributes["name"]] = names.get(targets.get(link, "").lower(), "")

    scan(archive, "xl/_rels/workbook.xml.rels", relationship)
    scan(archive, "xl/workbook.xml", sheet)
    return parts


def shared_text_lengths(archive: ZipFile) -> list[int]:
    lengths = [0]

    def start(tag: str, _: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == "si":
            lengths.append(0)

    def text(characters: str) -> None:
        lengths[-1] += len(characters)

    for name in archive.namelist():
        if name.lower() == "xl/sharedstrings.xml":
            scan(archive, name, start, text)
    return lengths[1:]


class Survey:
    """Refuses a sheet that is too large, and notes what its seeming blanks hold."""

    def __init__(self, grid: Grid, shared_lengths: list[int]) -> None:
        self.not_blank: dict[tuple[int, int], str] = {}
        self._grid, self._shared_lengths = grid, shared_lengths
        self._row = self._column = -1
        self._height = self._width = self._characters = 0
        self._kind = self._tag = ""
        self._columns: dict[str, int] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._tag = tag = tag.rpartition(":")[2]
        if tag == "c":
            self._kind = attributes.get("t", "")
            self._move_to(attributes.get("r"))
        elif tag in ("v", "is", "f"):
            self._note_content(is_formula=tag == "f")
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self._grid.hidden_rows.add(self._row)

    def text(self, characters: str) -> None:
        if self._tag != "v" or not characters.strip():
            return
        if self._kind == "e":
            self.not_blank[self._row, self._column] = characters
        elif self._kind == "s":
            self._characters += self._shared_lengths[int(characters)]
            if self._characters > MAX_UNPACKED_BYTES:
                message = f"at most {MAX_UNPACKED_BYTES:,} characters can be read. Split the table."
                raise self._grid.refusal(cell_at(self._row, self._column), message)
        else:
            self.not_blank.pop((self._row, self._column), None)

    def _move_to(self, address: str | None) -> None:
        if not address:
            self._column += 1
            return
        letters = address.rstrip("0123456789")
        if letters not in self._columns:
            self._columns[letters] = column_index(letters[:4])
        self._row, self._column = int(address[len(letters) :]) - 1, self._columns[letters]

    def _note_content(self, is_formula: bool) -> None:
        if self._row >= self._height or self._column >= self._width:
            self._height, self._width = max(self._height, self._row + 1), max(self._width, self._column + 1)
            self._grid.check_extent(self._height, self._width, cell_at(self._row, self._column))
        if is_formula and self._kind not in ("str", "s"):
            self.not_blank[self._row, self._column] = "#UNCALCULATED"
