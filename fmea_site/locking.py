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


@contextmanager
def if_free(path: Path, *, shared: bool) -> Iterator[bool]:
    """Says at once whether the lock was had. Any number of processes can hold a shared one."""
    path.touch()
    with closing(sqlite3.connect(path, timeout=0.2, isolation_level=None)) as connection:
        yield _try_to_lock(connection, shared=shared)


def _try_to_lock(connection: sqlite3.Connection, *, shared: bool = False) -> bool:
    try:
        connection.execute("PRAGMA journal_mode=OFF")
        connection.execute("BEGIN" if shared else "BEGIN EXCLUSIVE")
        connection.execute("SELECT * FROM sqlite_master")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            return False
        raise OSError(0, str(error)) from error
    return True
