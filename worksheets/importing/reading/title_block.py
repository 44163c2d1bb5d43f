"""What stands around the table, as the worksheet's header fields."""

from collections.abc import Iterator

from analysis.documents import MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from worksheets.importing.reading.grid import Warnings, one_line
from worksheets.importing.reading.limits import MAX_HEADER_FIELDS
from worksheets.importing.reading.records import Cells

_LONGEST_KEY = 60


def header_fields(above: dict[int, Cells], notes: dict[int, Cells], warnings: Warnings) -> dict[str, str]:
    fields: dict[str, str] = {}
    remarks: list[str] = []
    for cells in above.values():
        for key, value in _pairs(list(cells.values())):
            key = one_line(key)[:MAX_NAME_LENGTH] or ("" if fields or remarks else "Title")
            if key and key not in fields and key != "Notes" and len(fields) < MAX_HEADER_FIELDS - 1:
                fields[key] = value
            else:
                remarks.append(f"{key}: {value}" if key else value)
    remarks += [" | ".join(cells.values()) for _, cells in sorted(notes.items())]
    if remarks:
        fields["Notes"] = "\n".join(remarks)
    if any(len(value) > MAX_TEXT_LENGTH for value in fields.values()):
        warnings.add("the notes around the table", f"only the first {MAX_TEXT_LENGTH:,} characters are kept.")
    return {key: value[:MAX_TEXT_LENGTH].replace("\0", "") for key, value in fields.items()}


def _pairs(texts: list[str]) -> Iterator[tuple[str, str]]:
    """`Key: value` in one cell, or a key with its value in the next. Other text has a blank key."""
    while texts:
        text = texts.pop(0)
        key, colon, value = text.partition("：") if "：" in text else text.partition(":")
        if len(key) > _LONGEST_KEY or not any(map(str.isalpha, key)) or key[-1].isdigit():
            yield "", text
        elif value.strip():
            yield key, value.strip()
        elif texts and not texts[0].endswith((":", "：")) and (colon or ": " not in texts[0]):
            yield key, texts.pop(0)
        else:
            yield (key, "") if colon else ("", text)
