"""Writes an exercise, and works its answer in the simulator."""

from __future__ import annotations

from typing import NamedTuple

from course import quiz_rules
from course.quiz_search import Given
from launcher.options.settings import Config
from launcher.output import render, table
from launcher.output.render import Piece
from launcher.output.units import counted
from launcher.runs import engines
from launcher.runs.engines import Steps
from launcher.runs.result import Result

HEADINGS = {"text": "%s", "markdown": "## %s", "latex": r"\subsection*{%s}"}


class Quiz(NamedTuple):
    given: Given
    runs: list[Result]

    @property
    def window(self) -> int:
        return self.runs[0].config.window

    @property
    def has_tlb(self) -> bool:
        return bool(self.runs[0].config.tlb)

    @property
    def has_writes(self) -> bool:
        return "w" in self.given.string or bool(self.given.start)


def work(given: Given, configs: list[Config]) -> Quiz:
    return Quiz(given, [engines.simulate(config, given.source(), Steps.ALL) for config in configs])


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
    runs = " and under ".join(run.explain()["setup"] for run in quiz.runs)
    return f"{wanted}, under {runs}. {counts}{' Explain the difference.' * bool(quiz.runs[1:])}"


def exercise(quiz: Quiz) -> list[Piece]:
    given = quiz.given
    opening = (f"Pages have {given.page_size} bytes, and frame 0 starts at physical address 0. A "
               "program refers to these addresses, in this order:" if given.page_size else
               "A program refers to these pages, in this order:")
    rules = ([quiz_rules.of_window(quiz.window, quiz.has_writes)] if quiz.window else
             quiz_rules.of_policies(quiz.runs, bool(given.start), quiz.has_writes))
    memory: list[Piece] = [setting(quiz), given.start] if given.start else []
    return [*memory, opening, given.string, task(quiz), *rules,
            *([quiz_rules.of_tlb(quiz.runs[0])] if quiz.has_tlb else [])]


def figures(quiz: Quiz, run: Result) -> str:
    """Such as "fifo with 3 frames takes 9 faults"."""
    told = run.explain("--states")
    steps = [step for step in told["states"]["steps"] if step["kind"] == "reference"]
    text = f"takes {counted(run.counts['faults'], 'fault')}"
    if quiz.has_writes:
        text += f" and {counted(run.counts['page_outs'], 'page-out')}"
    if quiz.has_tlb:
        text += f", and the TLB misses {counted(run.counts['tlb_misses'], 'time')}"
    if quiz.window:
        return f"the working set {text}, and its mean size is {told['mean']}"
    if quiz.given.page_size:
        addresses = (step["address"]["physical"] for step in steps)
        text += f", and its physical addresses are {', '.join(addresses)}"
    elif quiz.given.start:
        victims = (step["victim"]["page"] for step in steps if "victim" in step)
        text += f", and its victims are {', '.join(victims)}"
    return f"{told['setup']} {text}"


def conclusion(quiz: Quiz) -> str:
    totals = "; ".join(figures(quiz, run) for run in quiz.runs)
    if len({run.config.frames for run in quiz.runs}) == 1:
        return f"In all, {totals}."
    return (f"In all, {totals}. This is Belady's anomaly: the larger memory does not always hold "
            "every page that the smaller one does.")


def answer(quiz: Quiz, style: str) -> list[str]:
    return [render.PARAGRAPHS[style](conclusion(quiz)),
            *(render.STYLES[style](table.from_json(run.explain("--table", "--explain")))
              for run in quiz.runs)]


def as_text(pieces: list[Piece]) -> str:
    """With no line broken."""
    return "\n\n".join(each if isinstance(each, str) else render.grid(each, "text")
                       for each in pieces)


def as_document(seed: int, asked: list[Piece], answered: list[str], style: str, part: str) -> str:
    """`answered` is in `style`, one of render.STYLES. `part` is exercise, answer or both."""
    heading = HEADINGS[style]
    return render.paragraphs(
        *([heading % f"Exercise {seed}", *render.pieces(asked, style)] if part != "answer" else []),
        *([heading % f"Answer {seed}", *answered] if part != "exercise" else []))
