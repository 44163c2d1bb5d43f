"""Reading with several queries from one moment in time."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection


@contextmanager
def one_moment() -> Iterator[None]:
    """Without this, an edit between two queries could pair new ratings with an old scale. It blocks no writer."""
    if connection.in_atomic_block or getattr(connection, "in_one_moment", False):
        yield
        return
    # Not `atomic`, which on SQLite is set to take the write lock.
    begin = "BEGIN DEFERRED" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
    with connection.cursor() as cursor:
        cursor.execute(begin)
        connection.in_one_moment = True  # type: ignore[attr-defined]
        try:
            yield
        finally:
            connection.in_one_moment = False  # type: ignore[attr-defined]
            cursor.execute("ROLLBACK")
