"""One student's files: from a folder or an archive, and from the archives inside it."""

from __future__ import annotations

import collections
import os
import re
from pathlib import Path
from typing import NamedTuple

from course import archives
from course.archives import Budget, Contents
from launcher.errors import UsageError

MOST_BYTES = 1 << 20  # of a file that is taken
STUDENT_LIMITS = (200, 20_000)  # MiB and files, when unpacked
MOST_NESTING = 3
NOT_SEARCHED = ("build", ".git", "__MACOSX")
GRADESCOPE_NAMES = "submission_metadata.yml"
ATTEMPT = "attempt of "  # and the time: a folder, if a student handed in more than once

Files = dict[Path, Path]  # where each is, by the path that the student gave it


class Submission(NamedTuple):
    name: str
    files: Files
    notes: list[str]


def contents_of(top: Path, passed_over: tuple[str, ...]) -> Contents:
    """It never follows a link. `passed_over` does not apply at the top: that may be a student."""
    files, folders, refused = found = Contents({}, set(), [])
    for inner, below, names in os.walk(top, onerror=lambda error: refused.append(error.filename)):
        folders.add(here := Path(inner).relative_to(top))
        links = [name for name in below if Path(inner, name).is_symlink()]
        files.update({here / name: Path(inner, name) for name in [*names, *links]})
        if here.parts:
            below[:] = [name for name in below if name not in passed_over]
    return found


def bytes_wanted(name: Path) -> int:
    """One more than the most, so that a file which is too large still shows as that."""
    if set(name.parts[1:-1]) & set(NOT_SEARCHED[1:]):
        return 0
    if archives.is_archive(name) or name.name == GRADESCOPE_NAMES:
        return STUDENT_LIMITS[0] << 20
    return MOST_BYTES + 1


def searched(files: Files) -> Files:
    return {name: path for name, path in sorted(files.items())
            if not set(name.parts[:-1]) & set(NOT_SEARCHED) and not name.name.startswith("._")}


def latest(files: Files) -> Files:
    """Without those that a later attempt has again, perhaps as `clock (1).c` or `clock-1.c`."""

    def attempt(name: Path) -> str:
        return name.parts[0] if str(name).startswith(ATTEMPT) else ""

    def plain(name: Path) -> str:
        return re.sub(r"(-\d+| ?\(\d+\))(?=\.)|(\.txt)+$", "", name.name.lower())

    last = {plain(name): attempt(name) for name in sorted(files, key=attempt)}
    return {name: path for name, path in files.items() if attempt(name) == last[plain(name)]}


def opened(submission: Submission, folder: Path) -> Submission:
    """With what is in its archives, which are unpacked into `folder`."""
    budget, notes = Budget(*STUDENT_LIMITS), list(submission.notes)
    files: Files = {}
    waiting = collections.deque((*pair, 0) for pair in searched(submission.files).items())
    while waiting:
        name, path, depth = waiting.popleft()
        if not archives.is_archive(name):
            files[name] = path
            if archives.OTHER_ENDING.search(name.name):
                notes.append(f"{name} needs unpacking: only zip and tar archives are opened.")
            continue
        try:
            if path.is_symlink() or not path.is_file():
                raise ValueError("it is a link, or not a plain file")
            if depth == MOST_NESTING:
                raise ValueError(f"it is inside {MOST_NESTING} other archives")
            inner, _, refused = archives.unpack(path, folder, budget, bytes_wanted)
        except ValueError as error:
            notes.append(f"{name} was not unpacked: {error}.")
            continue
        waiting.extend((name / each, place, depth + 1) for each, place in searched(inner).items())
        notes += [f"{member} in {name} was not taken: it is a link, or its name leads outside the "
                  "archive." for member in refused[:1]]
    return Submission(submission.name, latest(files), notes)


def one_student(path: Path) -> Submission:
    if not (path.is_dir() or path.is_file() and archives.is_archive(path)):
        raise UsageError(f"--submission: {path} is not a folder, nor a zip or tar archive")
    files = (contents_of(path, NOT_SEARCHED).files if path.is_dir()
             else {Path(path.name): path.resolve()})
    return Submission(path.name, files, [])
