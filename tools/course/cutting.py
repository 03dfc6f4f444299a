"""Takes the bodies of functions out of a C file.

It finds them by clang-format's layout: a definition starts in the first column, and its braces
stand alone there.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from typing import NamedTuple

from launcher.errors import UsageError

COMMENT = r"/\*(?:(?!\*/).)*\*/"
FUNCTION = re.compile(rf"^(?:{COMMENT}\n)?(?P<head>\w[^;{{}}()=#/]*?(?P<name>\w+)\([^;{{}}]*\))\n"
                      r"\{\n(?P<body>.*?)^\}\n\n?", re.MULTILINE | re.DOTALL)
STATIC_VARIABLES = re.compile(r"^static [^(){};]*;", re.MULTILINE)
PANIC_HEADER = '#include "lib/upcalls.h"\n'


class Cut(NamedTuple):
    text: str
    removed: str  # the code that is gone


def functions(text: str) -> dict[str, re.Match[str]]:
    return {match["name"]: match for match in FUNCTION.finditer(text)}


def code_of(text: str) -> str:
    return re.sub(rf'{COMMENT}|"(?:\\.|[^"\\])*"', "", text, flags=re.DOTALL)


def unused_statics(text: str) -> list[str]:
    """Functions and variables that nothing mentions but their own definitions."""
    names = [name for name, match in functions(text).items() if match["head"].startswith("static")]
    code = code_of(text)
    for declaration in STATIC_VARIABLES.findall(code):
        names += re.findall(r"(\w+)(?:\[[^]]*\])?(?: = [^,;]*)?[,;]", declaration)
    return [name for name in names if len(re.findall(rf"(?<![.>])\b{name}\b", code)) == 1]


def with_body(text: str, name: str, body: str) -> str:
    start, end = functions(text)[name].span("body")
    return text[:start] + body + text[end:]


def with_panic_declared(text: str) -> str:
    """Adds the header to the last run of #include lines, in order."""
    *_, run = re.finditer(r"(?:^#include .*\n)+", text, re.MULTILINE)
    lines = sorted({*run[0].splitlines(keepends=True), PANIC_HEADER})
    return text[:run.start()] + "".join(lines) + text[run.end():]


def cut(file: str, text: str, names: list[str], keep: Collection[str],
        stub: Callable[[str, str], str]) -> Cut:
    """Gives each named function the body `stub(name, body)`. A static function that only they used
    goes too, unless it is in `keep`. What stays unused is mentioned before the stub's last line,
    so that gcc does not warn of it."""
    original, removed = functions(text), []
    for name in names:
        if name not in original:
            raise UsageError(f"{file} has no function {name} to cut: fix the lab's lab.ini")
        removed.append(original[name]["body"])
        text = with_body(text, name, stub(name, original[name]["body"]))
    if file.endswith(".h"):  # other files use its static functions
        return Cut(with_panic_declared(text), "".join(removed))
    while helpers := [name for name in unused_statics(text)
                      if name in original and name not in keep]:
        helper = functions(text)[helpers[0]]
        removed.append(helper["body"])
        text = text[:helper.start()] + text[helper.end():]
    for left in unused_statics(text):
        user = next((name for name in names if re.search(rf"\b{left}\b", original[name]["body"])),
                    names[0])
        *lines, last = functions(text)[user]["body"].splitlines(keepends=True)
        text = with_body(text, user, "".join([*lines, f"    (void){left};\n", last]))
    return Cut(with_panic_declared(text), "".join(removed))
