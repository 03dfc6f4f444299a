"""Finds the students in a class's folder or archive. Whatever it joins, parts or passes over
without being sure gets a note."""

from __future__ import annotations

import collections
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from course import archives, export_names, exports
from course.archives import Budget, Contents
from course.export_names import CANVAS, Entries, Label, folded, is_file
from course.exports import GRADESCOPE_NAMES, Files, Submission
from launcher.errors import UsageError
from launcher.host import project

CLASS_LIMITS = (4096, 1_000_000)  # MiB and files, when unpacked
LITTER = re.compile(r"\._.*|\.DS_Store|\.git(ignore|attributes)?|__MACOSX")
SOURCE = re.compile(r"\.[ch]$|answers", re.IGNORECASE)
EMPTY = "._"  # a file that is never searched, and keeps an empty folder in sight


class Part(NamedTuple):
    """An entry of the export that is a student's."""

    entry: str
    files: Files
    label: Label
    team: list[Label]  # who the work is by


class Student(NamedTuple):
    work: Submission  # its name is unique in the class
    team: list[Label]

    @property
    def id(self) -> str:
        return " and ".join(person.id for person in self.team if person.id)


def by_top(files: Files) -> Entries:
    entries: Entries = {}
    for name, path in sorted(files.items()):
        if not LITTER.fullmatch(name.parts[0]):
            entries.setdefault(name.parts[0], {})[Path(*name.parts[1:])] = path
    return entries


def entries_of(contents: Contents) -> Entries:
    return by_top({**{name / EMPTY: Path() for name in contents.folders}, **contents.files})


def is_packed(entry: str, files: Files) -> bool:
    """A folder or an archive, and not a hidden one."""
    return not entry.startswith(".") and (not is_file(files) or archives.is_archive(Path(entry))
                                          and not files[Path()].is_symlink())


def is_work(name: Path) -> bool:
    return bool(SOURCE.search(name.name)) or archives.is_archive(name)


def look_into(files: Files) -> Entries:
    """The names in a folder or an archive. If one is damaged, its student is told later."""
    if not is_file(files):
        return by_top(files)
    if files[Path()].is_symlink() or not files[Path()].is_file():
        return {}
    try:
        return entries_of(archives.listing(files[Path()], Budget(*CLASS_LIMITS)))
    except ValueError:
        return {}


def owners(entries: Entries) -> list[str]:
    """For each student whose work a course system has named here, that system. A student's own
    run_1_2_out.txt only looks like Canvas's."""
    found = {label.owner for label in export_names.labels_in(entries).values()
             if label.service != CANVAS or not label.file or is_work(Path(label.file))}
    return [service for service, _, _ in found]


def is_export(entries: Entries) -> bool:
    return GRADESCOPE_NAMES in entries or len(owners(entries)) > 1


def is_class(name: str, entries: Entries) -> bool:
    """Does the only folder or archive hold the class, and not the work of a class of one?"""
    if owners(entries) not in ([], [CANVAS]) or is_export(entries) or re.fullmatch(
            r"assignment_\d+_export", name):
        return True
    ours = entries.keys() & {file.split("/")[0] for file in project.files()}
    packed = [entry for entry in entries if is_packed(entry, entries[entry]) and entry not in ours]
    has_own_work = ours or any(SOURCE.search(each) and is_file(entries[each]) for each in entries)
    if len(packed) == 1 and not has_own_work:
        return is_class(packed[0], look_into(entries[packed[0]]))
    if has_own_work or archives.is_archive(Path(name)):  # likely one student's, so ask for more
        packed = [each for each in packed if any(is_work(each / file) for file in entries[each])]
    return len(packed) > 1


class Search:
    """Goes through an export, and the exports inside it."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.budget = folder, Budget(*CLASS_LIMITS)
        self.notes: list[str] = []

    def unpack(self, path: Path, name: str) -> Entries:
        try:
            contents = archives.unpack(path, self.folder, self.budget, exports.bytes_wanted)
        except ValueError as error:
            raise UsageError(f"--class: {name} was not unpacked: {error}") from None
        self.notes += [f"{member} is a link, or leads outside {name}, and is not taken"
                       for member in contents.refused]
        return entries_of(contents)

    def walk(self, path: Path) -> Entries:
        contents = exports.contents_of(path, exports.NOT_SEARCHED[1:])
        self.notes += [f"{name} cannot be read, and is not graded" for name in contents.refused]
        return entries_of(contents)

    def parts(self, entries: Entries, depth: int = 0) -> Iterator[Part]:
        labels, teams = export_names.labels_in(entries), export_names.gradescope_teams(entries)
        self.notes += [f"{GRADESCOPE_NAMES} lists {folder}, which is not in the export"
                       for folder in teams if folder not in entries]
        alike = [entry for entry in entries
                 if entry not in labels and export_names.label_of(CANVAS, entry)]
        if len(alike) > 1:
            self.notes.append(f"names such as {alike[0]} are not taken for Canvas's, so each is a "
                              "student. If some are one student's, put them in one folder")
        is_alone = sum(entry in labels or is_packed(entry, entries[entry])
                       for entry in entries) == 1
        for entry, files in entries.items():
            if is_alone and entry in labels and is_export(look_into(files)):
                yield from self.parts_of(entry, files, is_alone, depth)  # as cs_101_2026_lab.zip
            elif entry in labels and not (is_file(files) and files[Path()].is_symlink()):
                yield Part(entry, files, labels[entry], [labels[entry]])
            elif teams.get(entry):
                name = f"{' and '.join(person.name for person in teams[entry])} ({entry})"
                yield Part(entry, files, Label("", name), teams[entry])
            elif is_packed(entry, files):
                yield from self.parts_of(entry, files, is_alone, depth)
            elif entry not in (GRADESCOPE_NAMES, "index.html"):  # the second is Brightspace's
                self.notes.append(f"{entry} is not a plain folder, nor a student's file, and is "
                                  "not graded")

    def parts_of(self, entry: str, files: Files, is_alone: bool, depth: int) -> Iterator[Part]:
        """Of a folder or an archive that no course system has named for a student."""
        inner = look_into(files) if depth < exports.MOST_NESTING else {}
        if is_class(entry, inner) if is_alone else is_export(inner):
            if not (is_alone and is_export(inner)):
                self.notes.append(f"{entry} is taken to hold several students, and not to be one")
            yield from self.parts(self.unpack(files[Path()], entry) if is_file(files) else inner,
                                  depth + is_file(files))
        else:
            label = Label("", archives.ENDING.sub("", entry) if is_file(files) else entry)
            yield Part(entry, files, label, [label])


def joined(parts: list[Part]) -> Student:
    """No file takes the place of another."""
    times = {part.label.when: export_names.time_of(part.label.when) for part in parts}
    files, notes = dict[Path, Path](), []
    for entry, own, label, _ in parts:
        attempt = ("" if len(times) == 1 else
                   f"{exports.ATTEMPT}{times[label.when]}" if all(times.values()) else label.when)
        for name, path in own.items():
            name = Path(label.file or entry) if is_file(own) else name
            files[Path(attempt, entry if attempt / name in files else "", name)] = path
    if any(part.label.late for part in parts):
        notes.append("It was handed in late.")
    if len(times) > 1:
        notes.append(f"It was handed in {len(times)} times, and " + (
            "the latest copy of each file is graded." if all(times.values()) else
            "their order is not known, since the dates cannot be read."))
    if len(names := dict.fromkeys(part.label.name for part in parts)) > 1:
        notes.append(f"One id has the names {' and '.join(names)}, which are graded as one.")
    if len(times) == 1 < len(packed := [part.entry for part in parts
                                        if archives.is_archive(Path(part.entry))]):
        notes.append(f"{' and '.join(packed)} are taken to be one student's.")
    return Student(Submission(parts[0].label.name, files, notes), parts[0].team)


def told_apart(groups: list[list[Part]], notes: list[str]) -> Iterator[Student]:
    """Students who share a name get their id after it, or else the entry's whole name."""
    namesakes = collections.defaultdict(list)
    for first, *_ in groups:
        namesakes[folded(first.label.name)].append(first)
    taken: set[str] = set()
    for parts in groups:
        student, (entry, _, label, _) = joined(parts), parts[0]
        name, others = label.name, namesakes[folded(label.name)]
        if len(others) > 1 or not name:
            name = f"{name} ({label.id})".lstrip() if label.id else entry
        if len({each.label.id for each in others if each.label.service == label.service}) < len(
                others):  # only one system's ids show that they are different people
            doubt = (f"{' and '.join(each.entry for each in others)} are graded apart, but may be "
                     "one student's")
            student.work.notes.append("Other work in the export has the same name.")
            notes += [doubt] * (doubt not in notes)
        taken.add(name := archives.unused(name, taken.__contains__))
        yield student._replace(work=student.work._replace(name=name))


def whole_class(path: Path, folder: Path) -> tuple[list[Student], list[str]]:
    """The students, and notes for the instructor. `folder` is for unpacking."""
    search = Search(folder)
    entries = search.walk(path) if path.is_dir() else search.unpack(path, str(path))
    groups = collections.defaultdict[object, list[Part]](list)
    for number, part in enumerate(search.parts(entries)):
        groups[part.label.owner if part.label.service else number].append(part)
    if not groups:
        raise UsageError(f"{path} has no folder in it: --class needs one for each student, or an "
                         "archive for each, or the export of a course system")
    everyone = list(told_apart(list(groups.values()), search.notes))
    uses = collections.Counter(student.id for student in everyone if student.id)
    return everyone, search.notes + [f"{count} rows have the id {id}, and may be one student's"
                                     for id, count in uses.items() if count > 1]
