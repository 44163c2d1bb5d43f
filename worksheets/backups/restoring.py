"""Restoring a backup in one transaction: build the tables as they were, fill them, and migrate them to today's."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from analysis import __version__
from analysis.documents import InvalidInput, invalid
from fmea_site.migrating import unknown_migrations
from worksheets.backups import archive, tables
from worksheets.backups.ids import keeping_ids, last_ids, set_last_id
from worksheets.backups.saving import LEFT_OUT

# Ids given out after the backup live on in links, exports and other systems, and a lost database cannot say which they
# were. So new ids start beyond a generous guess. Growing with time, it also parts two restores of one backup.
IDS_SKIPPED = 1_000_000
IDS_SKIPPED_PER_SECOND = 100
_quote = connection.ops.quote_name


def check_backup(file: IO[bytes]) -> tuple[archive.Header, int]:
    """Refuses a damaged or newer backup without touching the database. Returns its header and number of rows."""
    header, count = archive.check(file)
    loader = MigrationLoader(None)
    if _release(header.product_version) > _release(__version__):
        raise archive.newer(f"version {header.product_version}")
    if unknown := unknown_migrations(loader, header.migrations):
        raise archive.newer(f"migration {unknown[0]}")
    expected = {
        name: {*tables.columns(model)} for name, model in tables.models_after(loader, header.migrations).items()
    }
    if not expected or expected != {table.name: {*table.columns} for table in header.tables}:
        raise archive.damaged("its tables are not those of its migrations")
    return header, count


def restore_backup(file: IO[bytes], *, replace: bool) -> None:
    """All or nothing. The file must have passed `check_backup`."""
    header, contents = archive.read(file)
    # SQLite can change tables within a transaction only if its checks were switched off before it began.
    with connection.constraint_checks_disabled(), transaction.atomic():
        given_here = last_ids()
        _drop_tables(replace)
        loader = MigrationLoader(None)
        _migrate([key for key in header.migrations if key in loader.graph.nodes])
        then = tables.models_after(loader, header.migrations)
        with connection.cursor() as cursor:
            for name in then:  # A migration may have added rows, which the backup holds too.
                cursor.execute(f"DELETE FROM {_quote(name)}")
        for table, rows in contents:
            with _refusing_bad_values(f"The table {table.name}"):
                tables.write_rows(then[table.name], table.columns, rows)
        with _refusing_bad_values("A reference between tables"):
            connection.check_constraints()
        _advance_ids(header, then, given_here)
        with keeping_ids(given_here):
            _migrate(loader.graph.leaf_nodes())


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall("[0-9]{1,9}", version)[:3]]


def _drop_tables(replace: bool) -> None:
    """Found by name, since the database may be of any release."""
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs() if app.models_module))
    names = [name for name in connection.introspection.table_names() if name.startswith(prefixes)]
    on_postgres = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        if names and on_postgres:
            cursor.execute(f"LOCK TABLE {', '.join(map(_quote, names))}")
        for name in names:
            if not replace and name.startswith("worksheets_") and name not in LEFT_OUT:
                cursor.execute(f"SELECT 1 FROM {_quote(name)} LIMIT 1")
                if cursor.fetchall():
                    raise invalid("The database holds data. Back it up, then add --replace to overwrite all of it.")
        for name in names:
            cursor.execute(f"DROP TABLE {_quote(name)}{' CASCADE' if on_postgres else ''}")


def _migrate(targets: list[tuple[str, str]]) -> None:
    def settle(event: str, *_: object) -> None:
        # PostgreSQL alters no table whose deferred checks are still to run.
        if event == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    graph, applied = executor.loader.graph, executor.loader.applied_migrations
    due = dict.fromkeys(key for target in targets for key in graph.forwards_plan(target) if key not in applied)
    if due:
        executor.migrate(targets, plan=[(graph.nodes[key], False) for key in due])


@contextmanager
def _refusing_bad_values(place: str) -> Iterator[None]:
    try:
        yield
    except InvalidInput:
        raise
    except (DataError, IntegrityError, ValidationError, ValueError, TypeError, OverflowError) as error:
        cause = str(error).partition("\n")[0][:300]
        raise invalid(f"{place} in this backup does not fit the database ({cause}). Nothing was changed.") from None


def _advance_ids(header: archive.Header, then: dict[str, tables.Model], given_here: dict[str, int]) -> None:
    age = max(0, int((timezone.now() - header.made_at).total_seconds()))
    for table in header.tables:
        model = then[table.name]
        if isinstance(model._meta.pk, models.AutoField):
            highest = model._base_manager.aggregate(id=models.Max("pk"))["id"] or 0
            # Only Django's own tables have short ids, and nothing outside refers to those.
            skipped = (
                IDS_SKIPPED + IDS_SKIPPED_PER_SECOND * age if isinstance(model._meta.pk, models.BigAutoField) else 0
            )
            set_last_id(model, max(max(highest, table.last_id or 0) + skipped, given_here.get(table.name, 0)))
