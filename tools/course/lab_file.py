"""Reads a lab.ini, and refuses a slip that would change a handout or a mark without a word."""

from __future__ import annotations

import configparser
import copy
import difflib
import io
import re
from collections.abc import Collection, Mapping

from course import formula, saved_text
from launcher.errors import UsageError, closest
from launcher.host import tree
from launcher.output import terminal

RANGE = r"([\w-]+) (\d+)%? ?[-–] ?(\d+) ?%"
FIXED_RANGE = r"([\w-]+) (\d+) ?[-–] ?(\d+)"
NUMBER = r"(?:[1-9]\d*|\{[\w-]+\})"
MOST = rf"([\w-]+) ({NUMBER}(?: ?[x×*] ?{NUMBER})*)"
SEALED = "in-the-key"  # what a handout has in place of an answer that it must not give away

# For each kind of section: the keys that it must have, and those that it may. None is for any.
SECTIONS: dict[str, tuple[tuple[str, ...], tuple[str, ...] | None]] = {
    "lab": (("title",), ("files", "leave-out", "default-policy", "keep", "guard", "stand-in",
                         "switch", "solution", "hint")),
    "cut": ((), None), "start": ((), None), "draws": ((), None),
    "test": (("points", "command"), ("hint", "counts", "fixed", "goal", "hidden")),
    "question": (("points", "ask", "answer"),
                 ("command", "within", "show-command", "hidden", "released")),
}
NAMED = ("test", "question")
# Stored files are older than these, and may have remarks that are a little like them: `reviewed`.
LATER_KEYS = ("hidden", "show-command", "released")

# What a value must match, and how to say so.
FORMS = {
    "points": (r"\d+", "a whole number"),
    "command": (r"((\S*/)?faultline )?(sim|refs|run) .*", "a sim, refs or run command"),
    "counts": (rf"{RANGE}([,;]? {RANGE})*", "ranges, such as faults 80-120%, page_ins 0-200%"),
    "fixed": (rf"{FIXED_RANGE}([,;]? {FIXED_RANGE})*", "ranges of numbers, such as faults 0-200"),
    "goal": (rf"[1-9]\d*%?|{MOST}",
             "a percentage, such as 75%, or a count and a number, such as faults 4 x {pages}"),
    "answer": (rf"{formula.PATTERN}|[\w-]+|(victim|frame|page|dirty) [1-9]\d*",
               "a whole number, a formula, a count, or one of victim, frame, page and dirty with a "
               "number from 1"),
    "within": (r"\d+%?", "a whole number or percentage, such as 2 or 10%"),
    "hidden": ("(?i)yes|no", "yes or no"),
    "show-command": ("(?i)yes|no", "yes or no"),
    "released": ("(?i)yes|no|both", "yes, no or both"),
}


def says(section: Mapping[str, str], key: str, word: str = "yes") -> bool:
    return section.get(key, "").lower() == word


def is_sealed(question: Mapping[str, str]) -> bool:
    """Are students kept from how its answer is found?"""
    return ("command" not in question or says(question, "show-command", "no")
            or says(question, "hidden"))


def is_on_sheet(section: Mapping[str, str], released: bool) -> bool:
    """Of today, or of the earlier release."""
    return says(section, "released", "both") or says(section, "released") == released


def is_nearly(word: str, key: str) -> bool:
    return difflib.SequenceMatcher(None, word, key).ratio() >= 0.8


def is_known(word: str, known: Collection[str], place: str) -> bool:
    """A word that is like no known one may be the instructor's own remark."""
    if word in known:
        return True
    guess = closest(word.lower(), known)
    if guess and (guess not in LATER_KEYS or is_nearly(word.lower(), guess)):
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
    if kind == "question":
        is_given = re.fullmatch(f"{formula.PATTERN}|{SEALED}", " ".join(section["answer"].split()))
        if bool(is_given) == ("command" in section):
            raise UsageError(f"{place} needs either a command and what to take from it, such as "
                             "answer = faults, or no command and a number, such as answer = 13")


def check_whole(description: configparser.ConfigParser, name: str) -> None:
    if "lab" not in description:
        raise UsageError(f"{name} has no [lab]")
    handed_in = description["lab"].get("files", "").lower().split()
    for heading in filter(description.has_section, ["cut", "start"]):
        for file in description[heading]:
            if file not in handed_in:
                raise UsageError(f"{name}: {file} is under [{heading}], so `files` must list it")
    on_sheet = ["seed"]  # an answer sheet's names are told apart by letters and digits alone
    questions = [each for heading, each in description.items() if heading.startswith("question ")]
    for heading in (each.name for each in questions):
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


def for_students(name: str, given: configparser.ConfigParser) -> str:
    """Its text in a handout. If anything is held back, all comments are too."""
    description = copy.deepcopy(given)
    for heading, section in given.items():
        if heading.startswith(NAMED) and (says(section, "hidden") or says(section, "released")):
            description.remove_section(heading)
        elif heading.startswith("question ") and is_sealed(section):
            description[heading] = {"points": section["points"], "ask": section["ask"],
                                    "answer": SEALED}
    if description == given:
        return saved_text.decode((tree.SOURCE / name).read_bytes())
    text = io.StringIO()
    description.write(text)
    return text.getvalue()
