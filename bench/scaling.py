"""Times a clean build, and how the kernel's cost grows. Run `make bench-scaling`.

Times are by the wall clock. Exits 1 if a target is missed."""

from __future__ import annotations

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from launcher import charts, cli
from launcher.host import scratch, tree

ROUNDS = 3
MOST_GROWTH = 12

# Each pair does ten times the work of some kind. With ten times the frames, the data grows too.
PAIRS = {
    "pages": ("--frames 256 sequential 4096 2", "--frames 256 sequential 40960 2"),
    "pages, tuned": ("--tuned sequential 16384 2", "--tuned sequential 163840 2"),
    "frames": ("--frames 1000 random 2000 4000", "--frames 10000 random 20000 40000"),
    "frames, tuned": ("--tuned --frames 1000 random 2000 16000",
                      "--tuned --frames 10000 random 20000 160000"),
    "processes": ("--frames 120 copies 6 sequential 400 2",
                  "--frames 1200 copies 60 sequential 400 2"),
}


def seconds(*command: str | Path) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdin=subprocess.DEVNULL, capture_output=True)
    return time.perf_counter() - start


def faultline(*words: str) -> float:
    return seconds(tree.SOURCE / "tools/faultline", *words)


def clean_build() -> float:
    with scratch.folder() as folder:
        tree.copy_files(tree.source_files(), folder)
        return seconds("make", "--jobs=2", "--directory", folder)


def row(what: str, measure: Callable[[], float], most: float | None) -> charts.Row:
    print(f"{what}...", file=sys.stderr)
    values = [measure() for _ in range(ROUNDS)]
    return {"what": what, "median": statistics.median(values), "most": most,
            "range": f"{min(values):.2f}–{max(values):.2f}"}


def growth(small: str, large: str) -> Callable[[], float]:
    def measure() -> float:
        start_up = faultline("run", "hello")
        return ((faultline("run", *large.split()) - start_up)
                / (faultline("run", *small.split()) - start_up))

    return measure


def main(words: list[str]) -> int:
    faultline("run", "hello")
    rows = [
        row("a clean build, seconds", clean_build, 15),
        row("1 GiB in 1,024 frames, tuned, seconds",
            lambda: faultline("run", "--tuned", "--frames", "1024", "sequential", "1G", "2"), None),
        *(row(f"time for 10 x {name}", growth(*pair), MOST_GROWTH) for name, pair in PAIRS.items()),
    ]
    columns = [charts.Column("what", ""), charts.Column("median", "median", "{:.2f}".format),
               charts.Column("range", "range"), charts.Column("most", "at most")]
    print(charts.as_text(charts.Chart("Building and growth", "", columns, rows, [])))
    return any(each["most"] and each["median"] > each["most"] for each in rows)


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
