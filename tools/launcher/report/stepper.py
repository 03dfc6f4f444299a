"""The data of the page that steps through a string."""

from __future__ import annotations

from launcher.host import tree
from launcher.report.page import Page
from launcher.runs.explanation import Told

BITS = ("PRESENT", "WRITABLE", "ACCESSED", "DIRTY", "RESIDENT", "SOFT_ACCESSED", "SOFT_DIRTY")


def masks() -> dict[str, int]:
    return {bit.lower(): tree.constant("mm/page_table.h", f"PTE_{bit}") for bit in BITS}


def page_for(told: Told) -> Page:
    """`told` has the states."""
    return Page(["stepper.html", "string.html"], "string.js", told["title"], told["subtitle"],
                told["totals"], {"states": told["states"], "masks": masks()})
