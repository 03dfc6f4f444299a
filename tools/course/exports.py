"""Finds each student's files in a folder or an archive, as a course system exports them."""

from __future__ import annotations

import collections
import os
import re
from pathlib import Path
from typing import NamedTuple

from course import archives, saved_text
from course.archives import Budget
from launcher.errors import UsageError
from launcher.host import project

MOST_BYTES = 1 << 20  # of a file that is taken
STUDENT_LIMITS, CLASS_LIMITS = (200, 20_000), (4096, 1_000_000)  # MiB and files, when unpacked
MOST_NESTING = 3
NOT_SEARCHED = ("build", ".git", "__MACOSX")

CANVAS = re.compile(r"(?P<name>.+?)_(?P<late>late_)?(?P<id>\d+)_\d+_(?P<file>.+)", re.IGNORECASE)
MOODLE = re.compile(r"(?P<name>.+)_(?P<id>\d+)_assignsubmission_(?:file|onlinetext)_?(?P<file>.*)")
GRADESCOPE_NAMES = "submission_metadata.yml"

Files = dict[Path, Path]  # where each is, by the path that the student gave it


class Submission(NamedTuple):
    name: str
    files: Files
    notes: list[str]


def files_in(folder: Path, passed_over: tuple[str, ...] = ()) -> Files:
    """It never follows a link. `passed_over` does not apply at the top: that may be a student."""
    found = {}
    for inner, folders, names in os.walk(folder):
        if Path(inner) != folder:
            folders[:] = [name for name in folders if name not in passed_over]
        found.update({Path(inner, name).relative_to(folder): Path(inner, name) for name in names})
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
            inner, refused = archives.unpack(path, folder, budget, bytes_wanted)
        except ValueError as error:
            notes.append(f"{name} was not unpacked: {error}.")
            continue
        waiting.extend((name / each, place, depth + 1) for each, place in searched(inner).items())
        notes += [f"{member} in {name} was not taken: it is a link, or its name leads outside the "
                  "archive." for member in refused[:1]]
    return Submission(submission.name, files, notes)


def one_student(path: Path) -> Submission:
    if not (path.is_dir() or path.is_file() and archives.is_archive(path)):
        raise UsageError(f"--submission: {path} is not a folder, nor a zip or tar archive")
    files = files_in(path, NOT_SEARCHED) if path.is_dir() else {Path(path.name): path.resolve()}
    return Submission(path.name, files, [])


def by_top(files: Files) -> dict[str, Files]:
    """By the first part of each path. A file that is at the top has the path `.` in its group."""
    groups: dict[str, Files] = {}
    for name, path in sorted(files.items()):
        if not name.parts[0].startswith(".") and name.parts[0] != "__MACOSX":
            groups.setdefault(name.parts[0], {})[Path(*name.parts[1:])] = path
    return groups


def is_wrapper(name: str, inner: Files) -> bool:
    """Is this one folder a whole class, and not a class of one?"""
    entries = by_top(inner) if Path() not in inner else {}
    if MOODLE.fullmatch(name) or set(entries) & {file.split("/")[0] for file in project.files()}:
        return False
    if any(MOODLE.fullmatch(entry) or entry == GRADESCOPE_NAMES for entry in entries):
        return True
    loose = [entry for entry, files in entries.items()
             if Path() in files and not archives.is_archive(Path(entry))]
    if any(map(CANVAS.fullmatch, loose)):
        return len({match["id"] for match in map(CANVAS.fullmatch, entries) if match}) > 1
    if any(re.search(r"(?i)\.[ch]$|answers", entry) for entry in loose):
        return False
    if len(entries) == 1 and not loose and is_wrapper(*next(iter(entries.items()))):
        return True
    return len(entries) - len(loose) > 1 or bool(re.fullmatch(r"assignment_\d+_export", name))


def without_wrappers(groups: dict[str, Files]) -> dict[str, Files]:
    while len(groups) == 1 and is_wrapper(*next(iter(groups.items()))):
        groups = by_top(next(iter(groups.values())))
    return groups


def gradescope_names(groups: dict[str, Files]) -> dict[str, str]:
    """For each folder, its students. The file has a block for each, with `:name:` lines."""
    path = groups.pop(GRADESCOPE_NAMES, {}).get(Path())
    text = saved_text.decode(path.read_bytes()) if path and path.is_file() else ""
    names = {}
    for folder, block in re.findall(r"(?m)^(submission_\d+):\n((?:[ -].*\n?)*)", text):
        people = block.partition(":submitters:")[2].partition("\n  :")[0]
        found = [name.strip("'\" ") for name in re.findall(r":name: (.+)", people)]
        names[folder] = f"{' and '.join(found)} ({folder})" if found else folder
    return names


def students_of(groups: dict[str, Files]) -> tuple[list[Submission], list[str]]:
    """And the entries that are nobody's."""
    names, others = gradescope_names(groups), []
    found: dict[tuple[str, str], Submission] = {}
    for entry, files in groups.items():
        loose = files.get(Path())
        match = MOODLE.fullmatch(entry) or (CANVAS.fullmatch(entry) if loose else None)
        if loose and (loose.is_symlink() or not (match or archives.is_archive(Path(entry)))):
            others.append(entry)
            continue
        name = (match["name"] if match else archives.ENDING.sub("", entry) if loose else
                names.get(entry, entry))
        student = found.setdefault((name, match["id"] if match else ""), Submission(name, {}, []))
        student.files.update({Path(match and match["file"] or entry): loose} if loose else files)
        if match and match.groupdict().get("late") and not student.notes:
            student.notes.append("It was handed in late.")
    uses = collections.Counter(name for name, _ in found)
    return [student._replace(name=f"{name} ({number})") if number and uses[name] > 1 else student
            for (name, number), student in found.items()], others


def whole_class(path: Path, folder: Path) -> tuple[list[Submission], list[str]]:
    """The students, and notes on what was passed over. `folder` is for unpacking."""
    notes = []
    if path.is_file():
        try:
            files, refused = archives.unpack(path, folder, Budget(*CLASS_LIMITS), bytes_wanted)
        except ValueError as error:
            raise UsageError(f"--class: {path} was not unpacked: {error}") from None
        notes = [f"{name} is a link, or leads outside {path}, and is not taken" for name in refused]
        groups = by_top(files)
    else:
        groups = {entry.name: {Path(): entry} if entry.is_symlink() else {}
                  for entry in sorted(path.iterdir()) if entry.is_dir()
                  and not entry.name.startswith(".") and entry.name != "__MACOSX"}
        groups.update(by_top(files_in(path, NOT_SEARCHED[1:])))
    students, others = students_of(without_wrappers(groups))
    if not students:
        raise UsageError(f"{path} has no folder in it: --class needs one for each student, or an "
                         "archive for each, or an export of Canvas, Gradescope or Moodle")
    notes += [f"{name} is not a plain folder, nor a student's file, and is not graded"
              for name in others]
    return students, notes
