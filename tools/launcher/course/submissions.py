"""Grades what students hand in. Only a lab's own files are taken, into a fresh handout."""

from __future__ import annotations

import shutil
from pathlib import Path

from launcher.course import bench, grader, handed_in, handout
from launcher.course.bench import Bench
from launcher.course.grader import Grade
from launcher.course.key import Key
from launcher.course.labs import Lab
from launcher.errors import UsageError
from launcher.host import scratch


def grade_all(lab: Lab, submissions: list[Path], seed: int, jobs: int) -> list[Grade]:
    key = Key(lab)
    with scratch.build_folder() as shared:
        blank = shared / "blank"
        handout.write_source(lab, blank)
        key.for_tests(lab.items("test", seed))
        bench.lend_build(blank)
        if len(submissions) > 1:  # so that what they all share is compiled once
            Bench(blank, jobs).build(test.command for test in lab.items("test", seed))

        def grade_one(submission: Path) -> Grade:
            with scratch.build_folder() as folder:
                copy = Path(shutil.copytree(blank, folder / "tree"))
                notes = handed_in.take_files(lab, submission, copy)
                grade = grader.grade(lab, Bench(copy, max(jobs // len(submissions), 1)), key, seed)
                return grade._replace(notes=[*notes, *grade.notes])

        return bench.in_parallel(grade_one, submissions, jobs)


def students_in(folder: Path) -> tuple[list[Path], list[Path]]:
    """Its folders, and what else it holds."""
    entries = sorted(entry for entry in folder.iterdir()
                     if not entry.name.startswith(".") and entry.name != "__MACOSX")
    students = [entry for entry in entries if entry.is_dir() and not entry.is_symlink()]
    if not students:
        raise UsageError(f"{folder} has no folder in it: --class needs one for each student")
    return students, [entry for entry in entries if entry not in students]
