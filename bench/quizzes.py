"""Times quizzes for a large class, and requests that no string can meet. Run `make bench-quiz`.

Exits 1 if one takes too long by the wall clock."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import time

from launcher import charts, cli
from launcher.errors import ToolError, UsageError
from launcher.host import scratch, tree

COUNT, ROUNDS, MOST_SECONDS = 300, 3, 10
MET = ["--kind string", "--replacements 3", "--replacements 12", "--policy fifo,lru",
       "--policy fifo,clock", "--belady", "--frames 8 --length 50",
       *(f"--kind {kind}" for kind in ("table", "addresses", "working-set", "tlb", "levels",
                                       "table-size", "walk"))]
REFUSED = ["--replacements 13", "--policy opt --replacements 12", "--policy lru,lru-counter",
           "--belady --policy lru", "--frames 2 --pages 3 --length 4",
           "--policy opt --frames 16 --length 100 --replacements 80"]


def seconds(flags: str, count: int, status: int | None) -> tuple[float, float]:
    """By the wall clock, and of the processors."""
    with scratch.folder() as folder:
        before, start = os.times(), time.perf_counter()
        done = subprocess.run([str(tree.SOURCE / "tools/faultline"), "quiz", f"--count={count}",
                               "--output=quiz.html", "--key=key.csv", *flags.split()],
                              cwd=folder, capture_output=True, text=True, check=False)
        wall, after = time.perf_counter() - start, os.times()
    if status not in (None, done.returncode):
        raise ToolError(f"{flags} ended with status {done.returncode}: {done.stderr}")
    return wall, sum(after[2:4]) - sum(before[2:4])


def row(flags: str, status: int) -> charts.Row:
    print(f"{flags}...", file=sys.stderr)
    seconds(flags, 1, None)  # builds what it needs
    walls, used = zip(*(seconds(flags, COUNT, status) for _ in range(ROUNDS)))
    return {"flags": flags, "end": "refused" if status else "made",
            "wall": statistics.median(walls), "cpu": statistics.median(used)}


def main(words: list[str]) -> int:
    rows = [row(flags, 0) for flags in MET] + [row(flags, UsageError.status) for flags in REFUSED]
    columns = [charts.Column("flags", "flags"), charts.Column("end", ""),
               charts.Column("wall", "wall", "{:.1f}".format),
               charts.Column("cpu", "CPU", "{:.1f}".format)]
    print(charts.as_text(charts.Chart(f"{COUNT} quizzes, as a page and a key",
                                      f"Seconds, the median of {ROUNDS} runs", columns, rows, [])))
    return any(each["wall"] > MOST_SECONDS for each in rows)


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
