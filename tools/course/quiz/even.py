"""Finds different strings that all need the same number of replacements.

Few random strings need just the number that is wanted, and each try is a run of the simulator. So a
string that misses is not thrown away: some of its hits are turned into faults, or faults into hits.
Where few strings separate the policies, a search starts from a relative of one that does.
"""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

from course import draws
from course.quiz import search
from course.quiz.exercise import seeds_from
from course.quiz.search import Found, Given, Request, Shape
from launcher.errors import UsageError
from launcher.host import limits
from launcher.output.units import counted
from launcher.runs import explanation
from launcher.runs.result import Result

AT_ONCE = 16  # searches, whose steps one run of explain reads
PATIENCE = 500  # tries in a row that give no new exercise
MOST_CHANGES = 30  # of one string, before the search takes another
OUTCOME_TRIES = 3
SAMPLE = 96  # tries, for each run that an exercise has
RARE = 1 / 3  # of the sample


class Goal(NamedTuple):
    replacements: int | None = None
    models: list[Given] = []


def relatives(models: list[Given], shape: Shape) -> Iterator[Given]:
    """Each has the pages of a model renamed, and one reference changed."""
    dice = draws.Dice(shape.seed, "relatives")
    while True:
        model = models[dice.below(len(models))]
        names = search.shuffled(dice, range(1, shape.pages + 1))
        given = Given(" ".join(search.reference(names[page - 1], 1, 0, word.endswith("w"))
                               for page, word in zip(model.pages(), model.string.split())))
        yield changed(given, 1 + dice.below(shape.length - 1), set(names), dice) or given


def changed(given: Given, place: int, choices: set[int], dice: draws.Dice) -> Given | None:
    """As in a random string, no page may be left out, and none may follow itself."""
    pages = given.pages()
    allowed = sorted(choices - set(pages[place - 1:place + 2]))
    if not allowed or not given.start and pages.count(pages[place]) == 1:
        return None
    return given.with_page(place, allowed[dice.below(len(allowed))])


class Search:
    """For the exercise of one seed."""

    def __init__(self, request: Request, seed: int, goal: Goal) -> None:
        self.request, self.seed, self.replacements = request, seed, goal.replacements
        self.candidates = (relatives(goal.models, request.shape._replace(seed=seed))
                           if goal.models else request.candidates(seed))
        self.dice = draws.Dice(seed, "changes")
        self.dull_ones = 0
        self.start_again()

    def start_again(self) -> None:
        self.given, self.changes = next(self.candidates), 0

    def try_it(self) -> list[Result]:
        """The first run says whether the others are worth making."""
        first, *others = self.request.configs
        runs = [search.stepped(first, self.given)]
        return runs if self.excess(runs) else runs + [search.stepped(config, self.given)
                                                      for config in others]

    def excess(self, runs: list[Result]) -> int:
        found = runs[0].counts["replacements"]
        return 0 if self.replacements is None else found - self.replacements

    def is_content(self, runs: list[Result]) -> bool:
        if self.excess(runs) or not self.request.is_met(runs):
            return False
        if runs[0].config.tlb and not search.has_every_outcome(runs[0]):
            self.dull_ones += 1
            return self.dull_ones > OUTCOME_TRIES
        return True

    def go_on(self, excess: int, steps: list[dict[str, Any]]) -> None:
        """Changes the string, or takes another. Belady's anomaly would not survive a change."""
        before, self.changes = self.given, self.changes + 1
        places = [place for place in search.shuffled(self.dice, range(1, len(steps)))
                  if (steps[place]["victim"] if excess > 0 else not steps[place]["fault"])]
        left = abs(excess) if self.changes <= MOST_CHANGES and not self.request.belady else 0
        while left and places:
            place = places.pop()
            choices = {page for page in range(1, self.request.shape.pages + 1)
                       if (str(page) in steps[place - 1]["frames"]) == (excess > 0)}
            if given := changed(self.given, place, choices, self.dice):
                self.given, left = given, left - 1
        if self.given == before:
            self.start_again()


def tries(request: Request, seeds: Iterator[int], goal: Goal) -> Iterator[Found | None]:
    """What each try gives. The order does not depend on the host's cores."""
    searches: list[Search] = []
    with ThreadPoolExecutor(limits.jobs()) as pool:
        while searches := searches + [Search(request, seed, goal) for seed
                                      in itertools.islice(seeds, AT_ONCE - len(searches))]:
            missed = {}
            for each, runs in zip(searches, list(pool.map(Search.try_it, searches))):
                if each.is_content(runs):
                    yield Found(each.seed, each.given, runs)
                else:
                    missed[each] = runs
                    yield None
            told = explanation.of_each([runs[0] for runs in missed.values()], "--steps")
            for (each, runs), own in zip(missed.items(), told):
                each.go_on(each.excess(runs), own["results"]["steps"])
            searches = list(missed)


def different(request: Request, seeds: Iterator[int], goal: Goal, count: int) -> list[Found]:
    """Fewer than `count`, if they are too hard to find."""
    found: dict[tuple[str, str], Found] = {}
    in_vain = 0
    for one in tries(request, seeds, goal):
        known = len(found)
        if one:
            found.setdefault((one.given.string, one.given.start_text()), one)
        in_vain = 0 if len(found) > known else in_vain + 1
        if len(found) == count or in_vain == PATIENCE:
            break
    return list(found.values())


def goal_for(request: Request, replacements: int | None) -> Goal:
    """By default, the usual number. The sample is the same for every seed, so that one year's quiz
    is as hard as another's."""
    if replacements is not None:
        check_possible(request, replacements)
        if len(request.configs) == 1:
            return Goal(replacements)
    size = SAMPLE * len(request.configs)
    sample = [(each.runs[0].counts["replacements"], each.given)
              for each in itertools.islice(tries(request, seeds_from(0), Goal()), size) if each]
    if not sample:
        raise request.refusal(size)
    wanted = statistics.mode(own for own, _ in sample) if replacements is None else replacements
    if len(sample) >= RARE * size or request.has_start or request.belady:
        return Goal(wanted)
    nearest = min(abs(own - wanted) for own, _ in sample)
    return Goal(wanted, [given for own, given in sample if abs(own - wanted) == nearest])


def check_possible(request: Request, replacements: int) -> None:
    shape, frames = request.shape, request.configs[0].frames
    least, most = ((1, shape.length) if request.has_start else
                   (max(shape.pages - frames, 0), max(shape.length - frames, 0)))
    if not least <= replacements <= most:
        raise UsageError(f"--replacements: {counted(shape.length, 'reference')} to {shape.pages} "
                         f"pages in {counted(frames, 'frame')} need from {least} to {most}, never "
                         f"{replacements}. Change --length, --pages or --frames for others")


def find(request: Request, seeds: Iterator[int], replacements: int | None,
         count: int) -> list[Found]:
    """With several policies or sizes of memory, `replacements` is for the first."""
    goal = goal_for(request, replacements)
    found = different(request, seeds, goal, count)
    if len(found) < count:
        got = f"only {len(found):,} of {count:,} different exercises" if found else "no exercise"
        each = counted(goal.replacements or 0, "replacement")
        raise UsageError(f"the search found {got} with {each}{request.condition()}, and gave up "
                         f"after {PATIENCE} tries in vain. Try other --replacements, or another "
                         "--length or --pages")
    return found
