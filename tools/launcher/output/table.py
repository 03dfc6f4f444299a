"""What the textbook's table says: a column per reference, a row per frame, and the words around it.

render.py decides how it looks.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from launcher.options.policies import Policy
from launcher.options.settings import Config
from launcher.output.units import counted, duration, percent
from launcher.runs.engines import SHORT_FRAMES
from launcher.runs.result import NEVER, Frame, Reading, Result, Step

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
    if step.kind == "start":
        return Cell("start", "detail")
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


def frames_shown(result: Result) -> Sequence[int]:
    """Of many frames, those that stay empty are left out."""
    if result.config.frames <= SHORT_FRAMES:
        return range(result.config.frames)
    return sorted({number for step in result.steps or [] for number in step.after.frames})


def is_shown(result: Result, step: Step) -> bool:
    """A tick is left out if neither the policy nor the user cares for it."""
    if step.kind == "start":
        return bool(step.after.frames or step.after.hand)
    return step.kind != "tick" or result.config.policy.uses_ticks or result.reading.ticks_marked > 0


def row_by_reference(label: str, steps: list[Step], texts: Iterable[str], style: str) -> Row:
    """A row that has a text under each reference, and none under the other steps."""
    left = iter(texts)
    return Row(Cell(label, style), [Cell(next(left), style) if step.kind == "reference" else Cell()
                                    for step in steps])


def address_text(reading: Reading, address: int) -> str:
    return hex(address) if reading.base == 16 else str(address)


def address_rows(result: Result, steps: list[Step], label: str, addresses: list[int]) -> list[Row]:
    texts = [address_text(result.reading, address) for address in addresses]
    return [row_by_reference(label, steps, texts, "")] if texts else []


def frame_sections(result: Result, steps: list[Step], explain: bool) -> list[list[Row]]:
    extras = details(result.config.policy, steps) if explain else {}
    sections, names = [], result.frame_numbers()
    for number in frames_shown(result):
        rows = [Row(Cell(f"frame {names[number]}"),
                    [page_cell(step, number, explain) for step in steps])]
        frames = [step.after.frames.get(number) for step in steps]
        for label, text_of in extras.items():
            cells = [Cell(text_of(frame), "detail") if frame else Cell() for frame in frames]
            rows.append(Row(Cell(f"  {label}", "detail"), cells))
        sections.append(rows)
    return sections if explain else [[rows[0] for rows in sections]]


def outcome_rows(result: Result, steps: list[Step], victim_label: str) -> list[Row]:
    rows = [
        Row(Cell("fault"), [Cell("F" if step.fault else "", "fault") for step in steps]),
        Row(Cell(victim_label), [Cell(step.victim.page if step.victim else "", "victim")
                                 for step in steps]),
    ]
    if has_dirty_pages(steps):
        rows.append(Row(Cell("page-outs"), [Cell(str(step.page_outs or ""), "write")
                                            for step in steps]))
    return [*rows, *address_rows(result, steps, "physical", result.physical_addresses())]


def has_dirty_pages(steps: list[Step]) -> bool:
    at_first = steps[0].after.frames.values()
    return any(step.write for step in steps) or any(frame.m for frame in at_first)


def head_rows(result: Result, steps: list[Step], explain: bool) -> list[Row]:
    addresses = address_rows(result, steps, "address", result.reading.addresses)
    numbers = row_by_reference("step", steps, map(str, itertools.count(1)), "detail")
    return [*[numbers] * explain, *addresses,
            Row(Cell("page" if addresses else "reference", "heading"),
                [reference_cell(step) for step in steps])]


def sections(result: Result, steps: list[Step], explain: bool) -> list[list[Row]]:
    outcomes, names = outcome_rows(result, steps, "victim"), result.frame_numbers()
    if explain and steps[0].after.hand is not None:
        outcomes.insert(0, Row(Cell("hand at"),
                               [Cell(str(names[step.after.hand or 0])) for step in steps]))
    return [head_rows(result, steps, explain), *frame_sections(result, steps, explain), outcomes]


def legend(steps: list[Step], explain: bool) -> str:
    if not steps:
        return "This is too large for a table; --steps draws one all the same."
    kinds = {step.kind for step in steps}
    entries = {
        "w marks a write, and * a dirty page.": has_dirty_pages(steps),
        "| is a tick.": "tick" in kinds,
        "A page in brackets is being freed.": "free" in kinds,
        "Frames are shown after each step.": explain,
    }
    return " ".join(text for text, applies in entries.items() if applies)


def reason(policy: Policy, step: Step, victim: Frame) -> str:
    facts = f"R={victim.r}, M={victim.m}"
    if policy.value_name:
        facts += f", {policy.value_name} {value_text(policy, victim.value)}"
    fate = f" Page {victim.page} was written to the disk." if victim.m else ""
    return f"page {step.page} replaced page {victim.page} ({facts}), because {victim.note}.{fate}"


def setup(config: Config) -> str:
    """Such as "aging (bits=8) with 3 frames". An option that is a number is always shown."""
    changed = {word.partition("=")[0] for word in config.words if word != "seed=1"}
    shown = ", ".join(f"{each.name}={each.value}" for each in config.policy.settings.values()
                      if each.value is not None and (each.name in changed or (
                          each.group == "policy" and not each.words and each.most > 1)))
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
