"""`fmea restore`: fills the database from a backup, whole or not at all."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import django
from django.conf import settings

from analysis.documents import invalid
from fmea_site.migrating import alone
from fmea_site.startup import load_settings


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fmea restore", description="Fill the database from a backup.")
    parser.add_argument("file", metavar="FILE", help="written by `fmea backup`, or - for standard input")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--replace", action="store_true", help="overwrite all data that the database holds")
    choice.add_argument("--check", action="store_true", help="only test the file, and leave the database alone")
    options = parser.parse_args(arguments)

    load_settings()
    django.setup()
    from worksheets.backups.restoring import check_backup, restore_backup

    with _opened(options.file) as file:
        header, count = check_backup(file)
        if not options.check:
            with alone():
                restore_backup(file, replace=options.replace)
    done = "Checked" if options.check else "Restored"
    print(f"{done} {count:,} records, saved on {header.made_at:%Y-%m-%d at %H:%M:%S %Z}.", file=sys.stderr)
    return 0


@contextmanager
def _opened(name: str) -> Iterator[IO[bytes]]:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as source:
            if source.seekable():
                yield source
                return
            with tempfile.TemporaryFile(dir=settings.DATA_DIR) as copy:  # It is read twice.
                shutil.copyfileobj(source, copy)
                yield copy
    except OSError as error:
        raise invalid(f"Cannot read {name}: {error.strerror}.") from None
