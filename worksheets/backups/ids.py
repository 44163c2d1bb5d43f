"""The counters from which tables give out ids. History, links and other systems rely on no id coming twice."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.apps import apps
from django.db import connection, models


def last_ids() -> dict[str, int]:
    """The highest id that each table has ever given out."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'")
            if not cursor.fetchall():
                return {}
            cursor.execute("SELECT name, seq FROM sqlite_sequence")
        else:
            cursor.execute(
                "SELECT owner.relname, COALESCE(pg_sequence_last_value(counter.oid), 0) FROM pg_class counter "
                "JOIN pg_depend link ON link.objid = counter.oid AND link.classid = 'pg_class'::regclass "
                "JOIN pg_class owner ON owner.oid = link.refobjid AND link.deptype IN ('a', 'i') "
                "WHERE counter.relkind = 'S' AND pg_table_is_visible(owner.oid)"
            )
        return dict(cursor.fetchall())


def set_last_id(model: type[models.Model], last_id: int) -> None:
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last_id])
        elif last_id:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [table, model._meta.pk.column, last_id])


@contextmanager
def keeping_ids(floors: dict[str, int] | None = None) -> Iterator[None]:
    """Around migrations: SQLite sets the counter of a rebuilt table back to its highest remaining id."""
    floors = (floors or {}) | last_ids()
    yield
    now = last_ids()
    for model in apps.get_models(include_auto_created=True):
        table = model._meta.db_table
        if table in now and floors.get(table, 0) > now[table]:
            set_last_id(model, floors[table])
