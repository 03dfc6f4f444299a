"""What the labs are. Each is a folder in labs/, whose lab.ini docs/instructors.md explains."""

from __future__ import annotations

import configparser
import json
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from course import draws, lab_file, moved
from course.observation import EVENT_COUNTS
from launcher.errors import UsageError, did_you_mean
from launcher.host import tree
from launcher.runs import outcome

HANDOUT_MARK = tree.HANDOUT_MARK
WORKLOAD_FOLDER = "build/workloads"
UNWRITTEN = "is not written yet"  # ends the panic of a function that has been cut
FORMAT_VERSION = 1  # of the mark, and of keys


def without_setting(key: str, command: str) -> str:
    return re.sub(rf" --set[ =]{re.escape(key)}=\S+", "", command)


class Item(NamedTuple):
    """A test or a question, with the seeded values put in."""

    name: str
    points: int
    command: str  # the words after `faultline`; none in a question for pencil and paper
    fields: Mapping[str, str]
    place: str  # its file and section
    switch: str = ""  # in an extension: the key of --set that turns the student's mechanism on

    @property
    def is_question(self) -> bool:
        return "ask" in self.fields

    @property
    def is_hidden(self) -> bool:
        return lab_file.says(self.fields, "hidden")

    @property
    def is_sealed(self) -> bool:
        return lab_file.is_sealed(self.fields)

    @property
    def replacement(self) -> tuple[str, int] | None:
        """For `answer = victim 2`, those two."""
        what, *which = self.fields["answer"].split()
        return (what, int(which[0])) if which else None

    def ranges(self) -> list[tuple[str, int, int]]:
        """For `counts = faults 80-120%`, those three."""
        return [(name, int(low), int(high))
                for name, low, high in re.findall(lab_file.RANGE, self.fields.get("counts", ""))]

    def fixed_ranges(self) -> list[tuple[str, int, int]]:
        """For `fixed = faults 0-200`, those three."""
        found = re.findall(lab_file.FIXED_RANGE, self.fields.get("fixed", ""))
        return [(name, int(low), int(high)) for name, low, high in found]

    def most(self) -> tuple[str, int] | None:
        """For `goal = faults 4 x 250`, faults and 1000."""
        name, _, product = self.fields.get("goal", "").partition(" ")
        return (name, math.prod(map(int, re.findall(r"\d+", product)))) if product else None

    def switched_off(self) -> str:
        """Its command as the full tree can run it, with no solution."""
        return without_setting(self.switch, self.command)

    def is_students(self, count: str) -> bool:
        """Is it a counter of the mechanism that students design?"""
        return bool(self.switch) and count not in (*outcome.json_keys(), *EVENT_COUNTS)

    def yardstick_for(self, count: str) -> str:
        """The command whose result a range of this count is around."""
        return self.command if self.is_students(count) else self.switched_off()

    def mistake(self, problem: str) -> UsageError:
        return UsageError(f"{self.place} {problem}")

    def look_up(self, counts: Mapping[str, int], name: str) -> int:
        if name not in counts:
            raise self.mistake(f"names '{name}'{did_you_mean(name, counts)}, and the counts of its "
                               f"command are: {', '.join(counts)}")
        return counts[name]


class Lab(NamedTuple):
    number: int
    folder: str
    description: configparser.ConfigParser
    only: str = ""  # the lab is narrowed to the tests and questions with this in their names
    released: bool = False  # its questions are those of the earlier release

    @property
    def title(self) -> str:
        return f"Lab {self.number}: {self.description['lab']['title']}"

    @property
    def answers_file(self) -> str:
        return f"{self.folder}/answers.txt"

    @property
    def is_designed(self) -> bool:
        """By students, so that the tree holds no solution."""
        return bool(self.listed("switch") or self.listed("solution"))

    def listed(self, key: str) -> list[str]:
        return self.description["lab"].get(key, "").split()

    def cuts(self) -> dict[str, list[str]]:
        """The functions that students write, by the file that has them now."""
        found: dict[str, list[str]] = {}
        for file, names in self.section("cut").items():
            for name, home in (moved.function_now(name, file) for name in names.split()):
                if name not in found.setdefault(home, []):
                    found[home].append(name)
        return found

    def kept(self) -> list[str]:
        """The helpers that stay when the functions that use them are cut."""
        return [*self.listed("keep"), *(moved.NAMES_NOW[name] for name in self.listed("keep")
                                        if name in moved.NAMES_NOW)]

    def files(self) -> list[str]:
        """What students hand in. A file whose functions have all moved gives way to their homes."""
        emptied = {moved.file_now(file) for file, names in self.section("cut").items() if names}
        cuts, listed = self.cuts(), map(moved.file_now, self.listed("files"))
        kept = [file for file in listed if file in cuts or file not in emptied]
        return list(dict.fromkeys([*kept, *cuts]))

    def needs_solution(self, command: str) -> bool:
        """Does the command turn on a mechanism that students design, and that this tree lacks?"""
        return (any(without_setting(key, command) != command for key in self.listed("switch"))
                and not all((tree.SOURCE / name).exists() for name in self.files()))

    def solution(self) -> dict[str, Path]:
        """Where the solution of each of its files is, if it is kept apart and this copy has it."""
        found = {name: tree.SOURCE / path
                 for name, path in zip(self.files(), self.listed("solution"))}
        return found if all(map(Path.is_file, found.values())) else {}

    def section(self, name: str) -> Mapping[str, str]:
        return dict(self.description[name]) if name in self.description else {}

    def drawn(self, seed: int) -> dict[str, str]:
        values = {name: f"{WORKLOAD_FOLDER}/{name}.{seed}.txt" for name in draws.WORKLOADS}
        for name, recipe in self.section("draws").items():
            try:
                kind, *sizes = recipe.split()
                values[name] = draws.RECIPES[kind](draws.Dice(seed, f"{self.number} {name}"),
                                                   *map(int, sizes))
            except (KeyError, TypeError, ValueError):
                raise UsageError(f"{self.folder}/lab.ini: {name} must be `number LEAST MOST` or "
                                 "`string LENGTH PAGES [WRITE-PERCENT]`") from None
        return values

    def items(self, kind: str, seed: int) -> list[Item]:
        """`kind` is test or question."""
        values, found = self.drawn(seed), []
        for heading, section in self.description.items():
            shown = heading.replace("question ", "questions: ", 1).lower()
            is_asked = kind == "test" or lab_file.is_on_sheet(section, self.released)
            if heading.startswith(f"{kind} ") and self.only.lower() in shown and is_asked:
                place = f"{self.folder}/lab.ini: [{heading}]"
                try:
                    fields = {key: " ".join(text.format_map(values).split())
                              for key, text in section.items()}
                except (AttributeError, LookupError, ValueError) as error:
                    raise UsageError(f"{place} has braces around something that is not in [draws] "
                                     f"({error}). Write {{{{ and }}}} for plain ones") from None
                command = re.sub(r"^(\S*/)?faultline ", "", fields.get("command", ""))
                found.append(Item(heading.removeprefix(f"{kind} "), int(fields["points"]), command,
                                  fields, place, "".join(self.listed("switch"))))
        return found


def load(folder: Path) -> Lab:
    name = f"labs/{folder.name}"
    return Lab(number_of(folder), name, lab_file.read(f"{name}/lab.ini"))


def number_of(folder: Path) -> int:
    return int(folder.name.partition("-")[0])


def folders() -> list[Path]:
    """`3-pager copy` is no lab if it stands beside `3-pager`."""
    found = [file.parent for file in tree.SOURCE.glob("labs/*/lab.ini")
             if re.match(r"\d+-", file.parent.name)]
    plain = {number_of(folder) for folder in found if not tree.is_stray(folder.name)}
    return sorted((folder for folder in found
                   if not (tree.is_stray(folder.name) and number_of(folder) in plain)),
                  key=number_of)


def every() -> list[Lab]:
    return list(map(load, folders()))


def find(typed: str) -> Lab:
    """From 3, lab3, 3-pager or labs/3-pager/."""
    match = re.fullmatch(r"(?:labs?\W?)?(\d+)(-[\w-]+/?)?", typed.strip().lower())
    for folder in folders():
        if match and int(match[1]) == number_of(folder):
            return load(folder)
    raise UsageError(f"there is no lab '{typed}' in this copy, which has "
                     + "; ".join(lab.title for lab in every()))


def read_stored(name: str) -> dict[str, Any]:
    """A key or the handout's mark; empty if there is no such file."""
    path = tree.SOURCE / name
    try:
        stored = dict(json.loads(path.read_bytes()))
    except FileNotFoundError:
        return {}
    except (ValueError, TypeError) as error:
        raise UsageError(f"{path} is damaged ({error}): restore it from a fresh copy") from None
    if stored.get("version") != FORMAT_VERSION:
        raise UsageError(f"{path} has format version {stored.get('version')}, and this Faultline "
                         f"reads version {FORMAT_VERSION}")
    return stored


def handout_seed() -> int | None:
    """None in the full tree."""
    return read_stored(HANDOUT_MARK).get("seed")


def require_full_tree(purpose: str) -> None:
    if handout_seed() is not None:
        raise UsageError(f"this copy is a handout, and {purpose} needs the full tree")
