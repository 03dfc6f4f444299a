"""Numbers, reference strings and workloads that follow from a seed."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Iterator

WORKLOAD_REFERENCES = 40_000


class Dice:
    """Built on random() alone, the one method whose results Python keeps between releases."""

    def __init__(self, seed: int, purpose: str) -> None:
        self.fraction = random.Random(f"{seed} {purpose}").random

    def below(self, limit: int) -> int:
        return int(self.fraction() * limit)

    def chance(self, percent: int) -> bool:
        return self.below(100) < percent


def number(dice: Dice, least: int, most: int) -> str:
    return str(least + dice.below(most - least + 1))


def as_words(dice: Dice, pages: list[int], write_percent: int) -> str:
    return " ".join(f"{page}{'w' if dice.chance(write_percent) else ''}" for page in pages)


def string(dice: Dice, length: int, pages: int, write_percent: int = 0) -> str:
    """Every page from 1 to `pages` is in it, and recent pages tend to come again."""
    unseen = list(range(1, pages + 1))
    drawn: list[int] = []
    while len(drawn) < length:
        if len(unseen) == length - len(drawn):
            page = unseen[dice.below(len(unseen))]
        elif len(drawn) > 3 and dice.chance(35):
            page = drawn[-2 - dice.below(3)]
        else:
            page = 1 + dice.below(pages)
        if drawn[-1:] != [page] or pages == 1:
            drawn.append(page)
            unseen = [each for each in unseen if each != page]
    return as_words(dice, drawn, write_percent)


RECIPES: dict[str, Callable[..., str]] = {"number": number, "string": string}


# ---- Workloads for about 64 frames. Each yields page numbers for ever. ----

def hot_and_cold(dice: Dice) -> Iterator[int]:
    while True:
        yield dice.below(48) if dice.chance(75) else 48 + dice.below(1000)


def skewed(dice: Dice) -> Iterator[int]:
    """Close to Zipf's law: page n is used about 1/n as often as page 1."""
    while True:
        octave = 1 << dice.below(10)
        yield octave + dice.below(octave)


def bursts_and_scans(dice: Dice, busy: int, burst: range, scan: range) -> Iterator[int]:
    fresh = itertools.count(busy)
    while True:
        for _ in range(burst[dice.below(len(burst))]):
            yield dice.below(busy)
        yield from itertools.islice(fresh, scan[dice.below(len(scan))])


def scans(dice: Dice) -> Iterator[int]:
    return bursts_and_scans(dice, 40, range(150, 250), range(60, 120))


def long_scans(dice: Dice) -> Iterator[int]:
    """The busy pages rest for many ticks, so a policy that forgets by the clock does badly."""
    return bursts_and_scans(dice, 50, range(400, 600), range(1200, 2000))


def phases(dice: Dice) -> Iterator[int]:
    """The hot pages move, so a policy that never forgets does badly."""
    for first in itertools.count(1000, 44):
        for _ in range(2500 + dice.below(1000)):
            yield first + dice.below(44) if dice.chance(80) else dice.below(1000)


WORKLOADS: dict[str, Callable[[Dice], Iterator[int]]] = {
    "hot-and-cold": hot_and_cold, "skewed": skewed, "scans": scans, "long-scans": long_scans,
    "phases": phases,
}


def workload(name: str, seed: int) -> str:
    pages = itertools.islice(WORKLOADS[name](Dice(seed, name)), WORKLOAD_REFERENCES)
    return "".join(f"{page}\n" for page in pages)
