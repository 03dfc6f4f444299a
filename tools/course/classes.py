"""Grades a whole class, and says how far it has got."""

from __future__ import annotations

import itertools
from pathlib import Path

from course import feedback, likeness, reports, students, submissions
from course.exports import Submission
from course.gradebooks import Gradebook
from course.grader import Grade
from course.labs import Lab
from course.observation import HANGS
from launcher.errors import ToolError
from launcher.host import scratch
from launcher.output import terminal


def grade_lab(lab: Lab, works: list[Submission], seed: int, jobs: int) -> dict[str, Grade]:
    finished = itertools.count(1)

    def show_progress(student: Submission, grade: Grade) -> None:
        hangs = any(mark.output.startswith(HANGS) for mark in grade.marks)
        terminal.tell(terminal.printable(
            f"lab {lab.number}, {next(finished)} of {len(works)}: {student.name} has "
            f"{grade.score:g} of {grade.points}{', and hangs in a test' * hangs}"))

    grades = submissions.grade_all(lab, works, seed, jobs, on_graded=show_progress)
    return {student.name: grade for student, grade in zip(works, grades)}


def tell(*notes: str) -> None:
    for note in filter(None, notes):
        terminal.note(terminal.printable(note))


def likenesses(lab: Lab, grades: dict[str, Grade]) -> list[dict[str, str]]:
    """The marks are never lost for want of these."""
    of_seeds, note = likeness.of_seeds(lab, grades)
    tell(note)
    try:
        return [likeness.of_code(lab, grades), of_seeds]
    except (ToolError, scratch.Full) as error:
        tell(f"the students' code is not compared: {error}")
        return [of_seeds]


def marks(export: Path, labs: list[Lab], seed: int, jobs: int, gradebook: Gradebook | None,
          reports_folder: Path | None) -> bytes:
    """Our own CSV, or else the gradebook with the marks in it."""
    with scratch.folder() as folder:
        everyone, notes = students.whole_class(export, folder)
        tell(*notes)
        seating = gradebook and gradebook.seat(everyone)  # a wrong sheet shows before the long wait
        if reports_folder:
            feedback.prepare(reports_folder, export)
        by_lab = [grade_lab(lab, [each.work for each in everyone], seed, jobs) for lab in labs]
    ids = {student.work.name: student.id for student in everyone}
    grades = {name: [of_lab[name] for of_lab in by_lab] for name in ids}
    findings = [found for lab, of_lab in zip(labs, by_lab) for found in likenesses(lab, of_lab)]
    similar = {name: [found[name] for found in findings if name in found] for name in ids}
    tell(*(f"for you to judge, {name}: {' '.join(said)}" for name, said in similar.items() if said))
    if reports_folder:
        feedback.write(reports_folder, grades, ids)
    if not (gradebook and seating):
        return reports.as_csv(grades, similar, ids)
    tell(*(f"{name}: {said}" for name in ids if (said := reports.notes_on(grades[name]))))
    tell(*gradebook.fill(seating, grades))
    return gradebook.sheet.as_bytes()
