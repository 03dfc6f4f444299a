"""What every kind of exercise has, its text for the terminal, and the key for a class."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from course import draws
from course.quiz.roster import Student
from launcher.charts.tables import csv_cell
from launcher.output import render, table
from launcher.output.render import Piece
from launcher.output.table import Table
from launcher.runs import explanation, translation
from launcher.runs.result import Result

HEADINGS = {"text": "%s", "markdown": "## %s", "latex": r"\subsection*{%s}"}

Rows = list[list[str]]


class Grid(NamedTuple):
    """Ruled, to be written in. Each row starts with its label."""

    caption: str
    sections: list[Rows]  # the first has the headings
    letters: int = 0  # that an empty cell must have room for


class Typed(NamedTuple):
    """The part of the answer that a course system can mark."""

    wanted: str  # such as "the victims, in order"
    words: list[str]


class Exercise(NamedTuple):
    asked: list[Piece]
    grids: list[Grid]  # empty, for the student
    answer: list[Piece]
    runs: list[Result]  # the simulator's working
    working: list[dict[str, Any]]  # translate's
    figures: dict[str, object]  # the answer, by the key's columns
    typed: Typed
    json_keys: dict[str, Any]

    def tables(self) -> list[Table]:
        """They are large, so a class's are not all kept."""
        return list(map(table.from_json, explanation.of_each(self.runs, "--table", "--explain")))


class Sheet(NamedTuple):
    """An exercise, and whose it is."""

    number: int
    student: Student
    exercise: Exercise

    def title(self, word: str = "Exercise") -> str:
        return f"{word} {self.number}" + f": {self.student}" * bool(self.student.name)


def seeds_from(seed: int) -> Iterator[int]:
    """For a class. They are far apart, so that the next seed's class shares no exercise."""
    dice = draws.Dice(seed, "class")
    while True:
        yield dice.below(1 << 31)


def boxes(*labels: str) -> Grid:
    """A box under each label."""
    return Grid("", [[["", *labels]], [["answer", *[""] * len(labels)]]])


def as_text(pieces: list[Piece]) -> str:
    """With no line broken."""
    return "\n\n".join(each if isinstance(each, str) else render.grid(each, "text")
                       for each in pieces)


def as_document(sheet: Sheet, style: str, part: str) -> str:
    """`style` is one of render.STYLES. `part` is exercise, answer or both."""
    def heading(word: str) -> str:
        return HEADINGS[style] % render.PARAGRAPHS[style](sheet.title(word))

    own, texts = sheet.exercise, []
    if part != "answer":
        texts += [heading("Exercise"), *render.pieces(own.asked, style)]
    if part != "exercise":
        texts += [heading("Answer"), *render.pieces(own.answer, style),
                  *map(render.STYLES[style], own.tables()),
                  *translation.working(own.working, style)]
    return render.paragraphs(*texts)


def as_key(sheets: Sequence[Sheet]) -> bytes:
    """A CSV file. Without a byte-order mark, Excel would spoil the names."""
    rows = [{"exercise": number, **student._asdict(), **exercise.figures,
             "typed": " ".join(exercise.typed.words)} for number, student, exercise in sheets]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(rows[0].keys())
    writer.writerows(map(csv_cell, row.values()) for row in rows)
    return text.getvalue().encode("utf-8-sig")
