"""Finds the string for an exercise, and the starting state if it has one."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from course import draws
from launcher.errors import UsageError
from launcher.options import source
from launcher.options.settings import Config
from launcher.runs import engines
from launcher.runs.engines import Steps
from launcher.runs.result import Result

SEPARATING_TRIES, OUTCOME_TRIES = 200, 30
ANOMALY_BATCHES, BATCH = 12, 200
MOST_COUNT = 7


class Given(NamedTuple):
    """What an exercise gives the student."""

    string: str
    start: list[list[str]] = []  # a table, whose first row is its header
    page_size: int = 0

    def start_text(self) -> str:
        return "\n".join(map(",".join, self.start))

    def source(self, *flags: str) -> source.Source:
        return source.from_text(self.string, *flags, *source.as_words(
            {"--start": self.start_text() or None, "--page-size": self.page_size or None}))

    def pages(self) -> list[int]:
        return [int(word.rstrip("w"), 0) // (self.page_size or 1) for word in self.string.split()]

    def with_page(self, place: int, page: int) -> Given:
        """That reference keeps its offset, and whether it writes."""
        words = self.string.split()
        offset = int(words[place].rstrip("w"), 0) % (self.page_size or 1)
        words[place] = reference(page, self.page_size or 1, offset, words[place].endswith("w"))
        return self._replace(string=" ".join(words))


def reference(page: int, page_size: int, offset: int, writes: bool) -> str:
    address = page * page_size + offset
    return (hex(address) if page_size % 16 == 0 else str(address)) + "w" * writes


def shuffled(dice: draws.Dice, numbers: range) -> list[int]:
    return sorted(numbers, key=lambda _: dice.fraction())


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

    def tables(self, configs: list[Config]) -> Iterator[Given]:
        """Full memory, with no two times alike. The first reference is a fault."""
        dice, frames = draws.Dice(self.seed, "tables"), configs[0].frames
        counters = [config for config in configs if config.policy.value_name == "count"]
        widths = [config.number("bits") for config in counters if "bits" in config.policy.settings]
        most_count = min([MOST_COUNT, *(2**bits - 1 for bits in widths)])
        while True:
            pages = shuffled(dice, range(1, self.pages + 1))
            times = shuffled(dice, range(1, 3 * frames + 1))
            rows = [[page, frame, *sorted(times[2 * frame:2 * frame + 2]),
                     dice.below(2), dice.below(2), *[1 + dice.below(most_count)] * bool(counters)]
                    for frame, page in enumerate(pages[:frames])]
            asked = [pages[frames]]
            asked += (pages[dice.below(self.pages)] for _ in range(self.length - 1))
            header = ["page", "frame", "loaded", "last use", "R", "M", *["count"] * bool(counters)]
            yield Given(draws.as_words(dice, asked, self.write_percent),
                        [header, *(list(map(str, row)) for row in rows)])

    def addresses(self, configs: list[Config], page_size: int) -> Iterator[Given]:
        """The same tables, with frames that are far apart, and addresses in place of the pages."""
        dice = draws.Dice(self.seed, "addresses")
        for given in self.tables(configs):
            header, *rows = given.start
            frames = shuffled(dice, range(4 * len(rows)))
            words = [reference(page, page_size, dice.below(page_size), word.endswith("w"))
                     for page, word in zip(given.pages(), given.string.split())]
            moved = [[page, str(frame), *rest] for frame, (page, _, *rest) in zip(frames, rows)]
            yield Given(" ".join(words), [header, *moved], page_size)


class Request(NamedTuple):
    """What the flags ask of an exercise."""

    shape: Shape
    configs: list[Config]  # one for each policy; for Belady's anomaly, each size of memory
    has_start: bool
    page_size: int
    belady: bool

    def candidates(self, seed: int) -> Iterator[Given]:
        """For ever. Random strings show Belady's anomaly too seldom to supply a class."""
        shape = self.shape._replace(seed=seed)
        if self.has_start:
            return (shape.addresses(self.configs, self.page_size) if self.page_size else
                    shape.tables(self.configs))
        variations = shape.variations(self.configs[0].frames) if self.belady else ()
        return map(Given, itertools.chain(variations, shape.strings()))

    def is_met(self, runs: list[Result]) -> bool:
        faults = [run.counts["faults"] for run in runs]
        return faults[0] < faults[1] if self.belady else len(set(faults)) == len(faults)

    def condition(self) -> str:
        """What `is_met` asks, to follow a noun."""
        names = [config.policy.name for config in self.configs]
        return (f" that shows Belady's anomaly under {names[0]}" if self.belady else
                f" that separates {' and '.join(names)}" * (len(names) > 1))

    def refusal(self, tries: int) -> UsageError:
        advice = ("A stack policy, such as lru or opt, never does; for another, try fewer --frames "
                  "or a greater --length" if self.belady else
                  "They may be the same rule; if not, try a greater --length, or --writes")
        return UsageError(f"of {tries:,} strings, there is none{self.condition()}. {advice}")


class Found(NamedTuple):
    seed: int
    given: Given
    runs: list[Result]  # with their steps


def stepped(config: Config, given: Given) -> Result:
    """As with Steps.ALL, but in one pass, since the string's length is known."""
    with_steps = config._replace(words=[*config.words, "steps=1"])
    read = given.source("--addresses", str(len(given.string.split())))
    return engines.simulate(with_steps, read)._replace(config=config)


def has_every_outcome(run: Result) -> bool:
    """Hits in the TLB, and misses that are no faults."""
    return run.counts["faults"] < run.counts["tlb_misses"] < run.counts["references"]


def likely_anomalies(strings: list[str], fewer: Config, more: Config) -> Iterator[str]:
    """Anomalies are rare, so many strings are run as one, each on pages of its own. That is only
    like starting with empty frames, so what this yields must be tried alone."""
    words = [string.split() for string in strings]
    joined = " ".join(f"{number}00{word}" for number, own in enumerate(words, 1) for word in own)
    batch = source.Source(["--file", "-"], joined.encode())
    runs = [engines.simulate(config, batch, Steps.ALL).references() for config in (fewer, more)]
    extra = (large["fault"] - small["fault"] for small, large in zip(*runs))
    for own in words:
        so_far = list(itertools.accumulate(itertools.islice(extra, len(own))))
        if 1 in so_far:
            yield " ".join(own[:so_far.index(1) + 1])


def likely(request: Request) -> Iterator[Given]:
    """Strings to try for one exercise. Where the sizes allow it, a TLB has every outcome."""
    shape, first = request.shape, request.configs[0]
    if request.belady:
        strings = itertools.chain(itertools.islice(shape.strings(), ANOMALY_BATCHES * BATCH),
                                  itertools.islice(shape.variations(first.frames), BATCH))
        while batch := list(itertools.islice(strings, BATCH)):
            yield from map(Given, likely_anomalies(batch, *request.configs))
    else:
        yield from itertools.islice(
            (given for tries, given in enumerate(request.candidates(shape.seed))
             if not first.tlb or tries >= OUTCOME_TRIES
             or has_every_outcome(stepped(first, given))), SEPARATING_TRIES)


def find(request: Request) -> Found:
    """The exercise of the request's own seed."""
    for given in likely(request):
        runs = [stepped(config, given) for config in request.configs]
        if request.is_met(runs):
            return Found(request.shape.seed, given, runs)
    raise request.refusal(ANOMALY_BATCHES * BATCH if request.belady else SEPARATING_TRIES)
