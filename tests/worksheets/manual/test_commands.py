"""Runs the shell blocks of the README and the manual, apart from Compose and the test commands."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
import xlsxwriter

from analysis.fault_tree.open_psa_writer import write_open_psa
from fmea_site.paths import ROOT
from tests.support import Server
from tests.support.reference import reference
from worksheets.examples.transformer_rules import PUMP, SAMPLING, oil_document
from worksheets.manual.pages import files, parse
from worksheets.studies.kinds import parse_study

OURS = re.compile(r"(\w+=\S+ )*(\w+=\$\()?(fmea|python3 run\.py|curl)\b(?! test\b)")
SERVES = re.compile(r"((?:\w+=\S+ )*)(?:fmea|python3 run\.py)(?: serve)?")
# Whatever host a page names, curl reaches only the test's own server.
PRELUDE = """set -euo pipefail
fmea() { "$PYTHON" "$MANAGE" "$@"; }
python3() { shift; fmea "$@"; }
curl() { command curl --silent --show-error --fail-with-body --noproxy '*' --connect-to "::127.0.0.1:$PORT" "$@"; }
"""
FIRE = {
    "kind": "fault_tree",
    "top": "Fire",
    "gates": {"Fire": {"type": "and", "inputs": ["Leak", "Spark"]}},
    "events": {"Leak": {"probability": 0.1}, "Spark": {"probability": 0.2}},
}
# The study that a page means by its id.
STUDIES = {"docs/fault-trees.md": FIRE, "docs/inference.md": oil_document()}


def commands_on(name):
    blocks = "".join(token.content for token in parse(name) if token.type == "fence" and token.info == "sh")
    lines = (re.sub(r"\s+# .*", "", line).strip() for line in blocks.replace("\\\n", "").splitlines())
    return [line for line in lines if OURS.match(line)]


SHOWN = {name: commands_on(name) for name in files() if name.endswith(".md")}
STARTS = sorted({line for lines in SHOWN.values() for line in lines if SERVES.fullmatch(line)})
SCRIPTS = {name: rest for name, lines in SHOWN.items() if (rest := [line for line in lines if line not in STARTS])}


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    if not (shutil.which("bash") and shutil.which("curl")):
        pytest.skip("The manual's commands need bash and curl: install them.")
    with Server(tmp_path_factory.mktemp("server")) as server:
        api = server.api(server.add_user("reader"))
        assert api.post("projects/", {"name": "Plant"})["id"] == 1
        yield api


@pytest.fixture
def folder(tmp_path):
    """The files that the commands name."""
    (tmp_path / "breaker.json").write_text(json.dumps(reference("breaker") | {"trials": 50}))
    (tmp_path / "oil.json").write_text(json.dumps(oil_document()))
    (tmp_path / "plant.xml").write_bytes(write_open_psa(parse_study(FIRE)))
    (tmp_path / "samples.csv").write_text(f"{PUMP},{SAMPLING}\n1,0\n")
    with xlsxwriter.Workbook(tmp_path / "samples.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [PUMP, SAMPLING])
        sheet.write_row(1, 0, [1, 0])
    return tmp_path


def test_the_readmes_commands_are_found():
    assert "python3 run.py" in STARTS
    assert [line.split()[0] for line in SCRIPTS["README.md"]][:2] == ["TOKEN=$(python3", "curl"]


@pytest.mark.parametrize("command", STARTS)
def test_each_way_to_start_serves(command, start_server):
    variables = dict(word.split("=", 1) for word in shlex.split(SERVES.fullmatch(command)[1]))
    assert start_server(**variables).request("GET", "/healthz").status == 200


@pytest.mark.parametrize("name", SCRIPTS)
def test_the_commands_on_a_page_succeed_in_order(name, api, folder):
    script = "\n".join(SCRIPTS[name])
    script = re.sub(r"^fmea restore", "FMEA_DATA_DIR=empty fmea restore", script, flags=re.MULTILINE)
    if name in STUDIES:
        study = api.post("studies/", {"project": 1, "name": name, "document": STUDIES[name]})
        script = re.sub(r"studies/\d+/", f"studies/{study['id']}/", script)
    variables = {"PYTHON": sys.executable, "MANAGE": ROOT / "manage.py", "PORT": api.server.port}
    variables |= {"TOKEN": api.token, "SERVER": api.server.url, **api.server.environment}
    environment = {key: str(value) for key, value in (os.environ | variables).items() if key != "DATABASE_URL"}
    result = subprocess.run(
        ["bash", "-c", PRELUDE + script], cwd=folder, env=environment, capture_output=True, text=True, timeout=300
    )
    assert result.returncode == 0, result.stdout[-1000:] + result.stderr
