"""Times fault trees beside SCRAM: `python -m benchmarks.fault_trees [--whole] [--shuffle SEED] [FOLDER]`.

Each side goes from the XML file to the exact top probability. SCRAM is started once for each tree, as it must be;
here the trees share one process. Both start-ups are measured, SCRAM's as its least time on any tree,
and the totals are given with and without them.
`--whole` times a plain `fmea study` of each tree instead. POSIX only.
"""

import argparse
import json
import math
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from analysis.documents import parse
from analysis.fault_tree.document import FaultTreeDocument
from analysis.fault_tree.numbering import NumberedTree
from analysis.fault_tree.open_psa import read_open_psa
from analysis.fault_tree.solving import top_probability
from tests.analysis.fault_tree.trees import disguised

ROOT = Path(__file__).parent.parent
SHARED_TREES = ROOT.parent / "shared" / "fault-trees"
SCRAM = ["scram", "--bdd", "--probability", "true", "--limit-order", "1"]
IMPORTS = "import analysis.fault_tree.document, analysis.fault_tree.open_psa, analysis.fault_tree.solving"
REPEATS = 3


def run(command: list[str]) -> tuple[float, bytes]:
    """The least CPU time of a few runs, and the output."""
    times = []
    for _ in range(REPEATS):
        with tempfile.TemporaryFile() as output:
            child = subprocess.Popen(command, stdout=output, cwd=ROOT, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = status
            if status:
                sys.exit(f"{' '.join(command)} failed.")
            times.append(usage.ru_utime + usage.ru_stime)
            output.seek(0)
            printed = output.read()
    return min(times), printed


def solve(path: Path, seed: int | None) -> tuple[float, float]:
    """The least CPU time of a few runs, and the probability."""
    times = []
    for _ in range(REPEATS):
        started = time.process_time()
        data: Any = read_open_psa(path.read_bytes())
        if seed is not None:
            paused = time.process_time()
            data = disguised(data, random.Random(seed))
            started += time.process_time() - paused
        probability = top_probability(NumberedTree(parse(FaultTreeDocument, data)).task())
        times.append(time.process_time() - started)
    return min(times), probability


def beside_scram(paths: list[Path], seed: int | None) -> None:
    ours, theirs, other_start = 0.0, 0.0, math.inf
    print(f"{'CPU seconds':16}{'ours':>8}{'SCRAM':>8}")
    for path in paths:
        (own, probability), (other, report) = solve(path, seed), run([*SCRAM, str(path)])
        printed = float(re.findall(rb'<sum-of-products[^>]* probability="([^"]+)"', report)[0])
        note = "" if math.isclose(probability, printed, rel_tol=1e-5) else f"  DIFFERS: {probability} and {printed}"
        print(f"{path.stem:16}{own:8.3f}{other:8.3f}{note}", flush=True)
        ours, theirs, other_start = ours + own, theirs + other, min(other_start, other)
    own_start = run([sys.executable, "-c", IMPORTS])[0]
    print(f"One start-up: ours {own_start:.3f} s, SCRAM {other_start:.3f} s")
    for counted, own, other in (
        ("No start-up on either side", ours, theirs - len(paths) * other_start),
        ("Ours running, SCRAM's for each tree", ours, theirs),
        ("Ours once, SCRAM's for each tree", ours + own_start, theirs),
        ("Both for each tree", ours + len(paths) * own_start, theirs),
    ):
        if other > 0:  # With one tree, all of SCRAM's time counts as its start-up.
            print(f"{counted}: {own:.2f} s against {other:.2f} s, {own / other:.2f} of SCRAM's")


def whole_study(path: Path) -> None:
    """Memory is that of the command and its child together, sampled."""
    command = [sys.executable, "manage.py", "study", str(path), "--format", "json"]
    started, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile() as output:
        study = psutil.Popen(command, stdout=output, stderr=subprocess.PIPE, cwd=ROOT)
        while study.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(one.memory_info().rss for one in [study, *study.children(recursive=True)]))
            time.sleep(0.05)
        seconds, errors = time.perf_counter() - started, study.communicate()[1].decode()
        output.seek(0)
        if study.returncode:
            outcome = errors.strip()
        else:
            result = json.load(output)
            left_out = ", ".join(part["result"] for part in result["left_out"] if part["limit"]) or "nothing"
            outcome = f"{result['probability']:.6g}, {result['cut_set_count']} cut sets; past a limit: {left_out}"
    print(f"{path.stem:12}{seconds:6.1f} s{peak / 1e6:6.0f} MB  {outcome}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=SHARED_TREES, help="holds XML files and expected.json")
    parser.add_argument("--whole", action="store_true")
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="solve renamed and reordered copies")
    options = parser.parse_args()
    listed = json.loads((options.folder / "expected.json").read_text(encoding="utf-8"))
    if options.whole:
        for entry in listed:
            whole_study(options.folder / entry["file"])
    else:
        beside_scram([options.folder / entry["file"] for entry in listed if entry["probability"]], options.shuffle)
