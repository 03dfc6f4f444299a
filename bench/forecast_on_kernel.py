"""Counts and times `forecast` against `clock` on the kernel. Run `make bench-forecast`.

The two take turns. Exits 1 unless `forecast` has fewer faults, in at most twice the time."""

from __future__ import annotations

import argparse
import statistics
import sys

import linux
import policy_table
import waiting
from launcher import charts, cli
from launcher.host import tree

POLICIES = ("clock", "forecast")
MOST_SLOWDOWN = 2
RUNS = [("gzip -c", 32), ("gzip -c", 48), ("bzip2 -c", 48), ("bzip2 -c", 96), ("sort", 16),
        ("sort", 32)]  # busybox's command, and the frames


def time_run(policy: str, *words: str) -> tuple[float, int]:
    """The seconds, and the faults."""
    seconds, output = waiting.execute(tree.SOURCE, [*waiting.RUN, "--policy", policy, *words])
    return seconds, waiting.counts_in(output)[policy][0]


def measure(command: str, frames: int, rounds: int) -> charts.Row:
    print(f"{command} in {frames} frames...", file=sys.stderr)
    words = ["--frames", str(frames), "--add", str(policy_table.TEXT), str(linux.busybox()),
             *command.split(), policy_table.TEXT.name]
    races = [{policy: time_run(policy, *words) for policy in POLICIES} for _ in range(rounds)]
    ratios = [race["forecast"][0] / race["clock"][0] for race in races]
    return {"tool": command.split()[0], "frames": frames,
            **{policy: races[0][policy][1] for policy in POLICIES},
            "seconds": statistics.median(race["clock"][0] for race in races),
            "ratio": statistics.median(ratios), "range": f"{min(ratios):.1f}–{max(ratios):.1f}"}


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    rounds = parser.parse_args(words).rounds
    policy_table.write_text()
    for policy in POLICIES:  # so that no build is timed
        time_run(policy, "hello")
    rows = [measure(command, frames, rounds) for command, frames in RUNS]
    column = charts.Column
    print(charts.as_text(charts.Chart(
        "Faults and time on the kernel", f"Times are medians of {rounds}",
        [column("tool", "tool"), column("frames", "frames"),
         *(column(policy, policy, "{:,}".format) for policy in POLICIES),
         column("seconds", "clock's seconds", "{:.2f}".format),
         column("ratio", "times as long", "{:.2f}".format), column("range", "range")], rows, [])))
    return any(row["forecast"] >= row["clock"] or row["ratio"] > MOST_SLOWDOWN for row in rows)


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
