"""Times jobs on real workers and a real Redis: `python -m benchmarks.jobs [HISTORIES]`. Linux only."""

import json
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from tests.support.machine import cpu_seconds, wait_for
from tests.support.redis import Redis
from tests.support.reference import reference
from tests.support.server import Server, fmea

# Polling is work for the web process, on the same cores as the workers.
POLL_SECONDS = 0.5


def breaker(histories: int) -> Any:
    return reference("breaker") | {"trials": histories}


def seconds_to_finish(api: Any, histories: int) -> float:
    job_id = api.run_study(breaker(histories))
    start = time.monotonic()
    while not api.get(f"jobs/{job_id}/")["finished_at"]:
        time.sleep(POLL_SECONDS)
    return time.monotonic() - start


def timed_run(api: Any, histories: int, workers: list[Any]) -> float:
    """The CPU time shows whether a poor speed-up comes from idle workers or from a host that changed its pace."""
    before = cpu_seconds(*workers)
    seconds = seconds_to_finish(api, histories)
    used = cpu_seconds(*workers) - before
    print(f"Workers: {len(workers)}, {seconds:.1f} s, {used:.1f} s of CPU, {used / seconds / len(workers):.0%} busy")
    return seconds


def seconds_until_idle(process_id: int) -> float:
    """Until the process's main thread, which runs the chunks, has slept for a while."""
    start = last_running = time.monotonic()
    while time.monotonic() - last_running < 1:
        if ") R " in Path(f"/proc/{process_id}/stat").read_text():
            last_running = time.monotonic()
        time.sleep(0.01)
    return last_running - start


def sharing_and_cancelling(folder: str, histories: int) -> None:
    with Redis() as redis, Server(folder, {"REDIS_URL": redis.url}) as server:
        api = server.api(server.add_user("benchmark"))
        worker = server.start_worker()
        seconds_to_finish(api, 100)
        one = timed_run(api, histories, [worker])

        job_id = api.run_study(breaker(histories))
        api.await_job(job_id, lambda job: job["progress"])
        api.post(f"jobs/{job_id}/cancel/", None)
        print(f"Work stops after cancelling: {seconds_until_idle(worker.pid):.2f} s")

        second = server.start_worker()
        wait_for(lambda: server.log.count("is running (") == 2, "the second worker")
        seconds_to_finish(api, histories // 10)
        two = timed_run(api, histories, [worker, second])
        print(f"{histories:,} histories: one worker {one:.1f} s, two {two:.1f} s, {one / two:.2f} times as fast")


def machine_alone(folder: str, histories: int) -> None:
    """What a second process gains with no queue or database. Cores that share hardware give less than double."""
    document = Path(folder) / "breaker.json"
    document.write_text(json.dumps(breaker(min(histories, 250_000))))

    def seconds(processes: int) -> float:
        start = time.monotonic()
        with ThreadPoolExecutor(processes) as pool:
            for result in pool.map(lambda _: fmea("study", document), range(processes)):
                result.check_returncode()
        return time.monotonic() - start

    print(f"Two unconnected `fmea study` commands do {2 * seconds(1) / seconds(2):.2f} times the work of one")


def resuming(folder: str, histories: int) -> None:
    with Server(folder, {"FMEA_WORKERS": 2}) as server:
        api = server.api(server.add_user("benchmark"))
        job_id = api.run_study(breaker(histories))
        api.await_job(job_id, lambda job: job["progress"])
        server.kill()
        start = time.monotonic()
        server.start()
        before = api.get(f"jobs/{job_id}/")["progress"]
        api.await_job(job_id, lambda job: job["progress"] > before, longest_pause=0.05)
        print(f"From restarting a killed server to the job's next finished chunk: {time.monotonic() - start:.1f} s")


if __name__ == "__main__":
    for measure in (sharing_and_cancelling, machine_alone, resuming):
        with tempfile.TemporaryDirectory() as scratch:
            measure(scratch, int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
