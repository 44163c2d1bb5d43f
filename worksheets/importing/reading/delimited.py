"""CSV and its kin."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from analysis.documents import MAX_TEXT_LENGTH, invalid
from worksheets.importing.reading import own_export
from worksheets.importing.reading.encodings import decode
from worksheets.importing.reading.grid import Grid
from worksheets.importing.reading.header import header_score
from worksheets.importing.reading.limits import HEADER_SEARCH_ROWS, MAX_COLUMNS

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_LENGTH = 200_000
_EXCEL_ROWS = 1_048_576  # A sheet may be saved with this many empty lines.
_LONGEST_LINE = 2_000_000
HeaderScore = Callable[[list[str]], float]


def read_delimited(content: bytes, encoding: str | None, score: HeaderScore = header_score) -> Grid:
    text, encoding = decode(content, encoding)
    if (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise invalid(f"Line {line} holds binary data, so this is not a table. Give a CSV, XLSX, XLS or ODS file.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise invalid("This is a web page or XML. Open it in a spreadsheet program and save it as XLSX.")
    stated = _SEPARATOR_LINE.match(text)
    text = text[stated.end() if stated else 0 :].rstrip("\x1a\r\n")
    samples = {separator: _sample(text, separator) for separator in (stated[1] if stated else _SEPARATORS)}
    separator = max(samples, key=lambda separator: _fitness(samples[separator], score))
    is_ours = any(map(own_export.is_own_header, samples[separator]))
    grid, width = Grid(None, [], encoding=encoding), 0
    for number, cells in enumerate(_records(text, separator, keep_padding=is_ours), 1):
        while len(cells) > MAX_COLUMNS and not cells[-1]:
            cells.pop()
        if any(cells) or number > _EXCEL_ROWS:
            width = max(width, len(cells))
            grid.check_extent(number, width, f"row {number}")
            grid.rows += [[] for _ in range(number - 1 - len(grid.rows))]
            grid.rows.append(cells)
    return grid


def _sample(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(text[:_SAMPLE_LENGTH], newline=""), delimiter=separator)
        rows.extend(islice(filter(any, reader), HEADER_SEARCH_ROWS))
    return rows


def _fitness(rows: list[list[str]], score: HeaderScore) -> tuple[float, int]:
    """The right separator brings out a header, or at least divides the most rows."""
    scores = (score(row[:MAX_COLUMNS]) for row in rows if len(row) > 1)
    return max(scores, default=0), sum(len(row) > 1 for row in rows)


def _lines(text: str) -> Iterator[str]:
    for line in re.finditer(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n", text):
        if line.end() - line.start() > _LONGEST_LINE:
            raise invalid(f"A line is longer than {_LONGEST_LINE:,} characters, so this is not a table.")
        yield line[0]


def _records(text: str, separator: str, keep_padding: bool) -> Iterator[list[str]]:
    taken: list[str] = []

    def remembered_lines() -> Iterator[str]:
        for line in _lines(text):
            taken.append(line)
            yield line

    reader = csv.reader(remembered_lines(), delimiter=separator, skipinitialspace=not keep_padding, strict=True)
    while True:
        taken.clear()
        try:
            yield next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            line = reader.line_num - len(taken) + 1
            if "field limit" in str(error) and len(taken) == 1:
                raise invalid(f"Line {line}: a cell may hold at most {MAX_TEXT_LENGTH:,} characters.") from None
            # A stray quotation mark is harmless within a line. Across lines it would swallow rows.
            if len(taken) > 1 or taken[0].count('"') % 2:
                message = f"Line {line}: a quotation mark is never closed. Close it, or check that the file is whole."
                raise invalid(message) from None
            yield next(csv.reader(taken, delimiter=separator, skipinitialspace=True))
