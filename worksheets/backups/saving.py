"""Writing a backup from one moment, while people go on editing."""

from typing import IO

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from analysis import __version__
from analysis.documents import invalid
from fmea_site.migrating import refuse_newer_database
from worksheets.backups import archive, ids, tables
from worksheets.snapshots import one_moment

# A session's key would sign in whoever reads the file, and a worker's row describes a running process.
LEFT_OUT = ("django_session", "worksheets_worker")


def write_backup(file: IO[bytes]) -> None:
    """The database is saved as it is, whether or not migrations are due."""
    with one_moment():
        made_at, loader = timezone.now(), MigrationLoader(connection)
        if not (migrations := sorted(loader.applied_migrations)):
            raise invalid("There is nothing to back up: check that DATABASE_URL and FMEA_DATA_DIR are the server's.")
        refuse_newer_database(loader)
        models, last_ids = tables.models_after(loader, migrations), ids.last_ids()
        described = [
            archive.Table(name=name, columns=list(tables.columns(model)), last_id=last_ids.get(name))
            for name, model in models.items()
        ]
        header = archive.Header(product_version=__version__, made_at=made_at, migrations=migrations, tables=described)
        kept = [(index, model) for index, (name, model) in enumerate(models.items()) if name not in LEFT_OUT]
        archive.write(file, header, ((index, row) for index, model in kept for row in tables.read_rows(model)))
