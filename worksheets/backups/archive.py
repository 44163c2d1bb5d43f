"""The backup file: gzipped lines, of which the last is the SHA-256 of the others. docs/deploying.md describes it."""

import gzip
import hashlib
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import IO, Annotated, Any

from pydantic import AwareDatetime, BaseModel, Field

from analysis.documents import InvalidInput, invalid

FORMAT = 1
MAX_LINE_BYTES = 512 * 2**20
_TITLE = b"FMEA Workbench backup, format "
_CHECKSUM = b"sha256 "

Row = list[Any]


class Table(BaseModel):
    name: str
    columns: list[str]
    # Above every id in the table if the newest rows have been deleted.
    last_id: Annotated[int, Field(ge=0, le=2**52)] | None


class Header(BaseModel):
    product_version: str
    made_at: AwareDatetime
    migrations: list[tuple[str, str]]
    tables: list[Table]


def write(file: IO[bytes], header: Header, rows: Iterable[tuple[int, Row]]) -> None:
    """Each row comes with the index of its table in the header."""
    digest = hashlib.sha256()
    with gzip.GzipFile("", "wb", compresslevel=3, fileobj=file) as packed:

        def put(line: bytes) -> None:
            digest.update(line + b"\n")
            packed.write(line + b"\n")

        put(b"%s%d" % (_TITLE, FORMAT))
        put(header.model_dump_json().encode())
        for table, row in rows:
            put(json.dumps([table, *row], separators=(",", ":")).encode())
        packed.write(_checksum_line(digest.hexdigest()))


def check(file: IO[bytes]) -> tuple[Header, int]:
    """Reads the whole file, and returns its header and number of rows."""
    header, tables = read(file)
    return header, sum(1 for _, rows in tables for _ in rows)


def read(file: IO[bytes]) -> tuple[Header, Iterator[tuple[Table, Iterator[Row]]]]:
    """Damage may show only at the end, so nothing is to be believed until the tables are exhausted."""
    file.seek(0)
    lines = _checked_lines(file)
    try:
        header = Header.model_validate_json(next(lines, b""))
    except InvalidInput:
        raise
    except ValueError:
        raise damaged("its header cannot be read") from None
    groups = groupby(_rows(header, lines), key=lambda row: row[0])
    return header, ((header.tables[index], (row[1:] for row in rows)) for index, rows in groups)


def damaged(cause: str) -> InvalidInput:
    return invalid(f"This backup is damaged: {cause}. Use another copy.")


def newer(sign: str) -> InvalidInput:
    return invalid(f"This backup was made by a newer release of FMEA Workbench ({sign}). Upgrade, then restore it.")


def _rows(header: Header, lines: Iterator[bytes]) -> Iterator[Row]:
    widths = {index: len(table.columns) + 1 for index, table in enumerate(header.tables)}
    for number, line in enumerate(lines, start=3):
        try:
            row = json.loads(line)
        except (ValueError, RecursionError):
            row = None
        if not (isinstance(row, list) and row and type(row[0]) is int and widths.get(row[0]) == len(row)):
            raise damaged(f"line {number:,} is not a row of any table")
        yield row


def _checked_lines(file: IO[bytes]) -> Iterator[bytes]:
    try:
        with gzip.GzipFile(mode="rb", fileobj=file) as packed:
            digest = hashlib.sha256(_title(packed))
            while not (line := packed.readline(MAX_LINE_BYTES)).startswith(_CHECKSUM):
                if not line.endswith(b"\n"):
                    raise damaged(f"it ends too early, or has a row of more than {MAX_LINE_BYTES >> 20} MB")
                digest.update(line)
                yield line
            if line != _checksum_line(digest.hexdigest()) or packed.read(1):
                raise damaged("its checksum does not match")
    except EOFError:
        raise damaged("it ends too early") from None
    except (gzip.BadGzipFile, zlib.error):
        raise damaged("it cannot be unpacked") from None


def _title(packed: gzip.GzipFile) -> bytes:
    try:
        line = packed.readline(100)
    except gzip.BadGzipFile:
        line = b""
    if not (found := re.fullmatch(_TITLE + rb"([1-9][0-9]*)\n", line)):
        raise invalid("This is not a file that `fmea backup` wrote, or a program that handles text has altered it.")
    if int(found[1]) > FORMAT:
        raise newer(f"format {int(found[1])}")
    return line


def _checksum_line(digest: str) -> bytes:
    return _CHECKSUM + digest.encode() + b"\n"
