"""Times the web page in headless Chromium. Run `make bench-web`.

Each round has a new browser, so nothing is cached. Times are by the wall clock. It exits with 1 if
the page is too large, or its first answer too slow."""

from __future__ import annotations

import statistics
import sys
import time
from pathlib import Path

import browser

ROUNDS = 7
MOST_BYTES = 5e6
MOST_SECONDS = 3
FIRST = "open the page, to the first answer"
TEXTBOOK = "7+0+1+2+0+3+0+4+2+3+0+3+2+1+2+0+1+7+0+1"
LATER = {"another question": f"policy=lru&refs={TEXTBOOK}",
         "two policies side by side": f"policy=clock&versus=opt&refs={TEXTBOOK}",
         "20,000 references, each with a page-out": "refs=(1w+2w+3w+4w)+x+5000",
         "boot to the shell": "mode=terminal"}
FOLLOW = "delete document.body.dataset.ready; location.hash = arguments[0]"
ERRORS = "return [...document.querySelectorAll('[role=alert]')].map((e) => e.textContent).join('')"


def one_round(page: Path) -> dict[str, float]:
    times = {}
    with browser.chromium() as driver:
        driver.get("about:blank")
        for name, question in {FIRST: f"policy=fifo&refs={TEXTBOOK}", **LATER}.items():
            start = time.monotonic()
            if name == FIRST:
                driver.get(f"{page.resolve().as_uri()}#{question}")
            else:
                driver.execute_script(FOLLOW, question)
            browser.await_ready(driver)
            times[name] = time.monotonic() - start
            if error := driver.execute_script(ERRORS):
                sys.exit(f"{name}: {error}")
    return times


def main(page: Path) -> int:
    rounds = [one_round(page) for _ in range(ROUNDS)]
    print(f"{page.stat().st_size / 1e6:.2f} MB")
    for name in rounds[0]:
        each = [times[name] for times in rounds]
        print(f"{name}: median {statistics.median(each):.2f} s, "
              f"from {min(each):.2f} to {max(each):.2f}")
    slowest = max(times[FIRST] for times in rounds)
    return int(page.stat().st_size >= MOST_BYTES or slowest > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
