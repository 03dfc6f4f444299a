"""Times what users wait for, in this tree and in a commit. Run `make bench-waiting AGAINST=COMMIT`.

The two take turns, each in a new copy. Times are of whole commands, by the wall clock.
Exits 1 if their counts differ, or if a target is missed.
"""

from __future__ import annotations

import argparse
import json
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import linux
import policy_table
from launcher import charts, cli
from launcher.errors import ToolError, UsageError
from launcher.host import build, scratch, tree
from launcher.options import flags

TARGETS_ARE_AGAINST = "7e8f40b"
TEXTBOOK = tree.find_in("Makefile", r"^REFS \?= *(.*)")
FAULTLINE = ["sh", "tools/faultline"]
MAKE_RUN = ["make", "--silent", "run"]
SIM, REFS = ([*FAULTLINE, name, "--policy", "fifo", TEXTBOOK] for name in ("sim", "refs"))
RUN, COMPARE = ([*FAULTLINE, name, "--json"] for name in ("run", "compare"))
THRASH = [*RUN, "--frames", "16", "matrix", "256", "columns"]
LRU = [*RUN, "--policy", "lru", "--frames", "32"]
WATCH = ["--set", "watch=16"]

Counts = dict[str, tuple[int, int]]  # faults and page-outs, by policy


def execute(root: Path, command: list[str], copies: int = 1) -> tuple[float, str]:
    """As a user would. Returns the seconds until the last copy has ended, and its output."""
    environment = {name: value for name, value in build.environment().items()
                   if name != "PYTHONPATH"}
    start = time.perf_counter()
    runs = [subprocess.Popen(command, cwd=root, env=environment, text=True, stdout=subprocess.PIPE,
                             stdin=subprocess.DEVNULL, stderr=subprocess.PIPE)
            for _ in range(copies)]
    said = [run.communicate() for run in runs]
    seconds = time.perf_counter() - start
    for run, (_, errors) in zip(runs, said):
        if run.returncode:
            raise ToolError(f"`{' '.join(command)}` failed in {root.name}: {errors}")
    return seconds, said[-1][0]


def counts_in(output: str) -> Counts:
    if table := re.match(r"(\S+) with .*\n(\d+) faults in .* (\d+) page-outs", output, re.DOTALL):
        return {table[1]: (int(table[2]), int(table[3]))}
    answer = json.loads(output)
    return {each["policy"]: (each["faults"], each["page_outs"])
            for each in answer.get("results", [answer])}


# ---- What comes before each timed command ----

def as_if_cloned(root: Path) -> None:
    for folder in [root / "build", *root.glob("tools/**/__pycache__")]:
        shutil.rmtree(folder, ignore_errors=True)


def after_first_run(root: Path) -> None:
    as_if_cloned(root)
    execute(root, MAKE_RUN)


def after_an_edit(root: Path) -> None:
    execute(root, REFS)
    with open(root / "mm/page_table.h", "a") as header:
        header.write(f"#define EDITED_AT_{time.time_ns()}\n")


def built(policies: str = "clock") -> Callable[[Path], object]:
    """Each tree builds whatever it needs to run a program under those."""
    commands = [[*COMPARE, "--kernel", "--policy", policies, "--run", "hello"], [*RUN, "hello"]]
    return lambda root: [execute(root, command) for command in commands]


def warm(command: list[str]) -> Callable[[Path], object]:
    return lambda root: [execute(root, command) for _ in range(2)]  # the first may build


class Work(NamedTuple):
    name: str
    command: list[str]
    before: Callable[[Path], object]
    rounds: int
    target: float | None = None  # times as fast
    copies: int = 1  # side by side


USUAL_WORK = [
    Work("first-run", MAKE_RUN, as_if_cloned, 1),
    Work("first-compare", [*COMPARE, TEXTBOOK], after_first_run, 2, 5),
    Work("warm-sim", SIM, warm(SIM), 31, 1.5),
    Work("warm-refs", REFS, warm(REFS), 31, 1.5),
    Work("edited-refs", REFS, after_an_edit, 3, 1.5),
    Work("matrix", THRASH, built(), 11, 2),
    Work("compare-sort", [*COMPARE, "--frames", "32", "--run", "sort", "64"],
         built("all"), 3, 3),
]


def further_work() -> list[Work]:
    """It is timed only when it is named."""
    policy_table.write_text()
    [multiply] = build.make("build/bench/multiply")
    for_lru = built("lru")
    busybox = ["--add", str(policy_table.TEXT.resolve()), str(linux.busybox())]
    return [Work("two-matrices", THRASH, built(), 3, copies=2),
            Work("eight-matrices", THRASH, built(), 3, copies=8),
            Work("multiply", [*LRU, str(multiply), "100"], for_lru, 3),
            Work("multiply-watch", [*LRU, *WATCH, str(multiply), "100"], for_lru, 3),
            *(Work(name, [*LRU, *WATCH, *busybox, *words], for_lru, 3)
              for name, (_, words) in policy_table.TOOLS.items())]


def work_named(names: list[str]) -> list[Work]:
    known = {each.name: each for each in USUAL_WORK}
    if set(names) - set(known):
        known.update((each.name, each) for each in further_work())
    if set(names) - set(known):
        raise UsageError(f"the kinds of work are {', '.join(known)}")
    return [known[name] for name in names] or USUAL_WORK


def git(*words: str) -> bytes:
    """Empty if it fails."""
    done = subprocess.run(["git", *words], cwd=tree.SOURCE, capture_output=True)
    return b"" if done.returncode else done.stdout


def measure(work: Work, ours: Path, theirs: Path, rounds: int) -> charts.Row:
    print(f"{work.name}...", file=sys.stderr)
    times: dict[Path, list[float]] = {ours: [], theirs: []}
    seen = []
    for turn in range(rounds):
        for root in (theirs, ours) if turn % 2 else (ours, theirs):
            work.before(root)
            seconds, output = execute(root, work.command, work.copies)
            times[root].append(seconds)
            seen.append(counts_in(output))
    differing = {policy for counts in seen for policy in counts
                 if counts[policy] != seen[0].get(policy, counts[policy])}
    ratios = [old / new for old, new in zip(times[theirs], times[ours])]
    return {"work": work.name, "rounds": rounds, "ours": statistics.median(times[ours]),
            "theirs": statistics.median(times[theirs]), "ratio": statistics.median(ratios),
            "range": f"{min(ratios):.1f}–{max(ratios):.1f}", "target": work.target,
            "counts": f"differ: {', '.join(sorted(differing))}" if differing else "same"}


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="WORK")
    parser.add_argument("--against", metavar="COMMIT", default="HEAD")
    parser.add_argument("--rounds", type=flags.whole_number(1), help="(default: by the work)")
    args = parser.parse_args(words)
    commit = git("rev-parse", "--verify", f"{args.against}^{{commit}}").decode().strip()
    if not commit:
        raise UsageError(f"there is no commit '{args.against}' in git's history here")
    chosen = work_named(args.names)

    with scratch.build_folder() as folder:
        ours, theirs = folder / "this-tree", folder / commit[:7]
        tree.copy_files(tree.source_files(), ours)
        theirs.mkdir()
        subprocess.run(["tar", "-x", "-C", theirs], input=git("archive", commit), check=True)
        rows = [measure(work, ours, theirs, args.rounds or work.rounds) for work in chosen]

    has_targets = commit.startswith(TARGETS_ARE_AGAINST)
    column, seconds = charts.Column, "{:.3f}".format
    print(charts.as_text(charts.Chart(
        f"Waiting, in this tree and in {theirs.name}", "Medians, in seconds",
        [column("work", "work"), column("rounds", "rounds"), column("ours", "here", seconds),
         column("theirs", theirs.name, seconds), column("ratio", "times as fast", "{:.2f}".format),
         column("range", "range"), *[column("target", "target")] * has_targets,
         column("counts", "counts")], rows, [])))
    return any(row["counts"] != "same" or has_targets and row["ratio"] < (row["target"] or 0)
               for row in rows)


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
