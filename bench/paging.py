"""Times one binary on Faultline and on Linux. Run `make bench`, or name some of the workloads.

The two take turns, so that a noisy moment falls on both alike. Exits 1 if a target is missed."""

from __future__ import annotations

import argparse
import random
import statistics
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import linux
from launcher import charts, cli
from launcher.errors import ToolError
from launcher.guest import programs
from launcher.host import build

FRAMES_PER_MIB = 256
TEXT = Path("build/bench/lines.txt")


class Workload(NamedTuple):
    name: str
    mib: int
    target: float | None  # times as fast as Linux
    words: list[str]


WORKLOADS = [
    Workload("first-touch", 64, 2, ["first-touch"]),
    Workload("sequential", 8, 8, ["sequential"]),
    Workload("uniform", 8, 4, ["uniform"]),
    Workload("hot-cold", 8, 4, ["hot-cold"]),
    Workload("busybox-sort", 8, None, ["run", "/busybox", "sh", "-c",
                                       "/busybox sort /lines.txt | /busybox md5sum"]),
]


def write_text() -> None:
    """16 MB of lines, in no order."""
    draws = random.Random(1)
    TEXT.parent.mkdir(parents=True, exist_ok=True)
    TEXT.write_text("".join(draws.randbytes(500).hex() + "\n" for _ in range(16_000)))


def split_output(output: str) -> tuple[str, int]:
    """What the workload printed, and the cycles that it took."""
    printed, _, cycles = output.rpartition("cycles ")
    return printed, int(cycles)


def race(workload: Workload, timed: Path) -> tuple[int, int]:
    """Faultline's cycles, and Linux's."""
    frames = workload.mib * FRAMES_PER_MIB
    added = [linux.busybox(), TEXT] if workload.words[0] == "run" else []
    run = programs.run(programs.configure("clock", frames, tuned=True, realtime=True),
                       programs.Job([str(timed), *workload.words], list(map(str, added))))
    if run.exit_status:
        raise ToolError(f"{workload.name} failed on Faultline: {run.stderr!r} {run.notes}")
    ours = split_output(run.stdout.decode())
    theirs = split_output(linux.run(["/timed", *workload.words], frames,
                                    {path.name: path for path in [timed, *added]}))
    if ours[0] != theirs[0]:
        raise ToolError(f"{workload.name} printed {ours[0]!r}, but on Linux {theirs[0]!r}")
    return ours[1], theirs[1]


def measure(workload: Workload, timed: Path, rounds: int, hertz: int) -> charts.Row:
    print(f"{workload.name}...", file=sys.stderr)
    ours, theirs = ([cycles / hertz for cycles in side]
                    for side in zip(*(race(workload, timed) for _ in range(rounds))))
    return {"workload": workload.name, "mib": workload.mib, "target": workload.target,
            "faultline": statistics.median(ours), "linux": statistics.median(theirs),
            "faultline_range": f"{min(ours):.3f}–{max(ours):.3f}",
            "linux_range": f"{min(theirs):.3f}–{max(theirs):.3f}",
            "ratio": statistics.median(theirs) / statistics.median(ours)}


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="WORKLOAD")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--output", metavar="FILE", help="a plot, or CSV")
    args = parser.parse_args(words)
    charts.check_output(args.output)
    chosen = [each for each in WORKLOADS if each.name in args.names or not args.names]
    if len(chosen) < len(set(args.names)):
        parser.error(f"the workloads are {', '.join(each.name for each in WORKLOADS)}")

    [timed] = build.make("build/bench/timed")
    write_text()
    # In every kind of QEMU without -icount, rdtsc reads the host's own counter.
    _, hertz = split_output(subprocess.check_output(["qemu-i386", timed, "second"], text=True))
    rows = [measure(each, timed, args.rounds, hertz) for each in chosen]

    column, seconds = charts.Column, "{:.3f}".format
    chart = charts.Chart(
        "Paging on Faultline and on Linux",
        f"{linux.kernel().name} and --tuned --realtime, in one emulator; medians of {args.rounds}",
        [column("workload", "workload"), column("mib", "MiB"),
         column("faultline", "Faultline", seconds), column("faultline_range", "range"),
         column("linux", "Linux", seconds), column("linux_range", "range"),
         column("ratio", "times as fast", "{:.1f}".format), column("target", "target")],
        rows, [charts.Bars("workload", ["faultline", "linux"], "seconds", log_y=True)])
    print(charts.as_text(chart))
    charts.save(chart, args.output)
    return any(row["target"] and row["ratio"] < row["target"] for row in rows)


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
