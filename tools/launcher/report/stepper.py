"""What the step-through page says of each step of a string. stepper.js draws it."""

from __future__ import annotations

import bisect
from collections.abc import Iterator, Sequence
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


def headline(step: Step) -> str:
    if step.kind == "start":
        pages = len(step.after.frames)
        return (f"Memory starts with {counted(pages, 'page')}." if pages else
                "No page is in memory yet.")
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


def story(policy: Policy, step: Step, frame: int, before: PageTable, after: PageTable) -> list[str]:
    if step.kind != "reference":
        return ["Press Next, or the right arrow key."] if step.kind == "start" else []
    if not step.fault:
        return [f"Page {step.page} is already in frame {frame}."]
    lines, victim = [], step.victim
    if victim:
        why = table.reason(policy, step, victim)
        lines += [why[0].upper() + why[1:], fate(victim, after[victim.page].slot)]
    early = step.page_outs - bool(victim and victim.m)
    if early > 0:
        lines.append(f"The policy also had {counted(early, 'dirty page')} written to the disk.")
    slot = before[step.page].slot if step.page in before else 0
    origin = f"read from swap slot {slot} into" if slot else "filled with zeros in"
    return [*lines, f"Page {step.page} is {origin} frame {frame}"
                    f"{'' if victim else ', which was free'}."]


def translations(run: Result) -> Iterator[list[str]]:
    """What to add to the story of each reference."""
    reading = run.reading
    for address, physical in zip(reading.addresses, run.physical_addresses()):
        virtual, offset, real = (table.address_text(reading, number)
                                 for number in (address, address % reading.page_size, physical))
        yield [f"The input's address {virtual} has offset {offset}, so its physical address is "
               f"{real}."]


def memory(policy: Policy, state: Memory, shown: Sequence[int]) -> dict[str, Any]:
    frames = map(state.frames.get, shown)
    return {"hand": None if state.hand is None else bisect.bisect_left(shown, state.hand),
            "frames": [frame and {**frame._asdict(), "value": table.value_text(policy, frame.value)}
                       for frame in frames]}


def page_for(run: Result, tables: list[PageTable]) -> Page:
    policy, shown, names = run.config.policy, table.frames_shown(run), run.frame_numbers()
    history, translated = run.steps or [], translations(run)
    if history[0].kind != "start":
        history, tables = [Step("start", Memory()), *history], [{}, *tables]
    steps: list[dict[str, Any]] = []
    earlier: list[PageTable] = [{}, *tables]
    for step, before, after in zip(history, earlier, tables):
        if step.kind == "start" or table.is_shown(run, step):
            told = story(policy, step, names[step.frame() or 0], before, after)
            told += next(translated, []) if step.kind == "reference" else []
            steps.append({"kind": step.kind, "page": step.page, "write": step.write,
                          "fault": step.fault, "pageOuts": step.page_outs,
                          "victim": step.victim and step.victim.page, "headline": headline(step),
                          "story": told, "entries": after, **memory(policy, step.after, shown)})
    return Page("stepper.html", ["stepper.js"], table.title(run), table.subtitle(run),
                table.totals(run),
                {"steps": steps, "pages": pages_in_order(run.reading),
                 "frameNames": [str(names[number]) for number in shown],
                 "valueName": policy.value_name, "masks": masks(),
                 "softBits": bool(run.config.number("soft-bits"))})
