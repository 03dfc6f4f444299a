"""Reads whose work a file or a folder is, from the name that a course system has given it.

docs/classes.md has an example of each form, and says what it was checked against.
"""

from __future__ import annotations

import collections
import datetime
import os
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from course import archives, saved_text
from course.exports import GRADESCOPE_NAMES, Files

MOODLE, BRIGHTSPACE, BLACKBOARD, GRADESCOPE = "Moodle", "Brightspace", "Blackboard", "Gradescope"
CANVAS, ANONYMOUS = "Canvas", "Canvas, anonymous"

CANVAS_FILE = r"_(\d+_(?P<file>.+)|(text|link)\.html)"
WITHIN_PART = r"((?! - ).)*"
FORMS = {service: re.compile(form, re.IGNORECASE | re.DOTALL) for service, form in {
    MOODLE: r"(?P<name>.+?)(_(?P<id>\d+))?_assignsubmission_[a-z]+_?(?P<file>.*)",
    BRIGHTSPACE: rf"(?P<id>\d+)-\d+ - (?P<name>.+?) - "
                 rf"(?P<when>{WITHIN_PART}\b20\d\d\b{WITHIN_PART})( - (?P<file>.+))?",
    BLACKBOARD: r"(?P<name>.+?)_[^\W\d_]+_(?P<when>\d{4}(-\d\d){5})"
                r"(_(?P<file>.+)|\.txt|(?<=_attempt_.{19}))",  # an export's name has a time too
    ANONYMOUS: rf"(?P<late>late_)?(?P<name>anon_(?P<id>[a-z\d]+)){CANVAS_FILE}",
    CANVAS: rf"(?P<name>.*?)_(?P<late>late_)?(?P<id>\d+){CANVAS_FILE}",  # it fits most, so is last
}.items()}
TIMES = ["%Y %m %d %H %M %S", *(f"{day} %Y {hour}" for day in ("%b %d", "%d %b", "%B %d", "%d %B")
                                for hour in ("%I %M %p", "%H %M"))]

Entries = dict[str, Files]  # what is at the top of a folder. A file has the one path `.`.


class Label(NamedTuple):
    service: str  # empty for a folder or an archive that the instructor has named
    name: str
    id: str = ""
    file: str = ""  # the student's own name for it
    when: str = ""
    late: bool = False

    @property
    def owner(self) -> tuple[str, str, str]:
        """The same for all of one student's entries."""
        return self.service, self.id, "" if self.service == BRIGHTSPACE else self.name


def folded(name: str) -> str:
    """Without what differs between two spellings of it: letter case, spaces and punctuation."""
    return "".join(each for each in unicodedata.normalize("NFKC", name).casefold()
                   if unicodedata.category(each)[0] in "LMN")


def is_file(files: Files) -> bool:
    return Path() in files


def text_of(files: Files) -> str:
    path = files.get(Path())
    return saved_text.decode(path.read_bytes()) if path and path.is_file() else ""


def time_of(when: str) -> datetime.datetime | None:
    """Brightspace writes 9:26 in the evening as `926 PM`."""
    words = " ".join(re.findall(r"\d+|[^\W\d_]+", archives.ENDING.sub("", when).replace(".", "")))
    words = re.sub(r"(?i)(?<=\d{4} )(\d\d?)(\d\d)( [AP]M)?$", r"\1 \2\3", words)
    for form in TIMES:
        try:
            return datetime.datetime.strptime(words.replace("Sept ", "Sep "), form)
        except ValueError:
            continue
    return None


def label_of(service: str, entry: str) -> Label | None:
    match = FORMS[service].fullmatch(entry)
    parts = match.groupdict("") if match else None
    return Label(service, parts["name"], parts.get("id", ""), parts["file"], parts.get("when", ""),
                 bool(parts.get("late"))) if parts else None


def with_user_names(labels: dict[str, Label], entries: Entries) -> dict[str, Label]:
    """Blackboard's start with TITLE_USER, and both may hold `_`. The receipt of an attempt has a
    line like `Name: Ada Lovelace (USER)`. Without one, the title is what all the names share."""
    names, titles = {}, {}
    for entry, label in labels.items():
        line = not label.file and re.match(r".*?: *(.*?) *\(([^()]+)\) *\n",
                                           text_of(entries[entry]) + "\n")
        if line and label.name.endswith(f"_{line[2]}"):
            names[label.name], titles[label.name] = line[1], label.name.removesuffix(line[2])
    shared = os.path.commonprefix([*titles.values(), *(each.name for each in labels.values())])

    def named(label: Label) -> Label:
        user = label.name.removeprefix(titles.get(label.name, shared[:shared.rfind("_") + 1]))
        return label._replace(name=names.get(label.name) or user, id=user)

    return {entry: named(label) for entry, label in labels.items()}


def canvas_lookalikes(labels: dict[str, Label], entries: Entries) -> set[str]:
    """People too put two numbers in a name: ada_2026_10_lab.zip, or lab_2_1234_ada.zip. But in
    Canvas an id has one name, a class has several ids, and there are files, not only folders."""
    names = collections.Counter(id for _, id, _ in {label.owner for label in labels.values()})
    packed = {entry for entry in labels
              if not is_file(entries[entry]) or archives.is_archive(Path(entry))}
    if len(names) == 1 < len(packed) == len(labels) or not any(
            is_file(entries[entry]) for entry in labels):
        return packed
    return {entry for entry in packed if names[labels[entry].id] > 1}


def labels_in(entries: Entries) -> dict[str, Label]:
    """Of the entries that a course system has named. A student's own name for a file may look like
    another system's, so the form that fits the most entries goes first."""
    fitting = {service: {entry: label for entry in entries if (label := label_of(service, entry))}
               for service in FORMS}
    votes = collections.Counter(next((each for each in FORMS if entry in fitting[each]), "")
                                for entry in entries)
    found: dict[str, Label] = {}
    for service in sorted(FORMS, key=lambda service: -votes[service]):
        labels = {entry: label for entry, label in fitting[service].items() if entry not in found}
        if service == BLACKBOARD:
            labels = with_user_names(labels, entries)
        others = canvas_lookalikes(labels, entries) if service == CANVAS else ()
        found.update({entry: label for entry, label in labels.items() if entry not in others})
    return found


def gradescope_teams(entries: Entries) -> dict[str, list[Label]]:
    """For each folder, its students. The YAML file has a block for each, with a list of them."""

    def field(key: str, person: str) -> str:
        match = re.search(rf"""(?m):{key}: +(['"]?)(.*)\1$""", person)
        return match[2].replace("''", "'") if match else ""

    blocks = re.findall(r"(?m)^(submission_\d+):\n((?:[ -].*\n?|\n)*)",
                        text_of(entries.get(GRADESCOPE_NAMES, {})))
    lists = {folder: block.partition(":submitters:")[2].partition("\n  :")[0]
             for folder, block in blocks}
    return {folder: [Label(GRADESCOPE, field("name", person), field("sid", person))
                     for person in people.split("\n  - ")[1:]] for folder, people in lists.items()}
