"""The steps between a command and a usable database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.conf import settings
from django.core.management import call_command

from fmea_site import data_folder
from fmea_site.migrating import copy_before_migrating, has_migrations_due, one_at_a_time
from worksheets.backups.ids import keeping_ids


def load_settings() -> None:
    """Read the settings and prepare the data folder, so that a fault in either shows before any work starts."""
    # Not `setdefault`: a variable left over from another Django project must not choose the database.
    os.environ["DJANGO_SETTINGS_MODULE"] = "fmea_site.settings"
    data_folder.prepare(settings.DATA_DIR)
    str(settings.SECRET_KEY)


def open_database() -> None:
    """Start Django and quietly apply the migrations that are due."""
    with migrating() as due:
        if due:
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


@contextmanager
def migrating() -> Iterator[bool]:
    """Makes it safe to migrate, and says whether any migration is due."""
    load_settings()
    django.setup()
    with one_at_a_time():
        if due := has_migrations_due():
            copy_before_migrating()
        with keeping_ids():
            yield due
