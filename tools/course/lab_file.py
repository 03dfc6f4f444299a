"""Reads a lab.ini, and refuses a slip that would change a handout or a mark without a word."""

from __future__ import annotations

import configparser
import re
from collections.abc import Collection, Mapping

from course import saved_text
from launcher.errors import UsageError, closest
from launcher.host import tree
from launcher.output import terminal

RANGE = r"([\w-]+) (\d+)%? ?[-–] ?(\d+) ?%"
FIXED_RANGE = r"([\w-]+) (\d+) ?[-–] ?(\d+)"

# For each kind of section: the keys that it must have, and those that it may. None is for any.
ITEM_KEYS = ("points", "command")
SECTIONS: dict[str, tuple[tuple[str, ...], tuple[str, ...] | None]] = {
    "lab": (("title",), ("files", "leave-out", "default-policy", "keep", "guard", "stand-in",
                         "switch", "solution", "hint")),
    "cut": ((), None), "start": ((), None), "draws": ((), None),
    "test": (ITEM_KEYS, ("hint", "counts", "fixed", "goal")),
    "question": ((*ITEM_KEYS, "ask", "answer"), ("within",)),
}
NAMED = ("test", "question")

# What a value must match, and how to say so.
FORMS = {
    "points": (r"\d+", "a whole number"),
    "command": (r"((\S*/)?faultline )?(sim|refs|run) .*", "a sim, refs or run command"),
    "counts": (rf"{RANGE}([,;]? {RANGE})*", "ranges, such as faults 80-120%, page_ins 0-200%"),
    "fixed": (rf"{FIXED_RANGE}([,;]? {FIXED_RANGE})*", "ranges of numbers, such as faults 0-200"),
    "goal": (r"[1-9]\d*%?", "a percentage, such as 75%"),
    "answer": (r"[\w-]+|(victim|frame|page|dirty) [1-9]\d*",
               "a count, or one of victim, frame, page and dirty with a number from 1"),
    "within": (r"\d+%?", "a whole number or percentage, such as 2 or 10%"),
}


def is_known(word: str, known: Collection[str], place: str) -> bool:
    """A word that is like no known one may be the instructor's own remark."""
    if word in known:
        return True
    guess = closest(word.lower(), known)
    if guess:
        raise UsageError(f"{place} has '{word}', which should be {guess}")
    terminal.note(f"{place} has '{word}', which means nothing here and is passed over")
    return False


def check_section(heading: str, section: Mapping[str, str], place: str) -> None:
    kind, _, name = heading.partition(" ")
    if not is_known(kind, SECTIONS, place):
        return
    if (kind in NAMED) != bool(re.search(r"[^\W_]", name)):
        raise UsageError(f"{place} must be [{kind}{' NAME' if kind in NAMED else ''}]")
    required, optional = SECTIONS[kind]
    if optional is None:
        return
    for key, value in section.items():
        if is_known(key, [*required, *optional], place) and key in FORMS:
            pattern, form = FORMS[key]
            if not re.fullmatch(pattern, " ".join(value.split())):
                raise UsageError(f"{place}: {key} must be {form}; not '{value}'")
    for key in required:
        if key not in section:
            raise UsageError(f"{place} lacks {key}")


def check_whole(description: configparser.ConfigParser, name: str) -> None:
    if "lab" not in description:
        raise UsageError(f"{name} has no [lab]")
    handed_in = description["lab"].get("files", "").lower().split()
    for heading in filter(description.has_section, ["cut", "start"]):
        for file in description[heading]:
            if file not in handed_in:
                raise UsageError(f"{name}: {file} is under [{heading}], so `files` must list it")
    on_sheet = ["seed"]  # an answer sheet's names are told apart by letters and digits alone
    for heading in description.sections():
        if heading.startswith("question "):
            on_sheet.append(re.sub(r"[\W_]", "", heading.partition(" ")[2].lower()))
            if on_sheet[-1] in on_sheet[:-1] or "#" in heading:
                raise UsageError(f"{name}: [{heading}] needs a name unlike the others', with no #")


def read(name: str) -> configparser.ConfigParser:
    description = configparser.ConfigParser(interpolation=None, delimiters=["="])
    data = (tree.SOURCE / name).read_bytes()
    if saved_text.encoding_of(data) == saved_text.GUESS:
        terminal.note(f"{name} is not UTF-8, and is read as Western Windows text. If its letters "
                      "come out wrong, save it as UTF-8")
    try:
        description.read_string(saved_text.decode(data), name)
    except configparser.Error as error:
        raise UsageError(" ".join(str(error).split())) from None
    for heading in description.sections():
        check_section(heading, description[heading], f"{name}: [{heading}]")
    check_whole(description, name)
    return description
