"""Times the breaker beside a plain simulator and measures memory: `python -m benchmarks.maintenance [HISTORIES]`."""

import json
import math
import statistics
import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

from analysis.documents import parse
from analysis.maintenance.document import MaintenanceDocument
from tests.analysis.maintenance.plain_simulator import PlainSimulator

BREAKER = Path(__file__).parent.parent / "tests" / "reference" / "breaker.json"


def cpu_time(work: Callable[[], object]) -> float:
    return statistics.median(timeit.repeat(work, timer=time.process_time, number=1, repeat=9))


def compare(model: dict[str, Any]) -> None:
    print(f"Checking the document: {1000 * cpu_time(lambda: parse(MaintenanceDocument, model)):.1f} ms")
    ours = cpu_time(lambda: parse(MaintenanceDocument, model).run())
    print(f"{model['trials']:,} histories × {len(model['inspection_intervals'])} intervals: {ours:.3f} s of CPU")
    started, simulator = time.process_time(), PlainSimulator(model)
    estimates = [simulator.estimates(interval, model["trials"]) for interval in model["inspection_intervals"]]
    plain = time.process_time() - started
    print(f"The plain simulator: {plain:.1f} s of CPU, {plain / ours:.0f} times as much")
    distances = [
        abs(row[name]["mean"] - other[name][0]) / math.hypot(row[name]["standard_error"], other[name][1])
        for row, other in zip(parse(MaintenanceDocument, model).run()["intervals"], estimates, strict=True)
        for name in ("unavailability", "cost")
    ]
    print(f"Their {len(distances)} means differ by at most {max(distances):.1f} standard errors")


def measure_memory(model: dict[str, Any], histories: int) -> None:
    tracemalloc.start()
    started = time.process_time()
    parse(MaintenanceDocument, model | {"trials": histories}).run()
    seconds, peak = time.process_time() - started, tracemalloc.get_traced_memory()[1]
    print(f"{histories:,} histories: {peak / 1e6:.0f} MB allocated at most, {seconds:.0f} s of CPU while traced")
    if sys.platform == "linux":
        import resource

        print(f"The whole process at most: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6:.0f} MB")


if __name__ == "__main__":
    breaker = json.loads(BREAKER.read_text(encoding="utf-8"))
    compare(breaker)
    measure_memory(breaker, int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
