"""What the textbook's table says: a column per reference, a row per frame, and the words around it.

render.py decides how it looks.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from launcher.options.policies import Policy
from launcher.options.settings import Config
from launcher.output.units import counted, duration, percent
from launcher.runs.engines import SHORT_FRAMES
from launcher.runs.result import NEVER, Frame, Result, Step

ENGINES = {"kernel": "on the kernel and its MMU", "simulator": "in the simulator"}


class Cell(NamedTuple):
    text: str = ""
    style: str = ""  # heading, loaded, fault, victim, write, detail, empty or tick
    mark: str = ""  # hangs to the right of the text, so that the digits stay in line


class Row(NamedTuple):
    label: Cell
    cells: list[Cell]


class Table(NamedTuple):
    title: str
    subtitle: str
    sections: list[list[Row]]  # a rule runs between two; there are none if only totals are known
    legend: str
    reasons: list[str]
    totals: list[str]


def value_text(policy: Policy, value: int) -> str:
    """A shift register is in binary, as the books draw it."""
    bits = policy.settings.get("bits")
    if value == NEVER:
        return "never"
    if policy.needs_future and policy.value_name == "next use":
        return str(value + 1)  # the future counts references from 0, and the table from 1
    return f"{value:0{bits.value}b}" if bits and bits.group == "policy" else str(value)


def reference_cell(step: Step) -> Cell:
    if step.kind == "tick":
        return Cell("|", "detail")
    if step.kind == "free":
        return Cell(f"({step.page})", "detail")
    return Cell(step.page, "heading", "w" if step.write else "")


def page_cell(step: Step, number: int, explain: bool) -> Cell:
    frame = step.after.frames.get(number)
    if step.kind == "tick" and not explain:  # a tick moves no page
        return Cell(style="tick")
    if not frame:
        return Cell(style="empty")
    loaded = step.fault and frame.page == step.page
    return Cell(frame.page, "loaded" if loaded else "", "*" if frame.m else "")


def details(policy: Policy, steps: list[Step]) -> dict[str, Callable[[Frame], str]]:
    """The rows that --explain puts under each frame."""
    rows: dict[str, Callable[[Frame], str]] = {"R": lambda frame: str(frame.r),
                                               "M": lambda frame: str(frame.m)}
    if policy.value_name:
        rows[policy.value_name] = lambda frame: value_text(policy, frame.value)
    if any(frame.note for step in steps for frame in step.after.frames.values()):
        rows["note"] = lambda frame: frame.note
    return rows


def frames_shown(result: Result) -> int:
    """Of many frames, those that stay empty are left out."""
    count = result.config.frames
    return count if count <= SHORT_FRAMES else min(count, result.reading.pages)


def is_shown(result: Result, step: Step) -> bool:
    """A tick is left out if neither the policy nor the user cares for it."""
    return step.kind != "tick" or result.config.policy.uses_ticks or result.reading.ticks_marked > 0


def frame_sections(result: Result, steps: list[Step], explain: bool) -> list[list[Row]]:
    extras = details(result.config.policy, steps) if explain else {}
    sections = []
    for number in range(frames_shown(result)):
        rows = [Row(Cell(f"frame {number}"), [page_cell(step, number, explain) for step in steps])]
        frames = [step.after.frames.get(number) for step in steps]
        for label, text_of in extras.items():
            cells = [Cell(text_of(frame), "detail") if frame else Cell() for frame in frames]
            rows.append(Row(Cell(f"  {label}", "detail"), cells))
        sections.append(rows)
    return sections if explain else [[rows[0] for rows in sections]]


def outcome_rows(steps: list[Step], explain: bool) -> list[Row]:
    rows = [
        Row(Cell("fault"), [Cell("F" if step.fault else "", "fault") for step in steps]),
        Row(Cell("victim"), [Cell(step.victim.page if step.victim else "", "victim")
                             for step in steps]),
    ]
    if any(step.write for step in steps):
        rows.append(Row(Cell("page-outs"), [Cell(str(step.page_outs or ""), "write")
                                            for step in steps]))
    if explain and steps[0].after.hand is not None:
        rows.insert(0, Row(Cell("hand at"), [Cell(str(step.after.hand)) for step in steps]))
    return rows


def sections(result: Result, steps: list[Step], explain: bool) -> list[list[Row]]:
    head = [Row(Cell("reference", "heading"), [reference_cell(step) for step in steps])]
    if explain:
        numbers = iter(range(1, len(steps) + 1))
        head.insert(0, Row(Cell("step", "detail"), [
            Cell(str(next(numbers)), "detail") if step.kind == "reference" else Cell()
            for step in steps]))
    return [head, *frame_sections(result, steps, explain), outcome_rows(steps, explain)]


def legend(steps: list[Step], explain: bool) -> str:
    if not steps:
        return "This is too large for a table; --steps draws one all the same."
    kinds = {step.kind for step in steps}
    entries = {
        "w marks a write, and * a dirty page.": any(step.write for step in steps),
        "| is a tick.": "tick" in kinds,
        "A page in brackets is being freed.": "free" in kinds,
        "Frames are shown after each step.": explain,
    }
    return " ".join(text for text, applies in entries.items() if applies)


def reason(policy: Policy, step: Step, victim: Frame) -> str:
    facts = f"R={victim.r}, M={victim.m}"
    if policy.value_name:
        facts += f", {policy.value_name} {value_text(policy, victim.value)}"
    fate = " It was written to the disk." if victim.m else ""
    return f"page {step.page} replaced page {victim.page} ({facts}), because {victim.note}.{fate}"


def setup(config: Config) -> str:
    """Such as "aging (bits=8) with 3 frames"."""
    changed = {word.partition("=")[0] for word in config.words if word != "seed=1"}
    shown = ", ".join(f"{each.name}={each.value}" for each in config.policy.settings.values()
                      if each.value is not None
                      and (each.group == "policy" or each.name in changed))
    options = f" ({shown})" if shown else ""
    return f"{config.policy.name}{options} with {counted(config.frames, 'frame')}"


def title(result: Result) -> str:
    return f"{setup(result.config)}, {ENGINES[result.engine]}"


def subtitle(result: Result) -> str:
    reading = result.reading
    text = f"Input: {reading.description}; {counted(reading.pages, 'distinct page')}"
    if not result.config.policy.uses_ticks:
        return text
    ticks = []
    if reading.ticks_marked:
        ticks.append(f"{counted(reading.ticks_marked, 'tick')} marked")
    if reading.tick_every:
        ticks.append(f"a tick every {counted(reading.tick_every, 'reference')} (--tick)")
    return f"{text}; {', and '.join(ticks) or 'no ticks (--tick)'}"


def totals(result: Result) -> list[str]:
    counts, config = result.counts, result.config
    work = [counted(counts["replacements"], "replacement"),
            counted(counts["page_outs"], "page-out")]
    if counts.get("soft_faults"):
        work.append(counted(counts["soft_faults"], "soft fault"))
    return [
        f"{counted(counts['faults'], 'fault')} in {counted(counts['references'], 'reference')}: "
        f"a fault rate of {percent(result.fault_rate)}",
        ", ".join([counted(result.hits, "hit"), *work]),
        f"Effective access time {duration(result.eat_ns)} (memory "
        f"{duration(config.number('memory-ns'))}, disk {duration(1e3 * config.number('disk-us'))})",
    ]


def tabulate(result: Result, explain: bool = False) -> Table:
    steps = [step for step in result.steps or [] if is_shown(result, step)]
    reasons = [f"Step {number}: {reason(result.config.policy, step, step.victim)}"
               for number, step in enumerate(result.references(), 1) if explain and step.victim]
    return Table(title(result), subtitle(result), sections(result, steps, explain) if steps else [],
                 legend(steps, explain), reasons, totals(result))
