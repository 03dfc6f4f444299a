"""Grades what students hand in. Only a lab's own files are taken, into a fresh handout."""

from __future__ import annotations

import shutil
from collections.abc import Callable
from pathlib import Path

from course import bench, exports, grader, handed_in, handout, likeness
from course.bench import Bench
from course.exports import Submission
from course.grader import Grade
from course.key import Key
from course.labs import Lab
from launcher.host import scratch

OURS = "This grades the solution that the checkout keeps. To do the lab yourself, make a handout."


def grade_all(lab: Lab, submissions: list[Submission], seed: int, jobs: int, is_ours: bool = False,
              on_graded: Callable[[Submission, Grade], None] = lambda *_: None) -> list[Grade]:
    key = Key(lab)
    with scratch.build_folder() as shared:
        blank = shared / "blank"
        handout.write_source(lab, blank)
        key.for_tests(lab.items("test", seed))
        bench.lend_build(blank)
        given, is_alone = likeness.code_in(lab, blank), len(submissions) <= 1
        if not is_alone:  # so that what they all share is compiled once
            Bench(blank, jobs).build(test.command for test in lab.items("test", seed))

        def grade_one(submission: Submission) -> Grade:
            with scratch.build_folder() as folder:
                copy = blank if is_alone else Path(shutil.copytree(blank, folder / "tree"))
                _, files, notes = exports.opened(submission, folder)
                notes += handed_in.take_files(lab, files, copy)
                work = likeness.work_in(lab, given, copy)
                grade = grader.grade(lab, Bench(copy, max(jobs // len(submissions), 1)), key, seed,
                                     is_ours)
            grade = grade._replace(notes=[OURS] if is_ours else [*notes, *grade.notes], work=work)
            on_graded(submission, grade)
            return grade

        return bench.in_parallel(grade_one, submissions, jobs)


def our_solution(lab: Lab) -> Submission | None:
    """Of a lab that students design. Only a checkout has it."""
    files = {Path(name): path for name, path in lab.solution().items()}
    return Submission("", files, []) if files else None
