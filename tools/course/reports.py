"""Grades as people and other programs read them: text, Gradescope's JSON, JUnit XML and CSV."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from course.grader import Grade, Mark
from course.labs import UNWRITTEN
from launcher.charts import model, tables
from launcher.output import terminal


def total(grades: list[Grade]) -> tuple[float, int]:
    return round(sum(grade.score for grade in grades), 2), sum(grade.points for grade in grades)


def printable(text: str) -> str:
    """A student's code can print anything, and neither XML nor a terminal should get all of it."""
    return "\n".join(map(terminal.printable, text.split("\n")))


def text_lines(grade: Grade) -> Iterator[str]:
    yield terminal.paint(grade.lab.title, "heading")
    yield from (f"  Note: {printable(note)}" for note in grade.notes)
    first_with: dict[str, str] = {}
    for mark in grade.marks:
        word, style = (("ok  ", "good") if mark.score == mark.points else
                       ("part", "victim") if mark.score else ("FAIL", "fault"))
        yield f"  {terminal.paint(word, style)} {mark.score:5g}/{mark.points:<3} {mark.name}"
        cause = re.split(r"\n(?:Hint|To see it): ", mark.output)[0]
        if UNWRITTEN in cause:
            yield " " * 8 + printable(cause.splitlines()[0])
        elif "\n" in cause and first_with.setdefault(cause, mark.name) != mark.name:
            yield " " * 8 + f"The same as in `{first_with[cause]}`."
        elif mark.output:
            yield textwrap.indent(printable(mark.output), " " * 8)
    if sum("\nHint: " in mark.output for mark in grade.marks) > 1:
        yield "  Fix the first failure first: until then, the later hints may not apply."
    yield f"  {grade.score:g} of {grade.points} points\n"


def as_text(grade: Grade) -> str:
    return "\n".join(text_lines(grade))


def as_gradescope(grades: list[Grade]) -> dict[str, Any]:
    def test(grade: Grade, place: int, mark: Mark) -> dict[str, Any]:
        return {"name": f"Lab {grade.lab.number}, {mark.name}",
                "number": f"{grade.lab.number}.{place:02}", "score": mark.score,
                "max_score": mark.points, "output": printable(mark.output),
                "status": "passed" if mark.score == mark.points else "failed",
                "visibility": "after_published" if mark.is_hidden else "visible"}

    def heading(grade: Grade) -> str:
        """A total would tell how the hidden tests went."""
        is_open = not any(mark.is_hidden for mark in grade.marks)
        return grade.lab.title + f": {grade.score:g} of {grade.points}" * is_open

    score, points = total(grades)
    summary = [line for grade in grades for line in (heading(grade), *grade.notes)]
    return {"score": score, "max_score": points, "output": printable("\n".join(summary)),
            "tests": [test(grade, place, mark) for grade in grades
                      for place, mark in enumerate(grade.marks, 1)],
            "extra_data": {"question_seeds": {grade.lab.number: grade.question_seed
                                              for grade in grades}}}


def as_junit(grades: list[Grade]) -> bytes:
    root = ElementTree.Element("testsuites")
    for grade in grades:
        failures = sum(mark.score < mark.points for mark in grade.marks)
        suite = ElementTree.SubElement(root, "testsuite", name=grade.lab.title, errors="0",
                                       tests=str(len(grade.marks)), failures=str(failures))
        for mark in grade.marks:
            case = ElementTree.SubElement(suite, "testcase", name=mark.name,
                                          classname=f"lab{grade.lab.number}")
            if mark.score < mark.points:
                failure = ElementTree.SubElement(case, "failure",
                                                 message=f"{mark.score:g} of {mark.points} points")
                failure.text = printable(mark.output)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def notes_on(grades: list[Grade]) -> str:
    notes = [note for grade in grades
             for note in (*grade.notes, *(mark.remark for mark in grade.marks)) if note]
    return " ".join(dict.fromkeys(notes))


def class_row(student: str, grades: list[Grade], likenesses: list[str]) -> dict[str, object]:
    score, points = total(grades)
    row: dict[str, object] = {"student": student, "score": score, "max_score": points}
    for grade in grades:
        lab = f"lab {grade.lab.number}"
        row.update({lab: grade.score, f"{lab} seed": grade.question_seed})
        row.update({f"{lab}, {mark.name}": mark.score for mark in grade.marks})
        for released in False, True:  # a class may have sheets of both kinds
            for question in grade.lab._replace(released=released).items("question", 1):
                row.setdefault(f"{lab}, questions: {question.name}", "")
    return {**row, "notes": notes_on(grades), "similar": " ".join(likenesses)}


def as_csv(students: dict[str, list[Grade]], likenesses: dict[str, list[str]],
           ids: dict[str, str]) -> bytes:
    """With a byte-order mark, without which Excel garbles names that are not ASCII."""
    rows = [dict(class_row(name, grades, likenesses[name]), id=ids[name])
            for name, grades in students.items()]
    for row in rows:  # so that a full score reads as max_score does
        row.update({key: f"{value:g}" for key, value in row.items() if isinstance(value, float)})
    chart = model.Chart("", "", [model.Column(key, key) for key in rows[0]], rows, plots=[])
    return tables.as_csv(chart).encode("utf-8-sig")
