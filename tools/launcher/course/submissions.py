"""Grades what students hand in. Only a lab's own files are taken, into a fresh handout."""

from __future__ import annotations

import os
import shutil
import stat
from pathlib import Path

from launcher import tree
from launcher.course import bench, grader, handout
from launcher.course.bench import Bench
from launcher.course.grader import Grade
from launcher.course.key import Key
from launcher.course.labs import Lab
from launcher.errors import UsageError

MOST_BYTES = 1 << 20
NOT_SEARCHED = ("build", ".git", "__MACOSX")


def files_in(submission: Path) -> list[Path]:
    """It never follows a link."""
    found = []
    for folder, inner, names in os.walk(submission):
        inner[:] = [name for name in inner if name not in NOT_SEARCHED]
        found += [Path(folder, name).relative_to(submission) for name in names]
    return sorted(found)


def locate(name: str, files: list[Path]) -> Path:
    """The file at that path, perhaps under some folders; or else a loose one of that name, which
    kernel/clock.c is not. Raises a ValueError that says why there is none."""
    wanted = Path(name)
    our_folders = {part for file in handout.project_files() for part in Path(file).parent.parts}
    loose = [file for file in files
             if file.name.lower() == wanted.name and file.parent.name not in our_folders]
    found = [file for file in files if file.parts[-len(wanted.parts):] == wanted.parts] or loose
    if wanted in found:
        return wanted
    if len(found) > 1:
        raise ValueError(f"it could be {found[0]} or {found[1]}")
    if not found:
        raise ValueError("it was not handed in")
    return found[0]


def contents(path: Path) -> bytes:
    status = path.lstat()
    if not stat.S_ISREG(status.st_mode):
        raise ValueError("it is a link, or not a plain file")
    if status.st_size > MOST_BYTES:
        raise ValueError(f"it has more than {MOST_BYTES:,} bytes")
    return path.read_bytes()


def take_files(lab: Lab, submission: Path, copy: Path) -> list[str]:
    """Returns a note for each that could not be taken."""
    files, notes = files_in(submission), []
    for name in [*lab.listed("files"), lab.answers_file]:
        try:
            (copy / name).write_bytes(contents(submission / locate(name, files)))
        except (ValueError, OSError) as error:
            notes.append(f"{name} was not taken: {getattr(error, 'strerror', error)}.")
    return notes


def grade_all(lab: Lab, submissions: list[Path], seed: int, jobs: int) -> list[Grade]:
    key = Key(lab)
    with tree.scratch_folder() as scratch:
        blank = scratch / "blank"
        handout.write_source(lab, blank)
        key.for_tests(lab.items("test", seed))
        bench.lend_build(blank)
        if len(submissions) > 1:  # so that what they all share is compiled once
            Bench(blank, jobs).build(test.command for test in lab.items("test", seed))

        def grade_one(submission: Path) -> Grade:
            with tree.scratch_folder() as folder:
                copy = Path(shutil.copytree(blank, folder / "tree"))
                notes = take_files(lab, submission, copy)
                grade = grader.grade(lab, Bench(copy, max(jobs // len(submissions), 1)), key, seed)
                return grade._replace(notes=[*notes, *grade.notes])

        return bench.in_parallel(grade_one, submissions, jobs)


def students_in(folder: Path) -> tuple[list[Path], list[Path]]:
    """Its folders, and what else it holds."""
    entries = sorted(entry for entry in folder.iterdir()
                     if not entry.name.startswith(".") and entry.name not in NOT_SEARCHED)
    students = [entry for entry in entries if entry.is_dir() and not entry.is_symlink()]
    if not students:
        raise UsageError(f"{folder} has no folder in it: --class needs one for each student")
    return students, [entry for entry in entries if entry not in students]
