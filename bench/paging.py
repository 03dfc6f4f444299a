"""Times one binary on Faultline and on Linux. Run `make bench`, or name some of the workloads.

They take turns, so that a noisy moment falls on both alike. Linux runs with QEMU's threads free and
with them pinned, and the better median counts. Exits 1 if a target is missed.
With no names, it first times a hard fault under the default flags."""

from __future__ import annotations

import argparse
import os
import random
import statistics
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import floor
import linux
from launcher import charts, cli
from launcher.errors import ToolError
from launcher.guest import disk_ways, images, programs
from launcher.host import build, tree

FRAMES_PER_MIB = 256
DATA_PAGES = tree.constant("bench/timed.c", "DATA_PAGES")
TEXT = Path("build/bench/lines.txt")


class Workload(NamedTuple):
    name: str
    mib: int
    target: float | None  # times as fast as Linux
    words: list[str]


WORKLOADS = [
    Workload("first-touch", 64, 6, ["first-touch"]),
    Workload("sequential", 8, 11, ["sequential"]),
    Workload("uniform", 8, 12, ["uniform"]),
    Workload("hot-cold", 8, 10, ["hot-cold"]),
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


def race(workload: Workload, timed: Path) -> dict[str, int]:
    """The cycles of each side."""
    frames = workload.mib * FRAMES_PER_MIB
    added = [linux.busybox(), TEXT] if workload.words[0] == "run" else []
    run = programs.run(programs.configure("clock", frames, tuned=True, realtime=True),
                       programs.Job([str(timed), *workload.words], list(map(str, added))))
    if run.exit_status:
        raise ToolError(f"{workload.name} failed on Faultline: {run.stderr!r} {run.notes}")
    printed, ours = split_output(run.stdout.decode())
    cycles = {"faultline": ours}
    if run.counts["page_outs"] and not added:  # reading a file is counted, but needs no request
        _, cycles["floor"] = split_output(floor.repeat(run, DATA_PAGES))
    files = {path.name: path for path in [timed, *added]}
    way = [*disk_ways.worth_trying(images.DEFAULT_SWAP), disk_ways.THREADS][0]  # as ours was
    for threads, pin in ("free", "0"), ("pinned", "1"):
        with mock.patch.dict(os.environ, FAULTLINE_PIN=pin):
            theirs, cycles[threads] = split_output(linux.run(["/timed", *workload.words], frames,
                                                             files, way))
        if theirs != printed:
            raise ToolError(f"{workload.name} printed {printed!r}, but on Linux {theirs!r}")
    return cycles


def measure(workload: Workload, timed: Path, rounds: int, hertz: int) -> charts.Row:
    print(f"{workload.name}...", file=sys.stderr)
    races = [race(workload, timed) for _ in range(rounds)]
    times = {side: [each[side] / hertz for each in races] for side in races[0]}
    medians = {side: statistics.median(seconds) for side, seconds in times.items()}
    threads = min("free", "pinned", key=medians.__getitem__)
    return {"workload": workload.name, "mib": workload.mib, "target": workload.target, **medians,
            "linux": medians[threads], "threads": threads,
            "faultline_range": spread(times["faultline"]), "linux_range": spread(times[threads]),
            "ratio": medians[threads] / medians["faultline"]}


def spread(times: list[float]) -> str:
    return f"{min(times):.3f}–{max(times):.3f}"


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

    if not args.names:
        print(charts.as_text(floor.hard_fault(args.rounds)), end="\n\n", flush=True)

    # Or both would mostly time the host, as it hands QEMU each page of memory at its first use.
    os.environ["FAULTLINE_QEMU_FLAGS"] = "-mem-prealloc"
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
         column("floor", "floor", seconds), column("linux", "Linux", seconds),
         column("linux_range", "range"), column("threads", "its threads"),
         column("ratio", "times as fast", "{:.1f}".format), column("target", "target")],
        rows, [charts.Bars("workload", ["faultline", "linux"], "seconds", log_y=True)])
    print(charts.as_text(chart))
    charts.save(chart, args.output)
    return any(row["target"] and row["ratio"] < row["target"] for row in rows)


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
