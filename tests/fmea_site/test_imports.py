import ast
import subprocess
import sys

import pytest

from fmea_site.paths import ROOT


def imported_packages(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield node.module.partition(".")[0]


def test_the_mathematics_never_imports_the_web_side():
    imports = {(path, name) for path in (ROOT / "analysis").rglob("*.py") for name in imported_packages(path)}
    assert "numpy" in {name for _, name in imports}
    assert not [
        (path, name) for path, name in imports if name in ("django", "rest_framework", "worksheets", "fmea_site")
    ]


@pytest.mark.parametrize("command", ["rank", "study"])
def test_file_commands_start_without_django_or_a_data_folder(command, tmp_path, monkeypatch):
    monkeypatch.setenv("FMEA_DATA_DIR", str(tmp_path / "data"))
    arguments = [sys.executable, "-X", "importtime", ROOT / "manage.py", command, "--help"]
    result = subprocess.run(arguments, capture_output=True, text=True, check=True)
    modules = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "fmea_site.cli" in modules
    assert not modules & {"django", "fmea_site.vendoring"}
    assert not (tmp_path / "data").exists()
