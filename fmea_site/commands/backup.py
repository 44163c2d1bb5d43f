"""`fmea backup`: saves all data from one moment."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import IO

import django
from django.conf import settings

from analysis.documents import InvalidInput, invalid
from fmea_site.startup import load_settings


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fmea backup", description="Save all data, while people go on editing.")
    parser.add_argument("file", metavar="FILE", help="where to write, or - for standard output")
    options = parser.parse_args(arguments)

    load_settings()
    django.setup()
    try:
        count = _to_output() if options.file == "-" else _to_file(Path(options.file))
    except OSError as error:
        raise invalid(f"Cannot write {options.file}: {error.strerror}. No backup was made.") from None
    print(f"Saved and checked {count:,} records.", file=sys.stderr)
    return 0


def _to_output() -> int:
    if sys.stdout.isatty():
        raise invalid("A backup is not text: send it to a file or a pipe.")
    # By way of a file, so that a slow reader does not hold the database's snapshot open.
    with tempfile.TemporaryFile(dir=settings.DATA_DIR) as file:
        count = _write_and_check(file)
        file.seek(0)
        shutil.copyfileobj(file, sys.stdout.buffer)
        sys.stdout.buffer.flush()
    return count


def _to_file(path: Path) -> int:
    """An earlier backup of that name stays until the new one is whole and on the disk."""
    path = path.resolve()
    _refuse_other_file(path)
    handle, name = tempfile.mkstemp(prefix=f"{path.name}.", suffix=".unfinished", dir=path.parent)
    try:
        with os.fdopen(handle, "w+b") as file:
            count = _write_and_check(file)
            os.fsync(handle)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)
    return count


def _refuse_other_file(path: Path) -> None:
    """A slip of the hand must not replace the database itself, or anything else."""
    from worksheets.backups import archive

    if not path.exists():
        return
    refusal = invalid(f"{path} exists and is not a backup of this or an earlier release. Choose another name.")
    if not path.is_file():
        raise refusal
    if path.stat().st_size:
        with path.open("rb") as file:
            try:
                archive.read(file)
            except InvalidInput:
                raise refusal from None


def _write_and_check(file: IO[bytes]) -> int:
    from worksheets.backups import archive
    from worksheets.backups.saving import write_backup

    write_backup(file)
    file.flush()
    return archive.check(file)[1]
