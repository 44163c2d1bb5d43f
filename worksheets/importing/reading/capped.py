"""Reading under a cap on memory and time."""

from collections.abc import Callable
from dataclasses import dataclass

from analysis.documents import InvalidInput, Problem, invalid
from analysis.limited import LimitReached, run_limited
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.collector import collector_paused
from worksheets.importing.reading.limits import MANY_WARNINGS, MAX_MEMORY_MB, MAX_SECONDS
from worksheets.importing.reading.reader import read_worksheet
from worksheets.importing.reading.results import Layout, SheetReading
from worksheets.importing.reading.sources import is_workbook

# Text this short cannot reach a cap, and is read sooner than a process starts. A workbook may unpack to any size.
_HARMLESS_TEXT_BYTES = 100_000


@dataclass(frozen=True)
class Attempt:
    """Either a reading or the problems that prevent one."""

    layout: Layout
    reading: SheetReading | None
    problems: list[Problem]

    def required(self) -> SheetReading:
        if not self.reading:
            raise InvalidInput(self.problems)
        return self.reading


@collector_paused()
def read_capped(
    content: bytes, choices: Choices, checkpoint: Callable[[], None] = lambda: None, shown: int = MANY_WARNINGS
) -> Attempt:
    if len(content) < _HARMLESS_TEXT_BYTES and not is_workbook(content):
        return _attempt(content, choices, shown)
    try:
        return run_limited(
            _attempt, content, choices, shown, seconds=MAX_SECONDS, memory_mb=MAX_MEMORY_MB, checkpoint=checkpoint
        )
    except LimitReached as reached:
        cap = f"{MAX_SECONDS} seconds" if reached.limit == "seconds" else f"{MAX_MEMORY_MB:,} MB of memory"
        refusal = invalid(f"Reading the file takes more than {cap}. Save the FMEA sheet alone, or split it.")
    except ChildProcessError:
        refusal = invalid("The file stopped the reader. Open it in a spreadsheet program and save it again.")
    return Attempt(Layout(), None, refusal.problems)


@collector_paused()
def _attempt(content: bytes, choices: Choices, shown: int) -> Attempt:
    layout = Layout()
    try:
        return Attempt(layout, read_worksheet(content, choices, layout, shown), [])
    except InvalidInput as error:
        layout.is_table |= any("`encoding`" in each.message or each.place == ("encoding",) for each in error.problems)
        return Attempt(layout, None, error.problems)
