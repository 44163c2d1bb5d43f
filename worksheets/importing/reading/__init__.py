"""Reading an FMEA worksheet from a spreadsheet or delimited text. Nothing here imports Django."""

from worksheets.importing.reading.choices import Choices, Meaning
from worksheets.importing.reading.limits import MAX_FILE_BYTES
from worksheets.importing.reading.reader import read_worksheet
from worksheets.importing.reading.results import ColumnReading, Layout, RowReading, SheetReading

__all__ = [
    "MAX_FILE_BYTES",
    "Choices",
    "ColumnReading",
    "Layout",
    "Meaning",
    "RowReading",
    "SheetReading",
    "read_worksheet",
]
