"""What the step-through page says of each step of a string. stepper.js draws it."""

from __future__ import annotations

from typing import Any

from launcher.host import tree
from launcher.options.policies import Policy
from launcher.output import table
from launcher.output.units import counted
from launcher.report.page import Page
from launcher.report.replay import PageTable, pages_in_order
from launcher.runs.result import Frame, Memory, Result, Step

BITS = ("PRESENT", "WRITABLE", "ACCESSED", "DIRTY", "RESIDENT", "SOFT_ACCESSED", "SOFT_DIRTY")


def masks() -> dict[str, int]:
    return {bit.lower(): tree.constant("mm/page_table.h", f"PTE_{bit}") for bit in BITS}


def frame_of(step: Step) -> int | None:
    return next((number for number, frame in step.after.frames.items()
                 if frame.page == step.page), None)


def headline(step: Step) -> str:
    if step.kind == "tick":
        return "The clock ticks."
    if step.kind == "free":
        return f"The program frees page {step.page}."
    return (f"{'Write' if step.write else 'Read'} page {step.page}: "
            f"{'a page fault' if step.fault else 'a hit'}.")


def fate(victim: Frame, slot: int) -> str:
    if victim.m:
        return f"Page {victim.page} is now in swap slot {slot}."
    if slot:
        return f"Page {victim.page} needs no write: swap slot {slot} already has it."
    return f"Page {victim.page} needs no write: it holds only zeros, and is dropped."


def story(policy: Policy, step: Step, before: PageTable, after: PageTable) -> list[str]:
    if step.kind != "reference":
        return []
    if not step.fault:
        return [f"Page {step.page} is already in frame {frame_of(step)}."]
    lines, victim = [], step.victim
    if victim:
        why = table.reason(policy, step, victim)
        lines += [why[0].upper() + why[1:], fate(victim, after[victim.page].slot)]
    early = step.page_outs - bool(victim and victim.m)
    if early > 0:
        lines.append(f"The policy also had {counted(early, 'dirty page')} written to the disk.")
    slot = before[step.page].slot if step.page in before else 0
    origin = f"read from swap slot {slot} into" if slot else "filled with zeros in"
    return [*lines, f"Page {step.page} is {origin} frame {frame_of(step)}"
                    f"{'' if victim else ', which was free'}."]


def memory(policy: Policy, state: Memory, count: int) -> dict[str, Any]:
    frames = map(state.frames.get, range(count))
    return {"hand": state.hand,
            "frames": [frame and {**frame._asdict(), "value": table.value_text(policy, frame.value)}
                       for frame in frames]}


def page_for(run: Result, tables: list[PageTable]) -> Page:
    policy, count = run.config.policy, table.frames_shown(run)
    steps: list[dict[str, Any]] = [
        {"kind": "start", "headline": "No page is in memory yet.", "entries": {},
         "story": ["Press Next, or the right arrow key."], **memory(policy, Memory(), count)}]
    earlier: list[PageTable] = [{}, *tables]
    for step, before, after in zip(run.steps or [], earlier, tables):
        if table.is_shown(run, step):
            steps.append({"kind": step.kind, "page": step.page, "write": step.write,
                          "fault": step.fault, "pageOuts": step.page_outs,
                          "victim": step.victim and step.victim.page, "headline": headline(step),
                          "story": story(policy, step, before, after), "entries": after,
                          **memory(policy, step.after, count)})
    return Page("stepper.html", ["stepper.js"], table.title(run), table.subtitle(run),
                table.totals(run),
                {"steps": steps, "pages": pages_in_order(run.reading),
                 "valueName": policy.value_name, "masks": masks(),
                 "softBits": bool(run.config.number("soft-bits"))})
