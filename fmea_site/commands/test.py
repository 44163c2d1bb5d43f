"""`fmea test`: runs pytest on a checkout, passing its arguments on."""

import os
from importlib.util import find_spec
from pathlib import Path

from fmea_site.errors import StartupError
from fmea_site.paths import IS_CHECKOUT, ROOT
from fmea_site.vendoring import ensure_vendored

IN_PARALLEL = [
    f"--numprocesses={min((os.cpu_count() or 1) + 1, 4)}",  # One more than the cores: many tests wait on a server.
    "--dist=loadfile",
    "--no-loadscope-reorder",  # Files with the fewest tests would go last, and they are the slowest.
]
USUAL = ["-m", "not slow"]  # A later -m replaces this one.


def main(arguments: list[str]) -> int:
    if not IS_CHECKOUT:
        raise StartupError("An installed copy has no tests: run `python3 run.py test` in a clone of the repository.")
    if not find_spec("pytest"):
        raise StartupError("pytest is not installed: use `python3 run.py test`, or install requirements-dev.txt.")
    import pytest

    ensure_vendored()
    chosen = any(map(_is_path, arguments))  # A few tests end sooner in one process.
    arguments = [_anchored(argument) for argument in arguments]
    os.chdir(ROOT)
    return pytest.main(arguments if chosen else [*IN_PARALLEL, *USUAL, *arguments])


def _anchored(argument: str) -> str:
    """Keeps a test's path valid across the change of folder."""
    return f"{Path.cwd()}{os.sep}{argument}" if _is_path(argument) and not Path(argument).is_absolute() else argument


def _is_path(argument: str) -> bool:
    return ("/" in argument or os.sep in argument or ".py" in argument) and Path(argument.split("::")[0]).exists()
