"""Blanks and ditto marks that stand for the text above them."""

from analysis.ranking.scale import FACTORS
from worksheets.importing.reading.evidence import Column
from worksheets.importing.reading.grid import Warnings, cell_at
from worksheets.importing.reading.records import Record
from worksheets.importing.reading.vocabulary import vocabulary


def fill_down(records: list[Record], columns: list[Column], warnings: Warnings) -> list[Record]:
    """Fill blanks that mean "as above". A new item ends what stood under the old one, and no rating is filled."""
    items = [column.index for column in columns if column.meaning in ("component", "function")]
    modes = [column.index for column in columns if column.meaning == "failure_mode"]
    effects = [column.index for column in columns if column.meaning == "effects"]
    texts = [column.index for column in columns if column.meaning not in FACTORS]
    dittos = vocabulary().ditto
    filled: dict[int, list[int]] = {}
    kept: list[Record] = []
    for above, record in zip([Record(0, {}), *records], records, strict=False):
        cells, source = record.cells, above.cells if above.section == record.section else {}
        is_heading = bool(modes) and set(cells) <= set(items)
        for column in texts:
            if column in cells and column in source and len(cells[column]) < 15 and cells[column].lower() in dittos:
                cells[column] = source[column]
        has_mode = any(column in cells for column in modes)
        for column in items if has_mode or is_heading else (*items, *modes, *effects):
            if column in cells and cells[column] != source.get(column):
                break
            if column not in cells and column in source:
                cells[column] = source[column]
                filled.setdefault(column, []).append(record.row)
        if kept and kept[-1] is above and modes and _heads(above, record, items):
            kept.pop()
        kept.append(record)
    for column, rows in filled.items():
        others = f" and {len(rows) - 1:,} more below it" if len(rows) > 1 else ""
        warnings.add(cell_at(rows[0], column) + others, "blank, so read as the same as above.")
    return kept


def _heads(above: Record, record: Record, items: list[int]) -> bool:
    """Whether the row above only names the item that this row belongs to."""
    return all(column in items and record.cells.get(column) == text for column, text in above.cells.items())
