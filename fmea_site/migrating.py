"""What guards a change of the database's tables, by a migration or a restore."""

import sqlite3
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.db import Error as DatabaseFault
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from fmea_site.errors import StartupError
from fmea_site.locking import exclusively, if_free

COPIES_KEPT = 3
_ADVISORY_LOCK = int.from_bytes(b"fmea")


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Several commands may start at once, and with PostgreSQL on several hosts."""
    if connection.vendor == "sqlite":
        with exclusively(settings.DATA_DIR / "migrate.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
    try:
        yield
    finally:
        with suppress(DatabaseFault), connection.cursor() as cursor:  # A lost connection has given it up already.
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_ADVISORY_LOCK])


@contextmanager
def in_use() -> Iterator[None]:
    """Held by servers and workers, which remember scores and jobs that a restore would make false."""
    with if_free(settings.DATA_DIR / "in-use.lock", shared=True) as free:
        if not free:
            raise StartupError("A backup is being restored: start again when that has finished.")
        yield


@contextmanager
def alone() -> Iterator[None]:
    with if_free(settings.DATA_DIR / "in-use.lock", shared=False) as free:
        if not free or _has_other_clients():
            raise StartupError("The database is in use: stop the server and the workers, then restore.")
        with one_at_a_time():
            yield


def _has_other_clients() -> bool:
    if connection.vendor == "sqlite":
        return False
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() "
            "AND application_name = current_setting('application_name')"
        )
        return bool(cursor.fetchall())


def unknown_migrations(loader: MigrationLoader, applied: Iterable[tuple[str, str]]) -> list[str]:
    known = {*loader.disk_migrations, *(key for each in loader.disk_migrations.values() for key in each.replaces)}
    return [f"{app}.{name}" for app, name in sorted(applied) if (app, name) not in known]


def refuse_newer_database(loader: MigrationLoader) -> None:
    if unknown := unknown_migrations(loader, (key for key in loader.applied_migrations if key[0] == "worksheets")):
        raise StartupError(
            f"A newer release has migrated this database ({unknown[0]}): run that release, or restore an older backup."
        )


def has_migrations_due() -> bool:
    loader = MigrationLoader(connection)
    refuse_newer_database(loader)
    return any(key not in loader.applied_migrations for key in loader.graph.nodes)


def copy_before_migrating() -> None:
    if connection.vendor != "sqlite":
        return
    applied = [name for app, name in MigrationRecorder(connection).applied_migrations() if app == "worksheets"]
    if not applied:
        return
    database = Path(connection.settings_dict["NAME"])
    # Named by its state and not by the time, so that a start that keeps failing cannot push the good copies out.
    copy = database.with_name(f"{database.stem}.before-upgrade.{max(applied)}.sqlite3")
    unfinished = copy.with_suffix(".unfinished")
    try:
        unfinished.unlink(missing_ok=True)
        unfinished.touch(mode=0o600)
        with closing(sqlite3.connect(unfinished)) as target:
            connection.connection.backup(target)
        unfinished.replace(copy)
    except (OSError, sqlite3.Error) as error:
        with suppress(OSError):
            unfinished.unlink()
        raise StartupError(
            f"Cannot copy the database before upgrading it ({error}): make room in {database.parent}, and start again."
        ) from None
    print(f"Upgrading the database. A copy from before is kept in {copy}.", file=sys.stderr)
    copies = database.parent.glob(f"{database.stem}.before-upgrade.*.sqlite3")
    for old in sorted(copies, key=lambda path: path.stat().st_mtime)[:-COPIES_KEPT]:
        old.unlink()
