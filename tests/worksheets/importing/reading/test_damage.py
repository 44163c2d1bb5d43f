"""Seeded damage: whatever a file holds, it is read or refused with `InvalidInput`."""

import io
import random
import re
import zipfile

import pytest

from analysis.documents import InvalidInput
from tests.worksheets.importing.reading.sheet_files import as_csv, as_ods, as_xlsx, read, zipped

ROWS = [["Item", "Failure mode", "S", "O", "D", "RPN"], ["Pump", "Leak", 8, 3, 4, 96], ["", "Noise", 5, 2, 6, 60]]
LABELS = """Item|Failure mode|Effect|Cause|S|O|D|RPN|Severity (1-5)|Occurrence|Detection|S/O/D|No|Action|Due|Status|
Expert 1|After action|λ (FIT)|Severity class|严重度|Result: Row id|Result: Worksheet data|Expert: A: severity|
Action 1: Due|Total|Legend|Severity (0-1000)|Severity (1-2)|G|F|N|""".replace("\n", "").split("|")
CELLS = ["", "", "Leak", "Wear", 1, 3, 5, 8, 0, -1, 2.5, "1e99", "8/10", "8/3/4", "0/5", "High", "-", "〃", "²", "٣"]
CELLS += ["2027-02-30", "03/04/2027", "#REF!", "1 = worst", "a › b", " ", "\n", "1-10", "Note: x", "nan", "分", "row 0"]
ODD_VALUES = [b"", b"-1", b"0", b"99999999999999999999", b"1e999", b"nan", b"x", b"A0", b"ZZZZZ9", b"B2:A1", b"1.5"]
TRIALS = 60


def is_read(content, **choices):
    try:
        read(content, **choices)
    except InvalidInput:
        return False
    return True


def damaged(content, chance):
    at = chance.randrange(len(content))
    values = list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+(?=</)', content))
    if values and chance.random() < 0.7:
        value = chance.choice(values)
        return content[: value.start()] + chance.choice(ODD_VALUES) + content[value.end() :]
    rest = chance.choice([b"", content[at + 1 :], content[at + 1 :], content[at + chance.randrange(40) :]])
    return content[:at] + chance.randbytes(1) + rest


def damaged_inside(content, chance):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = chance.choice([name for name in parts if re.search("sheet1|content|workbook|shared", name)])
    return zipped(parts | {name: damaged(parts[name], chance)})


@pytest.mark.parametrize("damage", [damaged, damaged_inside])
@pytest.mark.parametrize("write", [as_xlsx, as_ods])
def test_a_damaged_workbook_is_read_or_refused(write, damage):
    chance, content = random.Random(1), write(ROWS, [(1, 0, 2, 0)])
    assert {is_read(damage(content, chance)) for _ in range(TRIALS)} == {True, False}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_damaged_text_is_read_or_refused(encoding):
    chance, content = random.Random(2), as_csv(ROWS, ";", encoding)
    assert {is_read(damaged(content, chance)) for _ in range(TRIALS)} == {True, False}


def random_file(chance):
    labels = chance.sample(LABELS, chance.randint(1, 7)) + chance.choice([[], ["Failure mode"], ROWS[0][1:5]])
    chance.shuffle(labels)
    pools = [chance.choice([CELLS, [2, 4, 7], [2, 4, 7], [chance.choice(CELLS)]]) for _ in range(len(labels) + 1)]
    rows = [[chance.choice(pool) for pool in pools[: len(labels) + chance.choice([0, 0, 0, 1, -1])]] for _ in range(4)]
    rows = [labels, *rows[: chance.randint(0, 4)]]
    if chance.random() < 0.4:
        rows.insert(chance.randint(0, len(rows)), chance.choices(LABELS, k=chance.randint(1, 8)))
    if chance.random() < 0.15:
        rows = list(zip(*rows, strict=False))
    top, left = chance.randrange(4), chance.randrange(6)
    merges = [(top, left, top + chance.randrange(4), left + chance.randrange(3))]
    choices = [{"header_row": chance.randint(1, 6)}, {"columns": {"B": "severity"}}, {"scale_minimum": 0}]
    return as_ods(rows, merges) if chance.random() < 0.5 else as_csv(rows), chance.choice([{}] * 6 + choices)


def test_a_jumble_of_labels_and_cells_is_read_or_refused():
    chance = random.Random(3)
    files = (random_file(chance) for _ in range(3 * TRIALS))
    assert {is_read(content, **choices) for content, choices in files} == {True, False}


def test_a_label_merged_over_more_columns_than_a_sheet_has_is_read():
    assert len(read(as_ods(ROWS, [(0, 5, 0, 10**20)])).rows) == 2
