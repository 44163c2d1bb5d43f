"""The steps between a command and a usable database."""

import os

import django
from django.conf import settings
from django.core.management import call_command

from fmea_site import data_folder
from fmea_site.locking import exclusively


def load_settings() -> None:
    """Read the settings and prepare the data folder, so that a fault in either shows before any work starts."""
    # Not `setdefault`: a variable left over from another Django project must not choose the database.
    os.environ["DJANGO_SETTINGS_MODULE"] = "fmea_site.settings"
    data_folder.prepare(settings.DATA_DIR)
    str(settings.SECRET_KEY)


def open_database() -> None:
    """Start Django and quietly apply the migrations that are due."""
    load_settings()
    django.setup()
    with exclusively(settings.DATA_DIR / "migrate.lock"):  # A script may run `adduser` while `serve` is starting.
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
