"""Experiments on the choice of a victim."""

from __future__ import annotations

from launcher.charts import Column
from launcher.demos.experiment import FAULTS, PAGE_OUTS, Answer, Demo, Finding, Measure, Runs
from launcher.output.units import counted, three_figures

FRAMES = Column("frames", "frames")


def rises(faults: dict[int, int]) -> list[str]:
    return [f"rises from {faults[frames - 1]} faults in {frames - 1} frames to {count} in {frames}"
            for frames, count in faults.items() if count > faults.get(frames - 1, count)]


def judge_belady(runs: Runs) -> Finding:
    found = {policy: rises(runs.line("faults", policy)) for policy in ("fifo", "lru", "opt")}
    return Finding(
        bool(found["fifo"]) and not found["lru"] and not found["opt"],
        "; ".join(f"{policy} {' and '.join(each) or 'never rises'}"
                  for policy, each in found.items()) + ".")


BELADY = Demo(
    name="belady",
    question="Can more memory mean more faults?",
    method="Faults on the string 1 2 3 4 1 2 5 1 2 3 4 5.",
    variable=FRAMES, values=range(1, 6), series=("fifo", "lru", "opt"),
    command=lambda frames, policy:
        f"refs --policy {policy} --frames {frames} '1 2 3 4 1 2 5 1 2 3 4 5'",
    measures=[FAULTS],
    claim="FIFO gets worse with one more frame, while LRU and OPT never do",
    judge=judge_belady,
    why="This is Belady's anomaly. What LRU or OPT keeps in n frames it also keeps in n + 1, so "
        "another frame cannot add a fault. FIFO makes no such promise.")


def judge_locality(runs: Runs) -> Finding:
    tight, roomy = runs.line("faults", "12 frames"), runs.line("faults", "24 frames")
    ratio = tight["columns"] / tight["rows"]
    return Finding(
        ratio >= 50,
        f"In 12 frames, going by columns takes {three_figures(ratio)} times the faults of going by "
        f"rows. In 24 frames the counts are {roomy['columns']:,} and {roomy['rows']:,}.")


LOCALITY = Demo(
    name="locality",
    question="Does it matter which way a program walks a matrix?",
    method="Faults in filling and then checking 128 by 128 ints, which take 16 pages.",
    variable=Column("order", "by"), values=("rows", "columns"), series=("12 frames", "24 frames"),
    command=lambda order, frames: f"run --frames {frames.split()[0]} matrix 128 {order}",
    measures=[FAULTS],
    claim="going by columns takes at least 50 times the faults",
    judge=judge_locality,
    why="C stores a matrix row after row. A walk by rows finishes with each page before it needs "
        "the next, while every column passes through all 16.")


def judge_dirty(runs: Runs) -> Finding:
    plain, enhanced = runs.line("page_outs", "clock"), runs.line("page_outs", "enhanced-clock")
    fewer = sum(enhanced[frames] < plain[frames] for frames in plain)
    faults = [sum(runs.line("faults", each).values()) for each in ("enhanced-clock", "clock")]
    return Finding(
        fewer == len(plain),
        f"enhanced-clock writes less than clock at {fewer} of the {len(plain)} sizes: in all "
        f"{sum(enhanced.values()):,} pages against {sum(plain.values()):,}, with {faults[0]:,} "
        f"faults against {faults[1]:,}.")


DIRTY = Demo(
    name="dirty",
    question="Does it pay to prefer a clean victim?",
    method="2,000 touches of 96 pages chosen at random; one touch in four writes.",
    variable=FRAMES, values=(32, 48, 64, 80), series=("clock", "enhanced-clock"),
    command=lambda frames, policy: f"run --policy {policy} --frames {frames} random 96 2000",
    measures=[PAGE_OUTS._replace(heading="writes"), FAULTS],
    claim="enhanced-clock writes less than clock",
    judge=judge_dirty,
    why="A dirty page that is passed over may be changed again, and one write then serves for "
        "both changes.")

OLD_PAGES, NEW_PAGES = "1 2 3 4", "5 6 7 8"


def two_phases(new_rounds: int) -> str:
    return " | ".join([OLD_PAGES] * 4 + [NEW_PAGES] * new_rounds)


def old_pages_resident(answer: Answer) -> int:
    return sum(frame["page"] in OLD_PAGES.split() for frame in answer["resident"] if frame)


def judge_forgetting(runs: Runs) -> Finding:
    last = max(run.value for run in runs)
    nfu, aging = (runs.line("old_pages", policy)[last] for policy in ("nfu", "aging"))
    faults = [runs.line("faults", policy)[last] for policy in ("nfu", "aging")]
    return Finding(
        nfu > 0 and aging == 0,
        f"{last} rounds after their last use, nfu holds {counted(nfu, 'old page')} and aging "
        f"{aging}. By then nfu has taken {faults[0]} faults and aging {faults[1]}.")


FORGETTING = Demo(
    name="forgetting",
    question="What happens to the old pages when a program changes phase?",
    method=f"In 4 frames: four rounds of {OLD_PAGES}, then rounds of {NEW_PAGES}, with a tick "
           "between rounds.",
    variable=Column("rounds", "new rounds"), values=(0, 1, 4, 8), series=("nfu", "aging"),
    command=lambda rounds, policy:
        f"refs --policy {policy} --frames 4 --tick 0 '{two_phases(rounds)}'",
    measures=[Measure("old_pages", "old pages", old_pages_resident), FAULTS],
    claim="nfu keeps the old pages and aging lets them go",
    judge=judge_forgetting,
    why="nfu's counts never fall, so each new page has the lowest, and is the next victim. aging "
        "halves every count at each tick, so a use long ago weighs less than a use just now.")

DEMOS = [BELADY, LOCALITY, DIRTY, FORGETTING]
