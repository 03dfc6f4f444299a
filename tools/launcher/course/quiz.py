"""Makes an exercise on a reference string, and works its answer in the simulator."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from launcher.course import draws
from launcher.errors import UsageError
from launcher.options import source
from launcher.options.settings import Config
from launcher.output import render, table, terminal
from launcher.output.units import counted
from launcher.runs import engines
from launcher.runs.engines import Steps
from launcher.runs.result import Result

SEPARATING_TRIES = 200
ANOMALY_BATCHES, BATCH = 12, 200

HEADINGS = {"text": "%s", "markdown": "## %s", "latex": r"\subsection*{%s}"}
PARAGRAPHS: dict[str, Callable[[str], str]] = {
    "text": terminal.wrap, "markdown": render.markdown_escape, "latex": render.latex_escape,
}


class Shape(NamedTuple):
    seed: int
    length: int
    pages: int
    write_percent: int

    def strings(self) -> Iterator[str]:
        dice = draws.Dice(self.seed, "quiz")
        while True:
            yield draws.string(dice, self.length, self.pages, self.write_percent)

    def variations(self, frames: int) -> Iterator[str]:
        """On Belady's own string, widened to `frames`: its pages renamed, and a few put in."""
        dice = draws.Dice(self.seed, "variations")
        pattern = [*range(frames + 1), *range(frames - 1), frames + 1, *range(frames + 2)]
        while len(pattern) <= self.length and frames + 2 <= self.pages:
            names = sorted(range(1, frames + 3), key=lambda _: dice.fraction())
            pages = [names[place] for place in pattern]
            for _ in range(min(self.length - len(pattern), 3)):
                pages.insert(dice.below(len(pages)), names[dice.below(len(names))])
            yield draws.as_words(dice, pages, self.write_percent)


class Quiz(NamedTuple):
    seed: int
    string: str
    runs: list[Result]


def work(seed: int, string: str, configs: list[Config]) -> Quiz:
    return Quiz(seed, string, [engines.simulate(config, source.from_text(string), Steps.ALL)
                               for config in configs])


def faults(config: Config, string: str) -> int:
    return engines.simulate(config, source.from_text(string)).counts["faults"]


def separating(shape: Shape, configs: list[Config]) -> str:
    """A string on which no two of the policies take the same number of faults."""
    for string in itertools.islice(shape.strings(), SEPARATING_TRIES if configs[1:] else 1):
        if len({faults(config, string) for config in configs}) == len(configs):
            return string
    names = " and ".join(config.policy.name for config in configs)
    raise UsageError(f"none of {SEPARATING_TRIES} strings separates {names}. They may be the same "
                     "rule; if not, try a greater --length, or --writes")


def likely_anomalies(strings: list[str], fewer: Config, more: Config) -> Iterator[str]:
    """Anomalies are rare, so many strings are run as one, each on pages of its own. That is only
    like starting with empty frames, so what this yields must be tried alone."""
    words = [string.split() for string in strings]
    joined = " ".join(f"{number}00{word}" for number, own in enumerate(words, 1) for word in own)
    batch = source.Source(["--file", "-"], joined.encode())
    runs = [engines.simulate(config, batch, Steps.ALL).references() for config in (fewer, more)]
    extra = (large.fault - small.fault for small, large in zip(*runs))
    for own in words:
        so_far = list(itertools.accumulate(itertools.islice(extra, len(own))))
        if 1 in so_far:
            yield " ".join(own[:so_far.index(1) + 1])


def anomalous(shape: Shape, fewer: Config, more: Config) -> str:
    """A string, no longer than the shape's, on which one more frame means more faults."""
    strings = itertools.chain(itertools.islice(shape.strings(), ANOMALY_BATCHES * BATCH),
                              itertools.islice(shape.variations(fewer.frames), BATCH))
    while batch := list(itertools.islice(strings, BATCH)):
        for string in likely_anomalies(batch, fewer, more):
            if faults(more, string) > faults(fewer, string):
                return string
    raise UsageError(f"none of {ANOMALY_BATCHES * BATCH:,} strings shows Belady's anomaly under "
                     f"{fewer.policy.name}. A stack policy, such as lru or opt, never does; for "
                     "another, try fewer --frames or a greater --length")


def exercise(quiz: Quiz) -> list[str]:
    """Its paragraphs."""
    written = "w" in quiz.string
    rules = {run.config.policy.name: run.config.policy.summary for run in quiz.runs}
    conventions = ["Memory starts empty, and the lowest free frame is filled first.",
                   "The faults that fill it count."]
    if written:
        conventions.append("A w marks a write.")
    if any(run.config.policy.shows_hand for run in quiz.runs):
        conventions.append("A hand starts at frame 0, and comes to rest one past the victim.")
    if any(run.config.policy.uses_ticks for run in quiz.runs):
        conventions.append(f"A tick follows every {quiz.runs[0].reading.tick_every} references.")
    on_load = {run.config.policy.name: run.config.number("ref-on-load") for run in quiz.runs}
    runs = " and under ".join(table.setup(run.config) for run in quiz.runs)
    return [
        "A program refers to these pages, in this order:", quiz.string,
        f"Show the frames after each reference, under {runs}. "
        f"How many faults{' and page-outs' if written else ''} are there?"
        + (" Explain the difference." if quiz.runs[1:] else ""),
        " ".join(conventions),
        *(f"The rule of {name}: {rule}."
          + (f" A page is loaded with R={on_load[name]}." if "R" in rule else "")
          for name, rule in rules.items()),
    ]


def conclusion(quiz: Quiz) -> str:
    totals = "; ".join(f"{table.setup(run.config)} takes {counted(run.counts['faults'], 'fault')}"
                       for run in quiz.runs)
    if len({run.config.frames for run in quiz.runs}) == 1:
        return f"In all, {totals}."
    return (f"In all, {totals}. This is Belady's anomaly: the larger memory does not always hold "
            "every page that the smaller one does.")


def as_document(quiz: Quiz, style: str, part: str) -> str:
    """`style` is one of render.STYLES, and `part` is exercise, answer or both."""
    heading, paragraph = HEADINGS[style], PARAGRAPHS[style]
    asked = [heading % f"Exercise {quiz.seed}", *map(paragraph, exercise(quiz))]
    answered = [heading % f"Answer {quiz.seed}", paragraph(conclusion(quiz)),
                *(render.STYLES[style](table.tabulate(run, explain=True)) for run in quiz.runs)]
    return render.paragraphs(*(asked if part != "answer" else []),
                             *(answered if part != "exercise" else []))
