"""The two patterns that LRU handles worst, and that the later policies were made for."""

from __future__ import annotations

from launcher.charts import Column
from launcher.demos.experiment import FAULTS, Demo, Finding, Measure, Runs
from launcher.options import policies

FRAMES = 32
STRINGS = {
    # The short run comes first, since 2Q learns that a page is busy only by evicting it once.
    "scan": "(1..16)x3 101..124 (1..16)x3 201..400 (1..16)x3 401..600 1..16",
    "loop": "(1..36)x10",
}
REFAULTS = Measure("refaults", "refaults", lambda answer: int(answer["faults"] - answer["pages"]))


def survivors(runs: Runs, pattern: str) -> list[str]:
    """Those that take less than half of LRU's refaults, without knowing the future."""
    refaults = runs.line(REFAULTS.key, pattern)
    return [name for name, count in refaults.items()
            if name != "opt" and 2 * count < refaults["lru"]]


def judge(runs: Runs) -> Finding:
    found = {pattern: survivors(runs, pattern) for pattern in STRINGS}
    return Finding(all(found.values()), " ".join(
        f"In the {pattern}, these take less than half of lru's refaults: "
        f"{', '.join(names) or 'none'}." for pattern, names in found.items()))


SCANS = Demo(
    name="scans",
    question="Which policies survive a scan, and a loop just larger than memory?",
    method=f"In {FRAMES} frames. The scan: 16 busy pages, between runs of 24, 200 and 200 pages "
           "that are used once. The loop: ten rounds of 36 pages. A refault is a fault on a page "
           "that has been in memory before.",
    variable=Column("policy", "policy"), values=["opt", "lru", "clock", *policies.later_names()],
    series=list(STRINGS),
    command=lambda policy, pattern:
        f"refs --policy {policy} --frames {FRAMES} '{STRINGS[pattern]}'",
    measures=[REFAULTS, FAULTS],
    claim="later policies survive the scan and the loop, where LRU does not",
    judge=judge,
    why="LRU trusts every new page, so a scan pushes out the busy ones, and in a loop it always "
        "evicts the page that is needed soonest. To survive a scan, a policy must make new pages "
        "prove themselves. To survive a loop, it must also keep some pages while others that are "
        "used just as often come and go.")

DEMOS = [SCANS]
