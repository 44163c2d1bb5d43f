"""A lock between processes, for set-up steps that two commands may reach at once. Standard library only."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path


@contextmanager
def exclusively(path: Path) -> Iterator[None]:
    """Wait for the lock named by `path`. SQLite's lock works on every platform and dies with its holder."""
    path.touch()  # An unwritable place then raises OSError, which says more than SQLite does.
    with closing(sqlite3.connect(path, timeout=0.2, isolation_level=None)) as connection:
        while not _try_to_lock(connection):  # Short waits, so that Ctrl-C is heard.
            pass
        yield


def _try_to_lock(connection: sqlite3.Connection) -> bool:
    try:
        connection.execute("PRAGMA journal_mode=OFF")
        connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            return False
        raise OSError(0, str(error)) from error
    return True
