"""What a run of a reference string came to, and its JSON.

The kernel and the simulator print the same lines. This takes from them only what the command needs
to go on: explanation.py has the rest worked out.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from launcher.errors import ToolError
from launcher.options.settings import Config
from launcher.runs import explanation
from launcher.runs.explanation import Told

JSON_VERSION = 1


class Reading(NamedTuple):
    """What the reader made of the input."""

    format: str
    notes: list[str]
    tick_every: int
    ticks_marked: int
    pages: int
    all_pages: int  # with those that only the start has
    references: int
    names: dict[str, str]  # what the user calls each page number
    caveats: list[str]  # why a replay of a program's trace may differ from a run of the program
    has_start: bool
    watch: int  # the N of watch=N, in the run that recorded the trace
    merged_size: int  # if it is a program's trace, in larger pages than the kernel has; or 0


class Result(NamedTuple):
    engine: str  # kernel or simulator
    config: Config
    reading: Reading
    counts: dict[str, int]  # references, faults, replacements, page_outs; the kernel has more
    lines: list[str]  # the reader's and the engine's

    @property
    def watch(self) -> int:
        return self.reading.watch

    def recounted(self, counts: dict[str, int]) -> Result:
        """With counts that were found some other way, so that its final state is not known."""
        return self._replace(counts=counts, lines=self.lines[:self.lines.index("final")]
                             if "final" in self.lines else self.lines)

    def explain(self, *parts: str) -> Told:
        return explanation.of(self, *parts)

    def references(self) -> list[dict[str, Any]]:
        """The `steps` of its JSON."""
        return list(self.explain("--steps")["results"]["steps"])


def approximation(watch: int) -> str:
    return (f"the counts are approximate: with watch={watch}, the kernel did not see every "
            "reference to the most recently used pages")


def notes(result: Result, told: Told) -> list[str]:
    because = ", and because ".join(result.reading.caveats)
    caveat = f"`faultline run` may give other counts than this replay, because {because}"
    return [*told["notes"], *[approximation(result.watch)] * bool(result.watch),
            *[caveat] * bool(because)]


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
    found = fields_by_keyword(lines, "input", "note", "ticks", "pages", "name", "named", "caveat",
                              "watch", "merged")
    [(name, _)] = found["input"]
    [(every, marked)] = found["ticks"]
    [(pages, all_pages)] = found["pages"]
    [(watch,)] = found["watch"] or [["0"]]
    [(merged,)] = found["merged"] or [["0"]]
    return Reading(name, [" ".join(note) for note in found["note"]], int(every), int(marked),
                   int(pages), int(all_pages), parse_counts(lines)["references"],
                   {number: text for number, text in found["name"]},
                   [text for text, in found["caveat"]], bool(found["named"]), int(watch),
                   int(merged))


def parse(engine: str, config: Config, reading: Reading, lines: list[str]) -> Result:
    counts = parse_counts(lines)
    if "final" not in lines or counts["references"] != reading.references:
        raise ToolError(f"the {engine} stopped before the end of the "
                        f"{reading.references} references")
    return Result(engine, config, reading, counts, lines)


def as_json(result: Result, told: Told) -> dict[str, Any]:
    """The object that docs/command.md describes. Scripts rely on it: add keys, and change none."""
    config, policy = result.config, result.config.policy
    answer = {
        "version": JSON_VERSION, "engine": result.engine, "policy": policy.name,
        "frames": config.frames, "seed": config.number("seed"),
        "settings": {each.name: each.value for each in policy.settings.values()
                     if each.group in ("policy", "common")},
        "format": result.reading.format, "notes": notes(result, told),
        "tick": result.reading.tick_every, "pages": result.reading.pages, **result.counts,
        "approximate": bool(result.watch), "resident": None, "frame_numbers": None, "hand": None,
        **told["results"],
    }
    if result.reading.merged_size:
        answer["page_size"] = result.reading.merged_size
    if config.window:
        del answer["pages_held"]
        answer.update(policy="window", window=config.window)
    return answer


def all_as_json(results: Sequence[Result], *parts: str) -> list[dict[str, Any]]:
    return list(map(as_json, results, explanation.of_each(results, *parts)))
