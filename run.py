"""Sets up .venv when the pins have changed, then acts as `fmea`. Needs nothing but Python."""

import os
import subprocess
import sys
from pathlib import Path

# This file keeps to syntax that an old Python can read, so that it gets this far.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("FMEA Workbench needs Python 3.11 or newer: install it, then run this command with it.")

from fmea_site.errors import StartupError
from fmea_site.locking import exclusively
from fmea_site.paths import SETUP_LOCK

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
UNFINISHED = VENV / "unfinished-install"


def stamp(requirements: str) -> Path:
    return VENV / f"installed-{requirements}"


def fingerprint(requirements: str) -> bytes:
    # The version counts too, since an upgrade of the system's Python strands the packages.
    return str(sys.version_info[:2]).encode() + (ROOT / requirements).read_bytes()


def is_installed(requirements: str) -> bool:
    if UNFINISHED.exists() or not PYTHON.exists() or not stamp(requirements).exists():
        return False
    return stamp(requirements).read_bytes() == fingerprint(requirements)


def has_pip() -> bool:
    try:
        return subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode == 0
    except OSError:
        return False


def create_venv() -> None:
    try:
        import ensurepip  # noqa: F401
        import venv

        venv.create(VENV, clear=True, symlinks=os.name != "nt", with_pip=True)
    except (ImportError, subprocess.CalledProcessError):
        raise StartupError(
            "This Python cannot make a virtual environment: install its venv and ensurepip modules "
            "(on Debian or Ubuntu, `sudo apt install python3-venv`) and run this command again."
        ) from None


def install(wanted: list[str]) -> None:
    if not has_pip():
        create_venv()
    print("Installing the Python packages into .venv. This is needed only once.", file=sys.stderr, flush=True)
    fingerprints = {requirements: fingerprint(requirements) for requirements in wanted}
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", wanted[-1]]
    if UNFINISHED.exists():
        command.append("--force-reinstall")  # Otherwise pip takes a half-written package for a whole one.
    UNFINISHED.touch()
    if subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr).returncode:
        raise StartupError(
            "The packages could not be installed: check the network and run this command again, "
            "after deleting .venv if it keeps failing."
        )
    for requirements, content in fingerprints.items():
        stamp(requirements).write_bytes(content)
    UNFINISHED.unlink()


def set_up(wanted: list[str]) -> None:
    if all(map(is_installed, wanted)):
        return
    try:
        with exclusively(SETUP_LOCK):
            if not all(map(is_installed, wanted)):
                install(wanted)
    except OSError as error:
        raise StartupError(
            f"Cannot set up {VENV} ({error.strerror}): move the project to a folder that you may write to."
        ) from None


def hand_over(command: list[str]) -> int:
    if os.name != "nt":
        os.execv(command[0], command)  # The process id stays, so signals reach the server.
    child = subprocess.Popen(command)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:
            continue  # The console sends Ctrl-C to the child as well.


def main(arguments: list[str]) -> int:
    try:
        set_up(["requirements.txt", "requirements-dev.txt"] if arguments[:1] == ["test"] else ["requirements.txt"])
    except StartupError as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return hand_over([str(PYTHON), str(ROOT / "manage.py"), *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
