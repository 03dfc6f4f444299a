"""Times what users wait for, in this tree and in the first release. Run `make bench-waiting`.

The two take turns. Times are of whole commands, by the wall clock. Exits 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import linux
import policy_table
from launcher import charts, cli
from launcher.errors import ToolError
from launcher.host import build, tree

RELEASE = "d215a5c"
MOST_ERROR = 0.03  # of the faults, with watch=16
THRASH = ["--frames", "16", "matrix", "256", "columns"]
LRU = ["--policy", "lru", "--frames", "32"]
WATCH = ["--set", "watch=16"]


class Work(NamedTuple):
    name: str
    words: list[str]  # for `run`
    targets: dict[str, float]  # times as fast as the release: exactly, and with WATCH
    copies: int = 1  # side by side


def all_work(multiply: Path) -> list[Work]:
    tools = [Work(name, [*LRU, "--add", str(policy_table.TEXT), str(linux.busybox()), *words],
                  {"watch": 8}) for name, (_, words) in policy_table.TOOLS.items()]
    return [Work("matrix", THRASH, {"exact": 2}),
            Work("two-matrices", THRASH, {"exact": 1.2}, 2),
            Work("eight-matrices", THRASH, {"exact": 1}, 8),
            Work("multiply", [*LRU, str(multiply), "100"], {"exact": 2.5, "watch": 8}), *tools]


def release() -> Path:
    folder = tree.workspace() / "build/bench" / RELEASE
    if not (folder / "Makefile").exists():
        archive = subprocess.run(["git", "archive", RELEASE], cwd=tree.SOURCE, capture_output=True)
        if archive.returncode:
            raise ToolError(f"this benchmark needs the commit {RELEASE} in git's history")
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def time_runs(root: Path, words: Sequence[str], copies: int = 1) -> tuple[float, int]:
    """The seconds until the last has ended, and the faults of each."""
    start = time.perf_counter()
    runs = [subprocess.Popen(["sh", str(root / "tools/faultline"), "run", "--json", *words],
                             stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
            for _ in range(copies)]
    outputs = [run.communicate()[0] for run in runs]
    seconds = time.perf_counter() - start
    if any(run.returncode for run in runs):
        raise ToolError(f"`run {' '.join(words)}` failed in {root}")
    return seconds, json.loads(outputs[0])["faults"]


def measure(work: Work, old: Path, rounds: int) -> list[charts.Row]:
    print(f"{work.name}...", file=sys.stderr)
    sides = {"release": (old, work.words),
             **{way: (tree.SOURCE, [*WATCH * (way == "watch"), *work.words])
                for way in work.targets}}
    races = [{side: time_runs(root, words, work.copies) for side, (root, words) in sides.items()}
             for _ in range(rounds)]
    medians = {side: statistics.median(race[side][0] for race in races) for side in sides}
    rows: list[charts.Row] = []
    for way, target in work.targets.items():
        ratios = [race["release"][0] / race[way][0] for race in races]
        error = races[0][way][1] / races[0]["release"][1] - 1
        rows.append({"work": work.name + ", watch=16" * (way == "watch"), "now": medians[way],
                     "release": medians["release"], "ratio": statistics.median(ratios),
                     "range": f"{min(ratios):.1f}–{max(ratios):.1f}", "target": target,
                     "error": error, "is_right": abs(error) <= MOST_ERROR * (way == "watch")})
    return rows


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="WORK")
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args(words)
    policy_table.write_text()
    known = all_work(*build.make("build/bench/multiply"))
    chosen = [each for each in known if each.name in args.names or not args.names]
    if len(chosen) < len(set(args.names)):
        parser.error(f"the kinds of work are {', '.join(each.name for each in known)}")

    old = release()
    for root in old, tree.SOURCE:
        for policy in "clock", "lru":  # so that no build is timed
            time_runs(root, ["--policy", policy, "hello"])
    rows = [row for work in chosen for row in measure(work, old, args.rounds)]
    column, seconds = charts.Column, "{:.2f}".format
    print(charts.as_text(charts.Chart(
        "Waiting, now and in the first release", f"Seconds; medians of {args.rounds}",
        [column("work", "work"), column("now", "now", seconds),
         column("release", RELEASE, seconds), column("ratio", "times as fast", "{:.1f}".format),
         column("range", "range"), column("target", "target"),
         column("error", "faults", "{:+.1%}".format)], rows, [])))
    return any(row["ratio"] < row["target"] or not row["is_right"] for row in rows)


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
