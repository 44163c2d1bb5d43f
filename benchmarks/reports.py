"""Times reports and measures their memory: `python -m benchmarks.reports [FORM] [TYPE] [ROWS ...]`."""

import os
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime

import numpy as np
import psutil

from analysis.ranking.pooling import Ratings
from analysis.ranking.ranking import rank
from analysis.ranking.settings import RankingSettings
from worksheets.reports.contents import ReportAction, ReportRow, WorksheetReport
from worksheets.reports.formats import FORMATS
from worksheets.reports.options import read_options

WORDS = "seal bearing oil pressure leaks overheats worn insulation loss of flow inspect monthly alarm valve".split()  # noqa: SIM905
ROWS_PER_ITEM, ROWS_PER_ACTION = 5, 10


def sample_report(count: int) -> WorksheetReport:
    """Every text field is filled with three to eight words, and every tenth row has an action."""
    generator = np.random.default_rng(1)

    def text(words: int) -> str:
        return " ".join(WORDS[at] for at in generator.integers(len(WORDS), size=words)).capitalize()

    def row(index: int) -> ReportRow:
        item = index // ROWS_PER_ITEM
        return ReportRow(
            reference=f"{item + 1}.{index % ROWS_PER_ITEM + 1}",
            component=(f"System {item // 20 + 1}", f"Pump {item + 1}"),
            function=text(4),
            failure_mode=text(3),
            effects=text(8),
            cause=text(6),
            prevention_controls=text(4),
            detection_controls=text(4),
            mission_phase="Running",
            local_effect=text(3),
            next_higher_effect=text(3),
            compensating_provisions=text(3),
            severity_category=("I", "II", "III", "IV")[generator.integers(4)],
            failure_rate=7.2e-6,
            rate_source="Field data",
            mode_ratio=(0.5, 0.3, 0.15, 0.045, 0.005)[index % ROWS_PER_ITEM],
            effect_probability=0.5,
            operating_time=8760,
        )

    rows, ratings = [row(index) for index in range(count)], generator.integers(1, 11, (count, 3)).astype(float)
    after = ratings.copy()
    after[::ROWS_PER_ACTION, 1] = 1
    for place, index in enumerate(range(0, count, ROWS_PER_ACTION)):
        action = ReportAction(
            description=text(6), owner="Maintenance", due=date(2030, 1, 1), occurrence=1, scored=place
        )
        rows[index] = replace(rows[index], recommended_action=text(6), actions=(action,))
    given, settings = Ratings.of(ratings), RankingSettings()
    return WorksheetReport(
        project="Benchmark",
        name=f"{count:,} rows",
        description="",
        header_fields={},
        custom_columns=[],
        experts=[],
        prepared_by="benchmark",
        prepared_at=datetime.now(UTC),
        rows=rows,
        ranking=rank(given, settings),
        ratings=given,
        action_ranking=rank(Ratings.of(after[::ROWS_PER_ACTION]), settings),
        after=rank(Ratings.of(after), settings),
        revised_rows=frozenset(range(0, count, ROWS_PER_ACTION)),
    )


def measure(form: str, file_type: str, count: int) -> None:
    report, options = sample_report(count), read_options({"type": file_type, "form": form})
    peak, done, process = 0, threading.Event(), psutil.Process()

    def watch() -> None:
        nonlocal peak
        while not done.wait(0.05):
            with suppress(psutil.Error):
                # Between its start and its own program, a child counts its parent's memory again.
                children = [child for child in process.children() if child.cmdline() != process.cmdline()]
                peak = max(peak, sum(each.memory_info().rss for each in (process, *children)))

    threading.Thread(target=watch, daemon=True).start()
    started, used = time.perf_counter(), sum(os.times()[:4])
    content = FORMATS[file_type].write(report, options)
    done.set()
    print(
        f"{form} {file_type}, {count:>7,} rows: {time.perf_counter() - started:6.1f} s, "
        f"{sum(os.times()[:4]) - used:6.1f} s of CPU, {peak / 1e6:4.0f} MB with the typesetter, "
        f"a file of {len(content) / 1e6:.1f} MB"
    )


if __name__ == "__main__":
    for size in map(int, sys.argv[3:] or (2500, 5000, 10_000)):
        measure(sys.argv[1] if sys.argv[1:] else "classic", sys.argv[2] if sys.argv[2:] else "pdf", size)
