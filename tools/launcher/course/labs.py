"""What the labs are. Each is a folder in labs/, whose lab.ini docs/instructors.md explains."""

from __future__ import annotations

import configparser
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from launcher import tree
from launcher.course import draws
from launcher.errors import UsageError

HANDOUT_MARK = "labs/handout.json"
WORKLOAD_FOLDER = "build/workloads"
UNWRITTEN = "is not written yet"  # ends the panic of a function that has been cut
FORMAT_VERSION = 1  # of the mark, and of keys


class Item(NamedTuple):
    """A test or a question, with the seeded values put in."""

    name: str
    points: int
    command: str  # the words after `faultline`
    fields: Mapping[str, str]

    @property
    def is_question(self) -> bool:
        return "ask" in self.fields


class Lab(NamedTuple):
    number: int
    folder: str
    description: configparser.ConfigParser
    only: str = ""  # the lab is narrowed to the tests and questions with this in their names

    @property
    def title(self) -> str:
        return f"Lab {self.number}: {self.description['lab']['title']}"

    @property
    def answers_file(self) -> str:
        return f"{self.folder}/answers.txt"

    def listed(self, key: str) -> list[str]:
        return self.description["lab"].get(key, "").split()

    def cuts(self) -> dict[str, list[str]]:
        """The functions that students write, by file."""
        return {file: names.split() for file, names in self.section("cut").items()}

    def section(self, name: str) -> Mapping[str, str]:
        return dict(self.description[name]) if name in self.description else {}

    def drawn(self, seed: int) -> dict[str, str]:
        values = {name: f"{WORKLOAD_FOLDER}/{name}.{seed}.txt" for name in draws.WORKLOADS}
        for name, recipe in self.section("draws").items():
            kind, *sizes = recipe.split()
            try:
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
            if heading.startswith(f"{kind} ") and self.only.lower() in shown:
                try:
                    fields = {key: " ".join(text.format_map(values).split())
                              for key, text in section.items()}
                    found.append(Item(heading.removeprefix(f"{kind} "), int(fields["points"]),
                                      fields["command"], fields))
                except (KeyError, ValueError) as error:
                    raise UsageError(f"{self.folder}/lab.ini: [{heading}] lacks a field or a "
                                     f"draw, or has a bad one: {error}") from None
        return found


def load(file: Path) -> Lab:
    description = configparser.ConfigParser(interpolation=None, delimiters=["="])
    try:
        description.read_string(file.read_text("utf-8-sig", "replace"), str(file))
    except configparser.Error as error:
        raise UsageError(" ".join(str(error).split())) from None
    return Lab(int(file.parent.name.partition("-")[0]), f"labs/{file.parent.name}", description)


def every() -> list[Lab]:
    return sorted(map(load, tree.SOURCE.glob("labs/[0-9]*-*/lab.ini")), key=lambda lab: lab.number)


def find(typed: str) -> Lab:
    """From 3, lab3, 3-pager or labs/3-pager/."""
    labs = every()
    match = re.fullmatch(r"(?:labs?\W?)?(\d+)(-[\w-]+/?)?", typed.strip().lower())
    for lab in labs:
        if match and int(match[1]) == lab.number:
            return lab
    raise UsageError(f"there is no lab '{typed}' in this copy, which has "
                     + "; ".join(lab.title for lab in labs))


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
