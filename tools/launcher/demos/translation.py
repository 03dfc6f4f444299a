"""Experiments on the TLB, and on the size of a page."""

from __future__ import annotations

from launcher.charts import Column
from launcher.demos.experiment import Answer, Demo, Finding, Measure, Runs
from launcher.guest import images

TAGS = {"no tags": 0, "tags": 1}
MISSES = Measure("tlb_misses", "TLB misses")


def judge_tlb(runs: Runs) -> Finding:
    plain, tagged = (runs.line("tlb_misses", series) for series in TAGS)
    return Finding(
        plain[32] < plain[16] / 4 and tagged[64] < plain[64] / 4,
        f"From 16 entries to 32, misses fall from {plain[16]:,} to {plain[32]:,}. With 64 entries "
        f"there are {plain[64]:,} without tags, and {tagged[64]:,} with them.")


TLB = Demo(
    name="tlb",
    question="How far does a TLB reach, and what does a switch cost?",
    method="Misses of a modelled TLB. Two processes each loop over 24 pages, and take turns of "
           "5 ms.",
    variable=Column("entries", "entries"), values=(8, 16, 32, 64, 128), series=list(TAGS),
    command=lambda entries, series: f"run --tlb {entries} --set tlb-tags={TAGS[series]} "
                                    "--set tick-ms=5 copies 2 sequential 24 200",
    measures=[MISSES], log_x=True,
    claim="misses collapse once the TLB reaches the whole loop, and only tags save those that "
          "follow each switch",
    judge=judge_tlb,
    why="A TLB that is smaller than the loop loses each entry just before it is needed. Without "
        "tags, each switch empties it, so more entries do not help. With tags, a TLB that reaches "
        "both loops keeps them both.")


def memory_kib(answer: Answer) -> int:
    return int(answer["pages"] * answer.get("page_size", images.PAGE)) // 1024


def judge_page_size(runs: Runs) -> Finding:
    misses, memory = runs.line("tlb_misses"), runs.line("memory_kib")
    small, large = min(misses), max(misses)
    return Finding(
        misses[large] < misses[small] / 10 and memory[large] > 2 * memory[small],
        f"From pages of {small} KiB to pages of {large:,} KiB, misses go from {misses[small]:,} to "
        f"{misses[large]:,}, and the memory in use from {memory[small]:,} KiB to "
        f"{memory[large]:,} KiB.")


PAGE_SIZE = Demo(
    name="page-size",
    question="Are larger pages better?",
    method="A program touches 2 MiB of data, and a modelled TLB has 16 entries. The kernel records "
           "the references, and the simulator merges neighbouring pages.",
    variable=Column("page_kib", "page, in KiB"), values=(4, 16, 64, 256, 1024, 4096),
    command=lambda kib, _: f"compare --policy fifo --frames 1024 --tlb 16 --page-size {kib}K "
                           "--run hotcold 2M 20000",
    measures=[MISSES, Measure("memory_kib", "memory in use, in KiB", memory_kib)], log_x=True,
    claim="larger pages mean fewer TLB misses, and more wasted memory",
    judge=judge_page_size,
    why="Each entry reaches further. But the code, the data and the stack each take whole pages, "
        "and most of a large page may hold nothing.")

DEMOS = [TLB, PAGE_SIZE]
