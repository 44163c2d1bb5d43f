"""The folder that holds the SQLite database and the generated secret key."""

import secrets
import tempfile
from functools import cache
from pathlib import Path

from fmea_site.errors import StartupError
from fmea_site.locking import exclusively


def prepare(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise _unusable(folder, error) from None


@cache
def stored_secret_key(folder: Path) -> str:
    """The key kept in `folder`, made on first use and readable by its owner alone."""
    prepare(folder)
    path = folder / "secret-key"
    try:
        with exclusively(folder / "secret-key.lock"):
            path.touch(mode=0o600)
            if not path.read_text().strip():
                path.write_text(secrets.token_urlsafe(50))
            return path.read_text().strip()
    except OSError as error:
        raise _unusable(folder, error) from None


def _unusable(folder: Path, error: OSError) -> StartupError:
    return StartupError(
        f"Cannot write to the data folder {folder} ({error.strerror}): "
        "set FMEA_DATA_DIR to a folder that you may write to."
    )
