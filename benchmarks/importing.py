"""Times an import from the file's bytes to the commit, and its undo: `python -m benchmarks.importing [ROWS…]`.

Each run has its own process and empty database. Memory is its peak plus the reader's. Not on Windows.
"""

import csv
import io
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from xlsxwriter import Workbook

HEADER = ["No", "System", "Component", "Function", "Failure mode", "Effects", "Cause", "S", "O", "D", "RPN", "Plant"]


def table(rows: int) -> Iterator[list[object]]:
    chance = random.Random(1)
    yield [*HEADER]
    for row in range(rows):
        s, o, d = (chance.randint(1, 10) for _ in range(3))
        texts = [f"{words} {row}" for words in ("Holds pressure", "Leaks at joint", "Loss of coolant", "Worn seal")]
        yield [row + 1, f"System {row // 1000}", f"Part {row // 20}", *texts, s, o, d, s * o * d, "North"]


def write(path: Path, rows: int) -> None:
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(table(rows))
        return
    with Workbook(path) as book:
        sheet = book.add_worksheet()
        for line, cells in enumerate(table(rows)):
            sheet.write_row(line, 0, cells)


@contextmanager
def timed(what: str) -> Iterator[None]:
    start, used = time.monotonic(), sum(os.times()[:4])
    yield
    peak = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    megabytes = peak / (10**6 if sys.platform == "darwin" else 10**3)
    print(f"{what:<24} {time.monotonic() - start:6.1f} s {sum(os.times()[:4]) - used:6.1f} s CPU {megabytes:6.0f} MB")


def measure(path: Path) -> None:
    django.setup()
    from django.core.management import call_command

    from worksheets.access.accounts import create_account
    from worksheets.importing.orders import Order
    from worksheets.importing.reading import Choices
    from worksheets.importing.reading.capped import read_capped
    from worksheets.importing.uploads import carry_out, find_import, undo_import
    from worksheets.jobs.files import StoredFile
    from worksheets.projects.services import create_projects

    call_command("migrate", verbosity=0, stdout=io.StringIO())
    user = create_account(name="benchmark", password=None)
    file = StoredFile(project=create_projects(user, [{"name": "Plant"}])[0], user=user, name=path.name)
    with timed(f"Import {path.name}"):
        findings = carry_out(file, Order(), read_capped(path.read_bytes(), Choices()))
    assert findings.change_set and findings.rated_rows == int(path.stem)
    if path.suffix == ".csv":
        with timed(f"Undo {path.name}"):
            undo_import(user, find_import(user, findings.change_set))


def main(sizes: list[int]) -> None:
    for rows in sizes:
        for suffix in ("csv", "xlsx"):
            with tempfile.TemporaryDirectory() as folder:
                write(path := Path(folder, f"{rows}.{suffix}"), rows)
                settings = {"FMEA_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "fmea_site.settings"}
                inherited = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
                command = [sys.executable, "-m", "benchmarks.importing", "--file", str(path)]
                subprocess.run(command, env=inherited | settings, check=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--file"]:
        measure(Path(sys.argv[2]))
    else:
        main([int(rows) for rows in sys.argv[1:]] or [12_500, 50_000])
