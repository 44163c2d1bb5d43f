"""The paper sizes of reports, all in landscape."""

from typing import Literal, NamedTuple

PaperName = Literal["a4", "a3", "letter", "legal", "tabloid"]
_SIDE_MARGINS = 71.8  # As in pdf/template.typ.


class Paper(NamedTuple):
    """In points. `excel_code` is the size's number in a workbook."""

    title: str
    width: float
    height: float
    excel_code: int

    @property
    def text_width(self) -> int:
        return int(self.width - _SIDE_MARGINS)


PAPERS: dict[PaperName, Paper] = {
    "a4": Paper("A4", 841.89, 595.28, 9),
    "a3": Paper("A3", 1190.55, 841.89, 8),
    "letter": Paper("US Letter", 792, 612, 1),
    "legal": Paper("US Legal", 1008, 612, 5),
    "tabloid": Paper("US Tabloid", 1224, 792, 3),
}
A4 = PAPERS["a4"]
