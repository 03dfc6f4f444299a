"""What the emulator alone needs for a run's traps and disk requests, and a hard fault beside it."""

from __future__ import annotations

import statistics
import struct
import time
from collections import defaultdict
from collections.abc import Callable, Mapping

from launcher import charts
from launcher.guest import machine, programs
from launcher.host import build, scratch
from launcher.runs.outcome import Outcome

THRASH, FRAMES, PAGES = ["matrix", "256", "columns"], 16, 64
KERNEL = "build/bench/floor.elf"


def repeat(run: Outcome, slots: int, counts: Mapping[str, int] | None = None) -> str:
    """Has bench/floor.c do that much, by default as much as the run did. Returns its line."""
    done = run.counts if counts is None else counts
    keys = "disk_writes", "page_outs", "disk_reads", "page_ins"
    with scratch.folder() as folder:
        (folder / "work").write_bytes(struct.pack(
            "<6I", slots, done["faults"] + done["soft_faults"], *(done[key] for key in keys)))
        [kernel] = build.make(KERNEL)
        boot = machine.Boot(kernel, run.config.frames, run.config.words, [],
                            {"sys/work": folder / "work"})
        return machine.run(boot, machine.Host())[0]


def seconds_of(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def hard_fault(rounds: int) -> charts.Chart:
    """With the default flags the guest cannot see real time, so this uses the host's clock."""
    def run(words: list[str]) -> Outcome:
        return programs.run(programs.configure("clock", FRAMES), programs.Job(words))

    build.make(KERNEL)
    thrash, nothing = run(THRASH), defaultdict[str, int](int)
    sides = {"pager": (lambda: run(THRASH), lambda: run(["hello"])),
             "floor": (lambda: repeat(thrash, PAGES), lambda: repeat(thrash, PAGES, nothing))}
    races = [{side: (seconds_of(whole) - seconds_of(start_up)) * 1e6 / thrash.counts["faults"]
              for side, (whole, start_up) in sides.items()} for _ in range(rounds)]
    times = {side: sorted(race[side] for race in races) for side in sides}
    column = charts.Column
    return charts.Chart(
        "A hard fault, with the default flags",
        f"{' '.join(THRASH)} in {FRAMES} frames, less start-up; medians of {rounds}",
        [column("side", ""), column("time", "µs", "{:.1f}".format), column("range", "range")],
        [{"side": side, "time": statistics.median(each), "range": f"{each[0]:.1f}–{each[-1]:.1f}"}
         for side, each in times.items()], [])
