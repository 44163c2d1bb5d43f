"""run.py with a real venv and pip, on a small checkout whose one package is a local wheel."""

import json
import shutil
import subprocess
import sys
import zipfile

import pytest

from fmea_site.paths import ROOT

REPORTING_MANAGE = (
    "import json, os, sys, pinned; print(json.dumps([pinned.VERSION, os.getcwd(), sys.argv[1:]])); sys.exit(3)"
)


def pin(checkout, version):
    wheel = f"pinned-{version}-py3-none-any.whl"
    with zipfile.ZipFile(checkout / wheel, "w") as archive:
        archive.writestr("pinned.py", f"VERSION = {version}")
        archive.writestr(
            f"pinned-{version}.dist-info/METADATA", f"Metadata-Version: 2.1\nName: pinned\nVersion: {version}"
        )
        archive.writestr(f"pinned-{version}.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        archive.writestr(f"pinned-{version}.dist-info/RECORD", "pinned.py,,")
    (checkout / "requirements.txt").write_text(f"--no-index\n./{wheel}\n")


def make_checkout(parent):
    checkout = parent / "my checkout"
    shutil.copytree(ROOT / "fmea_site", checkout / "fmea_site")
    shutil.copy(ROOT / "run.py", checkout)
    (checkout / "manage.py").write_text(REPORTING_MANAGE)
    (checkout / "requirements-dev.txt").write_text("-r requirements.txt\n")
    pin(checkout, 1)
    return checkout


def run(checkout, *arguments, prelude="pass"):
    script = str(checkout / "run.py")
    code = (
        f"import runpy, sys; sys.path[0] = {str(checkout)!r}; {prelude}; runpy.run_path({script!r}, None, '__main__')"
    )
    return subprocess.run([sys.executable, "-c", code, *arguments], cwd=checkout.parent, capture_output=True, text=True)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    checkout = make_checkout(tmp_path_factory.mktemp("run"))
    assert "Installing" in run(checkout).stderr
    return checkout


def test_a_second_start_installs_nothing_and_passes_on_folder_arguments_and_status(checkout):
    result = run(checkout, "rank", "my sheet.csv")
    assert json.loads(result.stdout)[1:] == [str(checkout.parent), ["rank", "my sheet.csv"]]
    assert (result.stderr, result.returncode) == ("", 3)


def test_a_changed_pin_is_installed(checkout):
    pin(checkout, 2)
    assert json.loads(run(checkout).stdout)[0] == 2


def test_the_test_tools_are_installed_once_on_demand(checkout):
    assert "Installing" in run(checkout, "test").stderr
    assert run(checkout, "test").stderr == run(checkout).stderr == ""


def test_an_interrupted_install_is_redone(checkout):
    next(checkout.glob(".venv/**/pinned.py")).write_text("VERS")
    (checkout / ".venv/unfinished-install").touch()
    assert run(checkout).returncode == 3


def test_a_failed_install_says_so_and_is_tried_again(checkout):
    (checkout / "requirements.txt").write_text("--no-index\n./absent.whl\n")
    assert "could not be installed" in run(checkout).stderr
    pin(checkout, 3)
    assert json.loads(run(checkout).stdout)[0] == 3


@pytest.mark.parametrize(
    ("prelude", "cure"),
    [
        ("sys.version_info = (3, 10)", "Python 3.11 or newer"),
        ("sys.modules['venv'] = None", "python3-venv"),
        ("sys.modules['ensurepip'] = None", "python3-venv"),
    ],
)
def test_an_unfit_python_gets_one_sentence(tmp_path, prelude, cure):
    result = run(make_checkout(tmp_path), prelude=prelude)
    assert cure in result.stderr
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
