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

    def flags(self) -> list[str]:
        """Those that `sim` needs with the string."""
        return source.as_words({"--start": self.start_text() or None,
                                "--page-size": self.page_size or None})

    def source(self) -> source.Source:
        return source.from_text(self.string, *self.flags())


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
        written = ("{:#x}" if page_size % 16 == 0 else "{}").format
        for given in self.tables(configs):
            header, *rows = given.start
            frames = shuffled(dice, range(4 * len(rows)))
            words = [written(int(word.rstrip("w")) * page_size + dice.below(page_size))
                     + "w" * word.endswith("w") for word in given.string.split()]
            moved = [[page, str(frame), *rest] for frame, (page, _, *rest) in zip(frames, rows)]
            yield Given(" ".join(words), [header, *moved], page_size)


def faults(config: Config, given: Given) -> int:
    return engines.simulate(config, given.source()).counts["faults"]


def separating(candidates: Iterator[Given], configs: list[Config]) -> Given:
    """The first on which no two of the policies take the same number of faults."""
    for given in itertools.islice(candidates, SEPARATING_TRIES):
        if len({faults(config, given) for config in configs}) == len(configs):
            return given
    names = " and ".join(config.policy.name for config in configs)
    raise UsageError(f"none of {SEPARATING_TRIES} strings separates {names}. They may be the same "
                     "rule; if not, try a greater --length, or --writes")


def with_every_outcome(candidates: Iterator[Given], config: Config) -> Iterator[Given]:
    """Those with hits in the TLB, and with misses that are no faults, where the sizes allow it."""
    for tries, given in enumerate(candidates):
        counts = engines.simulate(config, given.source()).counts
        if tries >= OUTCOME_TRIES or counts["faults"] < counts["tlb_misses"] < counts["references"]:
            yield given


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


def anomalous(shape: Shape, fewer: Config, more: Config) -> Given:
    """A string, no longer than the shape's, on which one more frame means more faults."""
    strings = itertools.chain(itertools.islice(shape.strings(), ANOMALY_BATCHES * BATCH),
                              itertools.islice(shape.variations(fewer.frames), BATCH))
    while batch := list(itertools.islice(strings, BATCH)):
        for string in likely_anomalies(batch, fewer, more):
            if faults(more, Given(string)) > faults(fewer, Given(string)):
                return Given(string)
    raise UsageError(f"none of {ANOMALY_BATCHES * BATCH:,} strings shows Belady's anomaly under "
                     f"{fewer.policy.name}. A stack policy, such as lru or opt, never does; for "
                     "another, try fewer --frames or a greater --length")
