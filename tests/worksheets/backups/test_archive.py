"""The reader alone, which sees the whole file before the database is touched."""

import gzip
import hashlib
import random
from contextlib import suppress
from io import BytesIO

import pytest

from analysis.documents import InvalidInput
from worksheets.backups import archive

ROWS = [[number, f"Seal\n{number} ü 泵 \ud800", number / 7, None, True] for number in range(30)]
HEADER = archive.Header(
    product_version="0.1.0",
    made_at="2030-01-01T00:00:00Z",
    migrations=[("worksheets", "0001_initial")],
    tables=[archive.Table(name="rows", columns=list("abcde"), last_id=40)],
)


def written():
    file = BytesIO()
    archive.write(file, HEADER, ((0, row) for row in ROWS))
    return file.getvalue()


def contents(data):
    header, tables = archive.read(BytesIO(data))
    return header, [row for _, rows in tables for row in rows]


def resealed(text):
    body = text[: text.rindex(b"sha256 ")]
    return gzip.compress(body + b"sha256 " + hashlib.sha256(body).hexdigest().encode() + b"\n")


def mutations(data, count):
    chance = random.Random(8)
    for _ in range(count):
        at = chance.randrange(len(data))
        piece = chance.choice(
            [b"", chance.randbytes(1), b"\n", b"[" * 5000, b"9" * 5000, b"null", b"-", data[at:][:40]]
        )
        yield data[:at] + piece + data[at + chance.choice([0, 1, 1, 30]) :]


def test_rows_come_back_as_they_were_written():
    assert contents(written()) == contents(resealed(gzip.decompress(written()))) == (HEADER, ROWS)


def test_a_file_cut_short_anywhere_is_refused():
    data = written()
    for length in range(len(data)):
        with pytest.raises(InvalidInput):
            contents(data[:length])


@pytest.mark.parametrize("unpacked", [False, True])
def test_no_damage_changes_what_is_read_without_a_refusal(unpacked):
    refused = 0
    for data in mutations(gzip.decompress(written()) if unpacked else written(), 1000):
        try:
            assert contents(gzip.compress(data) if unpacked else data) == (HEADER, ROWS)
        except InvalidInput:
            refused += 1
    assert refused > 850


def test_nonsense_under_a_right_checksum_is_refused_or_read_as_whole_rows():
    text = gzip.decompress(written())
    for data in mutations(text[: text.rindex(b"sha256 ")], 1000):
        with suppress(InvalidInput):
            assert all(len(row) == 5 for row in contents(resealed(data + b"sha256 "))[1])


def test_a_later_format_and_an_endless_row_are_named(monkeypatch):
    with pytest.raises(InvalidInput, match=r"newer release .*format 2"):
        contents(resealed(gzip.decompress(written()).replace(b"format 1", b"format 2")))
    monkeypatch.setattr(archive, "MAX_LINE_BYTES", 50)
    with pytest.raises(InvalidInput, match="a row of more than"):
        contents(written())
