"""Times the grid in Chromium against a real server: `python -m benchmarks.grid [ROWS ...]`.

It needs the test tools, which `python3 run.py test --version` installs. Times are the page's own: from the request or
the key to the first frame after the result is drawn.
"""

import random
import sys
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import Page, sync_playwright

from tests.support.browser import find_chromium
from tests.support.grid import Grid, create_first_account
from tests.support.server import Server

TEXTS = ("function", "failure_mode", "effects", "cause", "prevention_controls", "detection_controls")
FACTORS = ("severity", "occurrence", "detection")
WORDS = ("seal", "bearing", "shaft", "leaks", "overheats", "fatigue", "corrosion", "inspection", "pressure", "loss")
PASTED_ROWS = 1000
STOPWATCH = """
const nextFrame = (then) => requestAnimationFrame(() => setTimeout(then));
window.opened = new Promise((resolve) => {
  addEventListener("focusin", () => nextFrame(() => resolve(performance.now())), { once: true });
});
window.timeNextSave = () => {
  window.saved = new Promise((resolve) => {
    let start;
    addEventListener("keydown", (event) => { start = event.timeStamp; }, { once: true, capture: true });
    const status = document.getElementById("save-status");
    const watcher = new MutationObserver(() => {
      if (status.textContent !== "Saved") return;
      watcher.disconnect();
      nextFrame(() => resolve(performance.now() - start));
    });
    watcher.observe(status, { childList: true });
  });
};
"""
generator = random.Random(1)


def text() -> str:
    return " ".join(generator.choices(WORDS, k=4))


def fill(grid: Grid, rows: int) -> None:
    parts = [grid.api("POST", "components/", {"project": grid.project, "name": f"Unit {n}"})["id"] for n in range(50)]
    for start in range(0, rows, 2000):
        batch: list[dict[str, Any]] = [
            {"worksheet": grid.worksheet, "component": generator.choice(parts)}
            | {field: text() for field in TEXTS}
            | {factor: generator.randint(1, 10) for factor in FACTORS}
            for _ in range(min(2000, rows - start))
        ]
        grid.api("POST", "failure-modes/", batch)


def opening(grid: Grid) -> float:
    grid.page.goto(f"{grid.url}/worksheets/{grid.worksheet}/")
    return float(grid.page.evaluate("window.opened"))


def saving(page: Page, key: str) -> float:
    page.evaluate("timeNextSave()")
    page.keyboard.press(key)
    return float(page.evaluate("window.saved"))


def rating(grid: Grid, row: int) -> float:
    grid.type(row, "severity", "1" if grid.cell(row, "severity").inner_text() != "1" else "2")
    return saving(grid.page, "Enter")


def pasting(grid: Grid, corner: str) -> float:
    lines = (
        ["Unit 1", "", *(text() for _ in range(7)), *(str(generator.randint(1, 10)) for _ in FACTORS)]
        for _ in range(PASTED_ROWS)
    )
    grid.page.evaluate("text => navigator.clipboard.writeText(text)", "\n".join(map("\t".join, lines)))
    grid.press(corner, "Home")
    return saving(grid.page, "Control+v")


def report(what: str, times: list[float]) -> None:
    print(f"  {what:<38} median {median(times):6.0f} ms, slowest of {len(times)} {max(times):6.0f} ms", flush=True)


def main(sizes: list[int]) -> None:
    with TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        page = browser.new_page(viewport={"width": 1366, "height": 768}, permissions=["clipboard-write"])
        page.add_init_script(STOPWATCH)
        create_first_account(page, server, "benchmark")
        for rows in sizes:
            grid = Grid.create(page, server, rows=[])
            page.goto("about:blank")
            fill(grid, rows)
            print(f"{rows:,} rows")
            report("Opened and editable", [opening(grid) for _ in range(3)])
            report("A rating saved and rescored", [rating(grid, row) for row in range(1, 12)])
            report(f"{PASTED_ROWS:,} rows pasted as new rows", [pasting(grid, "Control+End") for _ in range(3)])
            report(f"{PASTED_ROWS:,} rows pasted over others", [pasting(grid, "Control+Home") for _ in range(3)])


if __name__ == "__main__":
    main(list(map(int, sys.argv[1:])) or [10_000, 50_000])
