"""Shows the first reference at which a student's run of a string departs from the right one."""

from __future__ import annotations

from collections.abc import Sequence

from course.observation import TICK, Step
from launcher.output.units import counted


def outcome(step: Step) -> str:
    """All that is graded. R, M and counters are shown only to help."""
    parts = [f"a fault, into frame {step.pages().index(step.page)}"
             if step.fault and step.page in step.pages() else "a fault" if step.fault else "a hit"]
    if step.victim:
        parts.append(f"evicting page {step.victim}")
    if step.page_outs:
        parts.append(f"with {counted(step.page_outs, 'page-out')}")
    return ", ".join(parts)


def cell(step: Step | None, number: int) -> str:
    if not step or not step.frames[number]:
        return "empty"
    return f"page {step.frames[number]}{' <hand' if step.hand == number else ''}"


def frame_table(steps: Sequence[Step], place: int) -> list[str]:
    before, after = steps[place - 1] if place else None, steps[place]
    rows = [("frame", "before", "after"), *((str(number), cell(before, number), cell(after, number))
                                            for number in range(len(after.frames)))]
    width = max(len(row[1]) for row in rows)
    return [f"  {frame:>5}  {old:{width}}   {new}" for frame, old, new in rows]


def describe(right: Sequence[Step], seen: Sequence[Step]) -> str:
    """Empty if they agree."""
    for place, (expected, found) in enumerate(zip(right, seen)):
        if (outcome(expected), expected.pages()) != (outcome(found), found.pages()):
            number = sum(step.page != TICK for step in right[:place + 1])
            return "\n".join([
                f"The first to differ is reference {number}, a "
                f"{'write' if expected.write else 'read'} of page {expected.page}.",
                f"Expected: {outcome(expected)}", *frame_table(right, place),
                f"Yours: {outcome(found)}", *frame_table(seen, place)])
    return ""
