from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import OperationalError, connection

PATIENCE_MS = 20


@contextmanager
def if_convenient() -> Iterator[None]:
    """For a write that a later request can make up for: reading must not wait for an import, or fail on a full disk."""
    with suppress(OperationalError):
        if connection.vendor != "sqlite":
            yield
            return
        with connection.cursor() as cursor:
            [usual] = cursor.execute("PRAGMA busy_timeout").fetchone()
            cursor.execute(f"PRAGMA busy_timeout={PATIENCE_MS}")
            try:
                yield
            finally:
                cursor.execute(f"PRAGMA busy_timeout={usual}")
