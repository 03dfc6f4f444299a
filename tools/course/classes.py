"""Grades a whole class, and says how far it has got."""

from __future__ import annotations

import itertools
from pathlib import Path

from course import exports, likeness, reports, submissions
from course.exports import Submission
from course.grader import Grade
from course.labs import Lab
from course.observation import HANGS
from launcher.errors import ToolError
from launcher.host import scratch
from launcher.output import terminal


def grade_lab(lab: Lab, students: list[Submission], seed: int, jobs: int) -> dict[str, Grade]:
    finished = itertools.count(1)

    def show_progress(student: Submission, grade: Grade) -> None:
        hangs = any(mark.output.startswith(HANGS) for mark in grade.marks)
        terminal.tell(terminal.printable(
            f"lab {lab.number}, {next(finished)} of {len(students)}: {student.name} has "
            f"{grade.score:g} of {grade.points}{', and hangs in a test' * hangs}"))

    grades = submissions.grade_all(lab, students, seed, jobs, on_graded=show_progress)
    return {student.name: grade for student, grade in zip(students, grades)}


def likenesses(lab: Lab, grades: dict[str, Grade]) -> list[dict[str, str]]:
    """The marks are never lost for want of these."""
    try:
        return [likeness.of_code(lab, grades), likeness.of_seeds(lab, grades)]
    except (ToolError, scratch.Full) as error:
        terminal.note(f"the students' code is not compared: {error}")
        return [likeness.of_seeds(lab, grades)]


def marks(export: Path, labs: list[Lab], seed: int, jobs: int) -> bytes:
    """The CSV."""
    with scratch.folder() as folder:
        students, notes = exports.whole_class(export, folder)
        for note in notes:
            terminal.note(terminal.printable(note))
        by_lab = [grade_lab(lab, students, seed, jobs) for lab in labs]
    findings = [found for lab, grades in zip(labs, by_lab) for found in likenesses(lab, grades)]
    similar = {name: [found[name] for found in findings if name in found] for name in by_lab[0]}
    for name, sentences in similar.items():
        if sentences:
            terminal.note(terminal.printable(f"for you to judge, {name}: {' '.join(sentences)}"))
    return reports.as_csv({name: [grades[name] for grades in by_lab] for name in similar}, similar)
