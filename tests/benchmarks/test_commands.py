"""Each benchmark that the manual names runs to its end at a small size. No time is judged."""

import json
import re
import shutil
import subprocess
import sys

import pytest

from analysis.fault_tree.open_psa_writer import write_open_psa
from fmea_site.paths import ROOT
from tests.support.browser import find_chromium
from tests.support.postgres import find_programs
from worksheets.studies.kinds import parse_study

# A command, and what it prints once its work is done.
RUNS = {
    "ranking 1000": r"with uncertainty bands",
    "grid 50": r"pasted over others +median",
    "editors --editors 3 --seconds 4 --rows 10": r"(?s)(6 saves by 3 editors, 0 errors, 0 lost updates.*){2}",
    "importing 100": r"(?s)100\.csv.*100\.xlsx",
    "reports classic pdf 50": r"classic pdf, +50 rows",
    "history 100": r"Read the project file",
    "sync 100": r"entries of the feed",
    "maintenance 1000": r"1,000 histories: \d+ MB",
    "jobs 200000": r"the job's next finished chunk",  # Large enough to be cancelled and killed midway.
    "fault_trees {trees}": r"(?s)\A(?!.*DIFFERS).*Both for each tree",
    "fault_trees --whole {trees}": r"0\.28, 2 cut sets",
    "networks 2": r"Reliability +0\.963900",  # Two paths of two edges: 1 - (1 - 0.9²)².
    "inference 100": r"Greatest difference: \d\.\de-0[3-9]",
}
# Their exit status also says whether a goal for speed was met.
WITH_GOALS = {"editors", "networks"}
NEEDS = {
    "grid": ("Chromium", find_chromium),
    "editors": ("PostgreSQL and Redis", lambda: find_programs() and shutil.which("redis-server")),
    "jobs": ("Redis", lambda: shutil.which("redis-server")),
    "fault_trees": ("SCRAM", lambda: shutil.which("scram")),
}


@pytest.fixture
def trees(tmp_path):
    document = {
        "kind": "fault_tree",
        "top": "Stop",
        "gates": {"Stop": {"type": "or", "inputs": ["Leak", "Trip"]}},
        "events": {"Leak": {"probability": 0.1}, "Trip": {"probability": 0.2}},
    }
    (tmp_path / "stop.xml").write_bytes(write_open_psa(parse_study(document)))
    (tmp_path / "expected.json").write_text(json.dumps([{"file": "stop.xml", "probability": 1 - 0.9 * 0.8}]))
    return tmp_path


def test_no_benchmark_of_the_manual_is_left_out():
    manual = (ROOT / "docs" / "performance.md").read_text(encoding="utf-8")
    assert set(re.findall(r"-m benchmarks\.(\w+)", manual)) == {command.split()[0] for command in RUNS}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="The benchmarks are written for Linux.")
@pytest.mark.parametrize("command", RUNS)
def test_a_benchmark_runs_to_its_end(command, trees):
    name, *arguments = (word.format(trees=trees) for word in command.split())
    if name in NEEDS and not NEEDS[name][1]():
        pytest.skip(f"Install {NEEDS[name][0]} to run this benchmark.")
    program = [sys.executable, "-m", f"benchmarks.{name}", *arguments]
    result = subprocess.run(program, cwd=ROOT, capture_output=True, text=True, timeout=900)
    assert "Traceback" not in result.stderr
    assert result.returncode == 0 or name in WITH_GOALS, result.stderr
    assert re.search(RUNS[command], result.stdout), result.stdout + result.stderr
