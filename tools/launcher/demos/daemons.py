"""Experiments on work that the pager does before a fault asks for it."""

from __future__ import annotations

from launcher.charts import Column
from launcher.demos.experiment import FAULTS, PAGE_OUTS, Demo, Finding, Measure, Runs
from launcher.output.units import duration


def judge_scan_rate(runs: Runs) -> Finding:
    faults = runs.line("faults")
    slow, fast, best = min(faults), max(faults), min(faults, key=faults.__getitem__)
    return Finding(
        faults[best] < min(faults[slow], faults[fast]),
        f"The best rate is {best} frames a tick, with {faults[best]:,} faults. The slowest takes "
        f"{faults[slow]:,}, and the fastest {faults[fast]:,}.")


SCAN_RATE = Demo(
    name="scan-rate",
    question="How fast should the clock daemon clear R?",
    method="nru in 64 frames; 80% of the touches go to 32 of 160 pages.",
    variable=Column("scan_rate", "frames cleared a tick"), values=(1, 2, 4, 8, 16, 32, 64),
    command=lambda rate, _: f"run --policy nru --frames 64 --set scan-rate={rate} hotcold 160 4000",
    measures=[FAULTS], log_x=True,
    claim="a daemon that is too fast or too slow is worse than one between",
    judge=judge_scan_rate,
    why="Too slow, and nearly every page has R=1; too fast, and nearly every page has R=0. Either "
        "way R no longer tells hot from cold. (Under clock, the policy's own hand clears R too, "
        "which hides the slow case.)")


def judge_watermarks(runs: Runs) -> Finding:
    waits, writes = runs.line("write_waits"), runs.line("page_outs")
    most = max(waits)
    return Finding(
        all(count < waits[0] for mark, count in waits.items() if mark),
        f"With no daemon {waits[0]:,} faults wait for a write, and at low-water={most} "
        f"{waits[most]:,} do. Pages written go from {writes[0]:,} to {writes[most]:,}.")


WATERMARKS = Demo(
    name="watermarks",
    question="Why free frames before they are needed?",
    method="A job of 72 pages in 64 frames. The high water mark is twice the low; 0 is no daemon.",
    variable=Column("low_water", "low-water"), values=(0, 1, 2, 4, 8),
    command=lambda mark, _: f"run --frames 64 --set low-water={mark} worker 72 100 30",
    measures=[Measure("write_waits", "faults that wait for a write"), FAULTS, PAGE_OUTS,
              Measure("reclaims", "reclaims"), Measure("elapsed_ns", "time", show=duration)],
    claim="with the daemon, fewer faults wait for a write",
    judge=judge_watermarks,
    why="The daemon writes victims while the job computes or waits, so a fault finds a free frame. "
        "Its price is writing some pages that are then reclaimed and changed again.")

WORKLOADS = {"sequential": "sequential 256 8", "random": "random 256 2048"}


def judge_read_ahead(runs: Runs) -> Finding:
    scan, scatter = runs.line("faults", "sequential"), runs.line("faults", "random")
    most = max(scan)
    scan_gain, scatter_gain = scan[0] / scan[most], scatter[0] / scatter[most]
    return Finding(
        scan_gain >= 4 and 0.9 < scatter_gain < 1.1,
        f"read-ahead={most} divides the scan's faults by {scan_gain:.1f}, and those of random "
        f"access by {scatter_gain:.1f}.")


READ_AHEAD = Demo(
    name="read-ahead",
    question="When does it pay to read pages before they are touched?",
    method="Faults in 2,048 touches of 256 pages, in 64 frames. Writes are clustered, which puts "
           "neighbouring pages side by side on the disk.",
    variable=Column("read_ahead", "read-ahead"), values=(0, 3, 7, 15), series=list(WORKLOADS),
    command=lambda pages, workload:
        f"run --frames 64 --set cluster=16 --set read-ahead={pages} {WORKLOADS[workload]}",
    measures=[FAULTS],
    claim="read-ahead cuts a scan's faults at least fourfold, and does little for random access",
    judge=judge_read_ahead,
    why="One request brings in a scan's next pages too. Random faults seldom follow on from each "
        "other, so the pager seldom guesses. Each page's first touch is a fault either way.")

DEMOS = [SCAN_RATE, WATERMARKS, READ_AHEAD]
