"""Times a program's report in headless Chromium: opening it, answering a key, and its film.

Run `make bench-report`. Times are by the wall clock."""

from __future__ import annotations

import statistics
import sys
import time
from pathlib import Path

import browser

ROUNDS = 7
KEYS = {"redraw the whole run": "0", "zoom in": "+", "step to the next event": "ArrowRight"}
# It answers once the browser has painted, and so includes a wait for the next frame.
PRESS = """
const [key, answer] = arguments, start = performance.now();
dispatchEvent(new KeyboardEvent("keydown", { key }));
requestAnimationFrame(() => setTimeout(() => answer(performance.now() - start)));
"""
DRAG = """
const [share, answer] = arguments, slider = byId("film-time"), start = performance.now();
slider.value = share * slider.max;
slider.dispatchEvent(new Event("input"));
requestAnimationFrame(() => setTimeout(() => answer(performance.now() - start)));
"""


def main(page: Path) -> None:
    times: dict[str, list[float]] = {name: [] for name in ("open", *KEYS, "drag the film")}
    with browser.chromium() as driver:
        for _ in range(ROUNDS):
            start = time.monotonic()
            browser.open_report(driver, page)
            times["open"].append(1000 * (time.monotonic() - start))
            for name, key in KEYS.items():
                times[name].append(driver.execute_async_script(PRESS, key))
            driver.execute_script("byId('film').scrollIntoView()")
            times["drag the film"] += [driver.execute_async_script(DRAG, step / 10)
                                       for step in range(10)]
        events = driver.execute_script("return events.count")
    print(f"{events:,} events in {page.stat().st_size / 1e6:.1f} MB")
    for name, each in times.items():
        print(f"{name}: median {statistics.median(each):.0f} ms, "
              f"from {min(each):.0f} to {max(each):.0f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
