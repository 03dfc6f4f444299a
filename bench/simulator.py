"""Times the simulator against `wc -w`, and against itself on more work. Run `make bench-sim`.

The commands take turns, so that a noisy moment falls on all of them alike. Times are the CPU's,
user and system together. Exits 1 if a target is missed."""

from __future__ import annotations

import itertools
import os
import random
import resource
import shutil
import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

REFERENCES = 10_000_000
FRAMES = 64
ROUNDS = 7
STREAMING = ("fifo", "clock", "lru")
TLB = "64:4"
FOLDER = Path("build/bench")


class Run(NamedTuple):
    seconds: float
    peak_bytes: int
    faults: str


def program_references() -> Iterator[str]:
    """A program in phases. Each has a stack, an array that it sweeps and 48 pages of the heap,
    some far hotter than others; now and then it strays anywhere in a heap of 16,384 pages."""
    draw = random.Random(1)
    heap, array, stack = 0x1000_0000, 0x3000_0000, 0x7FFF_E000
    swept = 0
    while True:
        hot = [draw.randrange(16384) for _ in range(48)]
        for _ in range(20_000):
            kind = draw.random()
            if kind < 0.3:
                address = stack + draw.getrandbits(13)
            elif kind < 0.5:
                swept = (swept + 64) % (8 << 20)
                address = array + swept
            else:
                page = hot[int(48 * draw.random() ** 3)] if kind < 0.98 else draw.getrandbits(14)
                address = heap + 4096 * page + draw.getrandbits(12)
            yield f"{'s' if draw.random() < 0.3 else 'l'} {address & ~3:#x}\n"


def trace(references: int) -> Path:
    path = FOLDER / f"{references}.trace"
    if not path.exists() or path.stat().st_mtime < Path(__file__).stat().st_mtime:
        FOLDER.mkdir(parents=True, exist_ok=True)
        print(f"writing {path}", file=sys.stderr)
        with path.with_suffix(".part").open("w") as part:
            part.writelines(itertools.islice(program_references(), references))
        path.with_suffix(".part").replace(path)
    return path


def run(command: list[str]) -> Run:
    """GNU time takes the peak, because a child of Python's starts out as large as Python."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(["time", "--format=%M", *command], capture_output=True, text=True,
                          check=True, env={**os.environ, "LC_ALL": "C"})
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    faults = done.stdout.partition("count\tfaults\t")[2].partition("\n")[0]
    return Run(seconds, 1024 * int(done.stderr), faults)


def commands() -> dict[str, list[str]]:
    whole, tenth = str(trace(REFERENCES)), str(trace(REFERENCES // 10))
    table = {"wc -w": ["wc", "-w", whole]}
    for policy in (*STREAMING, "opt"):
        simulator = f"build/sim/{policy}"
        table[policy] = [simulator, f"frames={FRAMES}", "--file", whole]
        table[f"{policy}, TLB of {TLB}"] = [*table[policy], f"tlb={TLB}"]
        table[f"{policy}, trace / 10"] = [simulator, f"frames={FRAMES}", "--file", tenth]
        table[f"{policy}, frames x 10"] = [simulator, f"frames={10 * FRAMES}", "--file", whole]
    table["lru-curve"] = ["build/host/lru-curve", "20000", "--file", whole]
    return table


def targets(time: dict[str, float], peak: dict[str, int]) -> Iterator[tuple[str, float, float]]:
    """What is measured, its value, and the most that it may be."""
    for policy in STREAMING:
        yield f"{policy} / wc -w", time[policy] / time["wc -w"], 0.5
    yield "opt / lru", time["opt"] / time["lru"], 5
    yield "opt, bytes a reference", peak["opt"] / REFERENCES, 16
    for policy in (*STREAMING, "opt"):
        yield f"{policy}, time with a TLB", time[f"{policy}, TLB of {TLB}"] / time[policy], 1.5
        yield f"{policy}, time for 10 x trace", time[policy] / time[f"{policy}, trace / 10"], 12
        yield f"{policy}, time for 10 x frames", time[f"{policy}, frames x 10"] / time[policy], 12
    for policy in STREAMING:
        yield f"{policy}, memory for 10 x trace", peak[policy] / peak[f"{policy}, trace / 10"], 1.25


def main() -> int:
    if not shutil.which("time"):
        sys.exit("this benchmark needs GNU time: install the package called time")
    table = commands()
    rounds = [{name: run(command) for name, command in table.items()} for _ in range(ROUNDS)]
    time, peak = {}, {}
    print(f"{REFERENCES:,} references in {FRAMES} frames; {ROUNDS} rounds\n")
    print(f"{'':22}{'median s':>9}{'least':>8}{'most':>8}{'MiB':>8}{'faults':>9}")
    for name in table:
        seconds = [each[name].seconds for each in rounds]
        time[name] = statistics.median(seconds)
        peak[name] = max(each[name].peak_bytes for each in rounds)
        print(f"{name:22}{time[name]:9.3f}{min(seconds):8.3f}{max(seconds):8.3f}"
              f"{peak[name] / 2**20:8.1f}{rounds[0][name].faults:>9}")
    print()
    results = list(targets(time, peak))
    for what, value, most in results:
        print(f"{what:32}{value:6.2f}  at most {most:<5}{'' if value <= most else 'MISSED'}")
    return any(value > most for _, value, most in results)


if __name__ == "__main__":
    sys.exit(main())
