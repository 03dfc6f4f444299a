"""What a run of a reference string came to, and its JSON.

The kernel and the simulator print the same lines (kernel/instruments/string_steps.h and
tools/reader/reader.h), so both results come from the one parser here.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from launcher.errors import ToolError
from launcher.options.settings import Config

JSON_VERSION = 1
NEVER = -1  # as a frame's value


class Reading(NamedTuple):
    """What the reader made of the input."""

    format: str
    description: str
    notes: list[str]
    tick_every: int
    ticks_marked: int
    pages: int
    all_pages: int  # with those that only the start has
    references: int
    names: dict[str, str]  # what the user calls each page number
    caveats: list[str]  # why a replay of a program's trace may differ from a run of the program
    page_size: int  # 0 unless the input is addresses
    base: int  # that they are written in
    addresses: list[int]  # of the first references, if steps were wanted
    named_frames: list[int]  # the start's own numbers for its frames
    greatest_count: tuple[int, int]  # in the start, and its line
    watch: int = 0  # the N of watch=N, in the run that recorded the trace


class Frame(NamedTuple):
    page: str
    r: int
    m: int
    value: int
    note: str  # the policy's word on the frame; for a victim, why it was chosen


class Memory:
    """The frames in use at one moment, by number, and the hand if the policy shows one."""

    __slots__ = ("frames", "hand")

    def __init__(self) -> None:
        self.frames: dict[int, Frame] = {}
        self.hand: int | None = None


class Step(NamedTuple):
    kind: str  # reference, tick or free; or start, before them all
    after: Memory
    page: str = ""
    write: bool = False
    fault: bool = False
    page_outs: int = 0
    victim: Frame | None = None  # as it was when chosen
    by_chance: bool = False  # the victim was a random choice among several

    def frame(self) -> int | None:
        """Where its page is afterwards."""
        return next((number for number, frame in self.after.frames.items()
                     if frame.page == self.page), None)


class Result(NamedTuple):
    engine: str  # kernel or simulator
    config: Config
    reading: Reading
    counts: dict[str, int]  # references, faults, replacements, page_outs; the kernel has more
    final: Memory
    steps: list[Step] | None  # None if they were not asked for
    final_is_known: bool = True  # False if the counts were found some other way

    @property
    def notes(self) -> list[str]:
        because = ", and because ".join(self.reading.caveats)
        caveat = f"`faultline run` may give other counts than this replay, because {because}"
        return [*self.reading.notes, *[approximation(self.watch)] * bool(self.watch),
                *[caveat] * bool(because)]

    @property
    def watch(self) -> int:
        return self.reading.watch

    @property
    def hits(self) -> int:
        return self.counts["references"] - self.counts["faults"]

    @property
    def fault_rate(self) -> float:
        return fault_rate(self.counts)

    @property
    def eat_ns(self) -> float:
        return effective_access_time(self.config, self.counts)

    @property
    def mean_working_set(self) -> float:
        return self.counts["pages_held"] / self.counts["references"]

    def frame_numbers(self) -> Sequence[int]:
        """What the user calls each frame: the start's numbers, and the lowest that are unused."""
        named = set(self.reading.named_frames)
        if not named:
            return range(self.config.frames)
        unused = (number for number in itertools.count() if number not in named)
        return sorted([*named, *itertools.islice(unused, self.config.frames - len(named))])

    def physical_addresses(self) -> list[int]:
        """One for each reference; or none, if the input is not addresses."""
        numbers, size = self.frame_numbers(), self.reading.page_size
        return [numbers[step.frame() or 0] * size + address % size
                for step, address in zip(self.references(), self.reading.addresses)]

    def references(self) -> list[Step]:
        return [step for step in self.steps or [] if step.kind == "reference"]


def approximation(watch: int) -> str:
    return (f"the counts are approximate: with watch={watch}, the kernel did not see every "
            "reference to the most recently used pages")


def in_order(pages: Iterable[str]) -> list[str]:
    """Numbers by their size, then names."""
    return sorted(pages, key=lambda name: (len(name) if name.isdecimal() else math.inf, name))


def fault_rate(counts: dict[str, int]) -> float:
    return counts["faults"] / max(counts["references"], 1)


def effective_access_time(config: Config, counts: dict[str, int]) -> float:
    """In nanoseconds."""
    hits = max(counts["references"] - counts["faults"], 0)
    requests = counts["faults"] + counts["page_outs"]
    total = hits * config.number("memory-ns") + requests * config.number("disk-us") * 1000
    return total / max(counts["references"], 1)


def fields_by_keyword(lines: Iterable[str], *keywords: str) -> dict[str, list[list[str]]]:
    found: dict[str, list[list[str]]] = {keyword: [] for keyword in keywords}
    for line in lines:
        if line.startswith(keywords):
            keyword, *fields = line.split("\t")
            found.setdefault(keyword, []).append(fields)
    return found


def parse_counts(lines: Iterable[str]) -> dict[str, int]:
    return {name: int(number) for name, number in fields_by_keyword(lines, "count")["count"]}


def parse_reading(lines: list[str]) -> Reading:
    """From the output of a simulator, prepare or lru-curve."""
    found = fields_by_keyword(lines, "input", "note", "ticks", "pages", "name", "caveat", "bytes",
                              "at", "named", "most", "watch")
    [(name, description)] = found["input"]
    [(every, marked)] = found["ticks"]
    [(pages, all_pages)] = found["pages"]
    [(page_size, base)] = found["bytes"] or [["0", "10"]]
    [(count, line)] = found["most"] or [["0", "0"]]
    [(watch,)] = found["watch"] or [["0"]]
    return Reading(name, description, [" ".join(note) for note in found["note"]], int(every),
                   int(marked), int(pages), int(all_pages), parse_counts(lines)["references"],
                   {number: text for number, text in found["name"]},
                   [text for text, in found["caveat"]], int(page_size), int(base),
                   [int(address) for address, in found["at"]],
                   [int(number) for number, in found["named"]], (int(count), int(line)),
                   int(watch))


def parse_steps(lines: Iterable[str], names: dict[str, str]) -> list[Step]:
    """Every step in the lines, and last of all one of the kind `final`."""

    @functools.cache  # most frames are as they were a step ago
    def frame_from(text: str) -> Frame:
        page, r, m, value, note = text.split("\t", 4)
        return Frame(names[page], int(r), int(m), int(value), note)

    steps: list[Step] = []
    victim, by_chance = None, False
    for line in lines:
        keyword, _, rest = line.partition("\t")
        if keyword == "frame":
            number, _, rest = rest.partition("\t")
            steps[-1].after.frames[int(number)] = frame_from(rest)
        elif keyword == "hand":
            steps[-1].after.hand = int(rest)
        elif keyword == "victim":
            victim = frame_from(rest)
        elif keyword == "chance":
            by_chance = True
        elif keyword == "step":
            page, write, fault, page_outs = rest.split("\t")
            steps.append(Step("reference", Memory(), names[page], write == "1", fault == "1",
                              int(page_outs), victim, by_chance))
            victim, by_chance = None, False
        elif keyword in ("start", "tick", "free", "final"):
            steps.append(Step(keyword, Memory(), names[rest] if rest else ""))
    return steps


def parse(engine: str, config: Config, reading: Reading, lines: list[str],
          with_steps: bool) -> Result:
    steps, counts = parse_steps(lines, reading.names), parse_counts(lines)
    if not steps or steps[-1].kind != "final" or counts.get("references") != reading.references:
        raise ToolError(f"the {engine} stopped before the end of the "
                        f"{reading.references} references")
    return Result(engine, config, reading, counts, steps[-1].after,
                  steps[:-1] if with_steps else None)


def as_json(result: Result, with_steps: bool = False) -> dict[str, Any]:
    """The object that docs/command.md describes. Scripts rely on it: add keys, and change none."""
    config, policy = result.config, result.config.policy

    def by_number(memory: Memory) -> Iterable[Frame | None]:
        return map(memory.frames.get, range(config.frames))

    def resident(frame: Frame) -> dict[str, Any]:
        value = frame.value if policy.value_name and frame.value != NEVER else None
        return {"page": frame.page, "r": frame.r, "m": frame.m, "value": value}

    numbers, hand = result.frame_numbers(), result.final.hand
    answer = {
        "version": JSON_VERSION, "engine": result.engine, "policy": policy.name,
        "frames": config.frames, "seed": config.number("seed"),
        "settings": {each.name: each.value for each in policy.settings.values()
                     if each.group in ("policy", "common")},
        "format": result.reading.format, "notes": result.notes,
        "tick": result.reading.tick_every, "pages": result.reading.pages,
        **result.counts,
        "hits": result.hits, "fault_rate": result.fault_rate, "eat_ns": result.eat_ns,
        "approximate": bool(result.watch), "resident": None, "frame_numbers": None, "hand": None,
    }
    if result.final_is_known:
        answer.update(resident=[frame and resident(frame) for frame in by_number(result.final)],
                      frame_numbers=list(numbers), hand=None if hand is None else numbers[hand])
    if config.window:
        del answer["pages_held"]
        answer.update(policy="window", window=config.window,
                      mean_working_set=result.mean_working_set)
    if with_steps:
        answer["steps"] = steps = [
            {"page": step.page, "write": step.write, "fault": step.fault,
             "victim": step.victim and step.victim.page, "frame": numbers[step.frame() or 0],
             "frames": [frame and frame.page for frame in by_number(step.after)],
             **({"working_set": len(step.after.frames)} if config.window else {})}
            for step in result.references()]
        for each, physical in zip(steps, result.physical_addresses()):
            each["physical"] = physical
    return answer
