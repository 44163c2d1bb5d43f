"""The `fmea` command. Each sub-command is imported on demand, so that `rank` and `study` never load Django."""

import io
import os
import sys
from contextlib import nullcontext
from importlib import import_module

from analysis import __version__
from analysis.documents import InvalidInput
from fmea_site.errors import StartupError

# Each is a module of fmea_site.commands with `main(arguments: list[str]) -> int`.
COMMANDS = {
    "serve": "Serve the pages and the API (the default)",
    "rank": "Rank the failure modes of a spreadsheet",
    "study": "Run a study document",
    "worker": "Run jobs",
    "adduser": "Create an account",
    "resetlink": "Print a one-time link that sets an account's password",
    "backup": "Save all data to a file, while people go on editing",
    "restore": "Fill the database from a backup",
    "test": "Run the tests",
}


def main() -> int:
    _write_utf8()
    try:
        status = _dispatch(sys.argv[1:])
        sys.stdout.flush()  # A closed pipe must show here, and not at exit.
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes again on its way out.
        return 141
    except Exception as error:
        if (explanation := _explain(error)) is None:
            raise
        print(explanation, file=sys.stderr)
        return 1
    return status


def _write_utf8() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")


def _dispatch(arguments: list[str]) -> int:
    if arguments in (["-h"], ["--help"], ["help"]):
        print(_usage())
        return 0
    if arguments in (["--version"], ["version"]):
        print(f"FMEA Workbench {__version__}")
        return 0
    if not arguments or arguments[0].startswith("-"):
        arguments = ["serve", *arguments]
    name, *rest = arguments
    if name == "help" and rest[0] in COMMANDS:
        name, rest = rest[0], ["--help"]
    if name not in COMMANDS:
        return _run_django_command(arguments)
    status: int = import_module(f"fmea_site.commands.{name}").main(rest)
    return status


def _usage() -> str:
    commands = "\n".join(f"  {name:<9} {summary}" for name, summary in COMMANDS.items())
    return (
        f"usage: fmea [COMMAND] [--help]\n\n{commands}\n\n"
        "Django's commands, such as changepassword, work too: `fmea help --commands` lists them."
    )


def _run_django_command(arguments: list[str]) -> int:
    from django.core.management import execute_from_command_line

    from fmea_site.startup import load_settings, migrating
    from fmea_site.vendoring import ensure_vendored

    if arguments[0] == "collectstatic":  # Deployment scripts for Django call it out of habit.
        print("There is nothing to collect: static files are served from where they lie.", file=sys.stderr)
        return 0
    load_settings()
    if arguments[0] == "runserver":
        ensure_vendored()
    with migrating() if arguments[0] == "migrate" else nullcontext():
        execute_from_command_line(["fmea", *arguments])
    return 0


def _explain(error: Exception) -> str | None:
    """What to tell the user about an error that is theirs to mend. Any other is a bug and keeps its traceback."""
    if isinstance(error, InvalidInput | StartupError):
        return str(error)
    database = sys.modules.get("django.db")
    # SQLite reports a damaged file as a bare DatabaseError.
    if database and type(error) in (database.OperationalError, database.DatabaseError):
        cause = str(error).partition("\n")[0]
        return (
            f"Cannot use the database ({cause}): "
            "check that it is running and migrated, and that DATABASE_URL and FMEA_DATA_DIR are right."
        )
    return None
