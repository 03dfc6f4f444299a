"""An experiment on the ways to reach a file."""

from __future__ import annotations

from launcher.charts import Column
from launcher.demos.experiment import FAULTS, PAGE_OUTS, Answer, Demo, Finding, Measure, Runs


def pages_changed(answer: Answer) -> int:
    """As the program found when it read the file back."""
    return int(answer["stdout"].split()[1])


def judge(runs: Runs) -> Finding:
    faults, copies, changed = map(runs.line, ("faults", "cow_copies", "changed"))
    return Finding(
        faults["read"] > 4 * max(faults["shared"], faults["private"])
        and copies["private"] > copies["shared"] and changed["private"] == 0 < changed["shared"],
        f"Reading takes {faults['read']:,} faults, a shared mapping "
        f"{faults['shared']:,} and a private one {faults['private']:,}. The shared mapping changes "
        f"{changed['shared']} pages of the file. The private one changes {changed['private']}, and "
        f"copies {copies['private'] - copies['shared']} pages more.")


MAPPED_FILES = Demo(
    name="mapped-files",
    question="What does mapping a file save, and who sees a write?",
    method="Four processes each read a file of 64 pages four times, and then change four pages. "
           "They use read and write, or a shared mapping, or a private one. There are 160 frames.",
    variable=Column("way", "way"), values=("read", "shared", "private"),
    command=lambda way, _: f"run --frames 160 mapfile {way} 64 4",
    measures=[FAULTS, PAGE_OUTS, Measure("cow_copies", "pages copied"),
              Measure("changed", "pages of the file changed", pages_changed)],
    claim="processes that map a file share its frames, while read gives each a copy; and only a "
          "shared mapping changes the file",
    judge=judge,
    why="read copies the file into each process, and the copies compete for frames. A mapping uses "
        "the file's own frames. A write through a private mapping copies that one page first.")

DEMOS = [MAPPED_FILES]
