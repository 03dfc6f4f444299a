"""The data of the page that steps through a string: the run's own lines, which run.js reads."""

from __future__ import annotations

from typing import Any

from launcher.host import tree
from launcher.options.policies import Policy
from launcher.output import table
from launcher.report.page import Page
from launcher.runs.result import Result

BITS = ("PRESENT", "WRITABLE", "ACCESSED", "DIRTY", "RESIDENT", "SOFT_ACCESSED", "SOFT_DIRTY")


def masks() -> dict[str, int]:
    return {bit.lower(): tree.constant("mm/page_table.h", f"PTE_{bit}") for bit in BITS}


def policy_data(policy: Policy) -> dict[str, Any]:
    """The Policy of run.js."""
    return {**policy._asdict(), "settings": [each._asdict() for each in policy.settings.values()
                                             if each.group != "boot" or each.name == "seed"]}


def page_for(run: Result, lines: list[str]) -> Page:
    return Page(["stepper.html", "string.html"], "string.js", table.title(run), table.subtitle(run),
                table.totals(run), {"lines": lines, "policy": policy_data(run.config.policy),
                                    "frames": run.config.frames, "masks": masks()})
