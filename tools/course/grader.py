"""Scores one lab in one tree."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from course import answers, blame, checks, labs
from course.bench import Bench
from course.checks import Verdict
from course.key import Key
from course.labs import Item, Lab
from course.observation import BUILD_FAILED, HANGS, Observation
from launcher.host import tree

MOST_LINES = 40  # of a compiler's or a program's complaints
LONGEST_LINE = 400
MOST_WARNINGS = 5
CAP = 50  # the most that work can earn if it gives a program wrong contents

# Each of these troubles names its own cause, and a test's hint would lead away from that.
NEEDS_NO_HINT = re.compile("|".join([
    labs.UNWRITTEN, f"^{BUILD_FAILED}", r"touched address \w+: a null pointer",
    "stack overflow[:.]", "the TLB was not flushed", "choose_victim must return",
    "decode_fault gave", "directory_walk gave", "the descriptor of", "must not sleep",
    "audit failed", "CR3 needs"]))
SLOW_CODE = "Look for a loop that never ends, or for work that is done far too often."


class Mark(NamedTuple):
    name: str
    score: float
    points: int
    output: str
    remark: str
    is_hidden: bool = False
    has_wrong_contents: bool = False


class Grade(NamedTuple):
    lab: Lab
    marks: list[Mark]
    question_seed: int
    notes: list[str]
    seed_is_given: bool = False  # by the answer sheet
    work: str = ""  # of a submission: the code that the student has written

    @property
    def score(self) -> float:
        earned = round(sum(mark.score for mark in self.marks), 2)
        return min(earned, CAP) if any(mark.has_wrong_contents for mark in self.marks) else earned

    @property
    def points(self) -> int:
        return sum(mark.points for mark in self.marks)


def cap_notes(marks: list[Mark]) -> list[str]:
    """A hidden test says so only in its own output."""
    return [f"Memory had wrong contents in the test `{each.name}`, so the lab's mark is "
            f"capped at {CAP}." for each in marks
            if each.has_wrong_contents and not each.is_hidden][:1]


def hint_for(lab: Lab, test: Item, trouble: str) -> str:
    """In a lab that students design, a test's own hint is about its goal, and not a crash."""
    if NEEDS_NO_HINT.search(trouble):
        return ""
    if not (lab.is_designed and trouble):
        return test.fields.get("hint", "")
    return SLOW_CODE if trouble.startswith(HANGS) else " ".join(lab.listed("hint"))


def mark(item: Item, verdict: Verdict, hint: str = "", seen: Observation = Observation()) -> Mark:
    lines, is_wrong = verdict.message.splitlines()[:MOST_LINES], checks.has_wrong_contents(seen)
    lines += [f"Wrong contents cap the lab's mark at {CAP}."] * (is_wrong and item.is_hidden)
    if verdict.share < 1 and seen.printed:
        lines += ["It printed:", *(f"  {line}" for line in seen.printed.splitlines())]
    lines = [line[:LONGEST_LINE] for line in lines]
    if verdict.share < 1 and not item.is_question:
        lines += [f"Hint: {hint}"] * bool(hint)
        command = checks.timed(item.command) if verdict.message.startswith(HANGS) else item.command
        lines.append(f"To see it: tools/faultline {command}")
    score = math.floor(round(100 * item.points * verdict.share, 6)) / 100
    name = f"questions: {item.name}" if item.is_question else item.name
    return Mark(name, score, item.points, "\n".join(lines), verdict.remark[:LONGEST_LINE],
                item.is_hidden, is_wrong)


def told_once(marks: list[Mark], seen: list[Observation]) -> list[Mark]:
    """Of the tests that fail to build for one reason, only the first shows what the compiler said.
    None refers to a hidden test."""
    first_with: dict[frozenset[str], str] = {}
    told = []
    for each, its in zip(marks, seen):
        errors = frozenset(checks.build_errors(its))
        if errors in first_with:
            each = each._replace(output=f"It does not build: see `{first_with[errors]}`.")
        elif errors and not each.is_hidden:
            first_with[errors] = each.name
        told.append(each)
    return told


def is_model(lab: Lab, bench: Bench) -> bool:
    """The full tree has no answers, nor any file that a student starts from nothing."""
    return labs.handout_seed() is None and (bench.root / "labs/templates").exists() and not any(
        (bench.root / name).exists() for name in lab.section("start"))


def grade_tests(lab: Lab, bench: Bench, key: Key, seed: int) -> list[Mark]:
    tests = lab.items("test", seed)
    results = key.for_tests(tests)
    model = lab.listed("stand-in") if is_model(lab, bench) else []
    commands = [checks.under(model[0], test.command) if model else test.command for test in tests]
    seen = list(map(bench.run(commands).__getitem__, commands))
    marks = [mark(test, checks.judge(test, its, results), hint_for(lab, test, its.trouble), its)
             for test, its in zip(tests, seen)]
    failed = [(test, its.trouble) for test, its, each in zip(tests, seen, marks)
              if each.score < each.points and labs.UNWRITTEN not in its.trouble]
    if failed:
        blame.check_host(bench, [trouble for _, trouble in failed])
    if bench.root != tree.workspace():
        key.require_success(test for test, trouble in failed if trouble)
    return told_once(marks, seen)


def measured_sheet(questions: list[Item], bench: Bench) -> answers.Sheet:
    """The full tree answers by running each command that there is."""
    found = {"": Observation(), **bench.run(each.command for each in questions if each.command)}
    if troubles := [seen.trouble for seen in found.values() if seen.trouble]:
        blame.check_host(bench, troubles)
    return answers.Sheet("".join(f"{each.name}: {answers.measure(each, found[each.command])}\n"
                                 for each in questions if not found[each.command].trouble).encode())


def seed_of(sheet: answers.Sheet, otherwise: int, notes: list[str]) -> int:
    """That of its questions."""
    own = labs.handout_seed()
    try:
        return sheet.number("seed") if own is None else own
    except ValueError as error:
        cause = "answers.txt gives no seed." if isinstance(error, answers.Unanswered) else error
        if sheet.lines:
            notes.append(f"{cause} Its questions are taken to be those of seed {otherwise}.")
        return otherwise


def grade(lab: Lab, bench: Bench, key: Key, seed: int, is_ours: bool = False) -> Grade:
    """`seed` is for the tests. The questions are those of the seed on the student's sheet.
    `is_ours` says that the bench has the project's own solution, which has no sheet."""
    path, notes = bench.root / lab.answers_file, list[str]()
    sheet = answers.Sheet(path.read_bytes() if path.exists() else b"")
    question_seed = seed_of(sheet, seed, notes)
    is_released = answers.is_released(lab, sheet)
    if is_released:
        notes.append("answers.txt has the questions of an earlier release, and is marked by those.")
    questions = lab._replace(released=is_released).items("question", question_seed)
    marks = grade_tests(lab, bench, key, seed)
    notes += cap_notes(marks)
    if hidden := labs.read_stored(labs.HANDOUT_MARK).get("hidden_points"):
        notes.append(f"Another {hidden} points are for tests that only your instructor has.")
    if any(each.score < each.points for each in marks):
        notes += [f"The compiler warns: {line}" for line in bench.warnings[:MOST_WARNINGS]]
    digests = key.for_questions(questions)
    if (is_ours or is_model(lab, bench)) and not path.exists():
        sheet = measured_sheet(questions, bench)
    marks += [mark(each, answers.judge(each, sheet, digests[answers.identity(each)]))
              for each in questions]
    return Grade(lab, marks, question_seed, notes, bool(sheet.given("seed")))
