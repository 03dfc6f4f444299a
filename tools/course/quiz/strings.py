"""Writes an exercise on a reference string, and its answer from the simulator's runs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from course.quiz import rules
from course.quiz.exercise import Exercise, Grid, Typed, boxes
from course.quiz.search import Found, Given
from launcher.output.render import Piece
from launcher.output.units import counted
from launcher.runs import explanation, result
from launcher.runs.explanation import Told
from launcher.runs.result import Result

BATCH = 8  # exercises for one run of explain


class Quiz(NamedTuple):
    given: Given
    runs: list[Result]
    told: list[Told]  # of each run

    @property
    def window(self) -> int:
        return self.runs[0].config.window

    @property
    def has_tlb(self) -> bool:
        return bool(self.runs[0].config.tlb)

    @property
    def has_writes(self) -> bool:
        return "w" in self.given.string or bool(self.given.start)


def setting(quiz: Quiz) -> str:
    """What stands above the table of frames."""
    header, *rows = quiz.given.start
    now = max(int(row[header.index("last use")]) for row in rows)
    return (f"Memory has {counted(len(rows), 'frame')}, which hold these pages. The times are in "
            f"ticks, and the time is now {now}. Any other page is on the disk.")


def task(quiz: Quiz) -> str:
    counts = (f"How many {'TLB misses and ' * quiz.has_tlb}faults"
              f"{' and page-outs' * quiz.has_writes} are there?")
    if quiz.window:
        return (f"Show the working set after each reference, with a window of {quiz.window}. What "
                f"is its mean size? {counts}")
    wanted = ("Give the physical address of each reference" if quiz.given.page_size else
              "Give the victim of each fault" if quiz.given.start else
              "Show the TLB and the frames after each reference" if quiz.has_tlb else
              "Show the frames after each reference")
    runs = " and under ".join(told["setup"] for told in quiz.told)
    return f"{wanted}, under {runs}. {counts}{' Explain the difference.' * bool(quiz.runs[1:])}"


def asked(quiz: Quiz) -> list[Piece]:
    given = quiz.given
    opening = (f"Pages have {given.page_size} bytes, and frame 0 starts at physical address 0. A "
               "program refers to these addresses, in this order:" if given.page_size else
               "A program refers to these pages, in this order:")
    stated = ([rules.of_window(quiz.window, quiz.has_writes)] if quiz.window else
              rules.of_policies(quiz.runs, quiz.told, bool(given.start), quiz.has_writes))
    memory: list[Piece] = [setting(quiz), given.start] if given.start else []
    return [*memory, opening, given.string, task(quiz), *stated,
            *([rules.of_tlb(quiz.runs[0], quiz.told[0])] if quiz.has_tlb else [])]


def references(told: Told) -> list[dict[str, Any]]:
    return [step for step in told["states"]["steps"] if step["kind"] == "reference"]


def victims(told: Told) -> list[str]:
    return [step["victim"]["page"] for step in references(told) if "victim" in step]


def physical(told: Told) -> list[str]:
    return [step["address"]["physical"] for step in references(told)]


def tlb_hits(told: Told) -> list[str]:
    return [str(step["number"]) for step in references(told) if step["tlb"]["hit"]]


def totals(quiz: Quiz, run: Result, told: Told) -> str:
    """Such as "fifo with 3 frames takes 9 faults"."""
    text = f"takes {counted(run.counts['faults'], 'fault')}"
    if quiz.has_writes:
        text += f" and {counted(run.counts['page_outs'], 'page-out')}"
    if quiz.has_tlb:
        text += f", and the TLB misses {counted(run.counts['tlb_misses'], 'time')}"
    if quiz.window:
        return f"the working set {text}, and its mean size is {told['mean']}"
    if quiz.given.page_size:
        text += f", and its physical addresses are {', '.join(physical(told))}"
    elif quiz.given.start:
        text += f", and its victims are {', '.join(victims(told))}"
    return f"{told['setup']} {text}"


def conclusion(quiz: Quiz) -> str:
    said = "; ".join(totals(quiz, *each) for each in zip(quiz.runs, quiz.told))
    if len({run.config.frames for run in quiz.runs}) == 1:
        return f"In all, {said}."
    return (f"In all, {said}. This is Belady's anomaly: the larger memory does not always hold "
            "every page that the smaller one does.")


def figures(quiz: Quiz) -> dict[str, object]:
    found: dict[str, object] = {"string": quiz.given.string}
    for run, told in zip(quiz.runs, quiz.told):
        own = {**{name: run.counts.get(name) for name in ("faults", "replacements", "page_outs",
                                                          "tlb_misses")},
               "mean_working_set": told["mean"], "victims": " ".join(victims(told))}
        found |= {f"{told['setup']}: " * bool(quiz.runs[1:]) + name: value
                  for name, value in own.items() if value is not None}
    return found


def typed(quiz: Quiz) -> Typed:
    """Not the number of faults, which is the same for a whole class."""
    wanted, words_of = (
        ("the physical address of each reference, in the form of the addresses above", physical)
        if quiz.given.page_size else
        ("the places of the references that hit in the TLB, counting from 1", tlb_hits)
        if quiz.has_tlb else
        ("the pages that leave the working set, in order" if quiz.window else
         "the page that is the victim of each replacement, in order", victims))
    if quiz.runs[1:]:
        wanted += f": first under {', and then under '.join(told['setup'] for told in quiz.told)}"
    if not quiz.given.start:
        wanted += " (or the word none)"
    return Typed(wanted, [word for told in quiz.told for word in words_of(told)] or ["none"])


def empty_grids(quiz: Quiz, run: Result, told: Told) -> list[Grid]:
    """The answer's own table, with only what the exercise gives and the rows that its rule uses."""
    needless = {"note": True, "R": not rules.uses_referenced(run.config), "M": not quiz.has_writes}
    head, *sections = told["table"]["sections"]  # a cell is its text, its style and its mark
    shown = [[row for row in section if not needless.get(row[0][0].strip())]
             for section in sections]
    letters = max(len(text) for section in shown for row in section for text, _, _ in row[1:])
    rows = [[[label, *[""] * len(cells)] for (label, _, _), *cells in section] for section in shown]
    if quiz.window:  # the answer has only as many rows as the largest set
        rows[0] += [[""] * len(rows[0][0])] * (quiz.window - len(rows[0]))
    if all(len(section) == 1 for section in rows[:-1]):
        rows[:-1] = [[row for [row] in rows[:-1]]]
    headings = [[label, *("" if (label, style) == ("page", "heading") else text + mark
                          for text, style, mark in cells)] for (label, _, _), *cells in head]
    caption = f"Under {told['setup']}. " * bool(quiz.runs[1:]) + told["table"]["legend"]
    return [Grid(caption, [headings, *rows], letters),
            boxes(*["mean size"] * bool(quiz.window), *["TLB misses"] * quiz.has_tlb, "faults",
                  *["page-outs"] * quiz.has_writes)]


def exercise(seed: int, quiz: Quiz) -> Exercise:
    given, runs = quiz.given, list(zip(quiz.runs, quiz.told))
    return Exercise(asked(quiz), [grid for each in runs for grid in empty_grids(quiz, *each)],
                    [conclusion(quiz)], quiz.runs, [], figures(quiz), typed(quiz),
                    {"seed": seed, "string": given.string, "start": given.start_text() or None,
                     "page_size": given.page_size or None,
                     "results": [result.as_json(*each) for each in runs]})


def exercises(found: Sequence[Found]) -> Iterator[Exercise]:
    for first in range(0, len(found), BATCH):
        batch = found[first:first + BATCH]
        told = iter(explanation.of_each([run for each in batch for run in each.runs],
                                        "--steps", "--states", "--table", "--explain"))
        for seed, given, runs in batch:
            yield exercise(seed, Quiz(given, runs, [next(told) for _ in runs]))
