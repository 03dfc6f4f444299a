"""Puts into plain words what compilers and linkers say about a mistake that students often make."""

from __future__ import annotations

import re

from launcher.host import tree

# Each host's tools have their own words for floating point that was turned off.
FLOATING_POINT = re.compile(
    r"^(?:\S*ld: )?(?P<file>\S+\.c):\S* .*?(?:(?:SSE|x87)(?: register \w+ with|\d? disabled)"
    r"|general-regs-only|undefined reference to .__\w+[sdx]f\w*')", re.MULTILINE)
LOOSE_HOOK = re.compile(r"build/host/\S+\.o: in function.*\n.*?(mm/(?:mechanism|observe)/\S+)\.c:")
NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', re.DOTALL)
REAL_NUMBER = re.compile(r"\b(?:float|double)\b|(?<![\w.])(?:\d+\.(?!\.)|\.\d|\d+[eE][-+]?\d)")


def place_of_floating_point(file: str) -> str:
    path = tree.workspace() / file
    text = path.read_text("utf-8", "replace") if path.is_file() else ""
    code = NOT_CODE.sub(lambda part: "\n" * part[0].count("\n"), text)
    found = REAL_NUMBER.search(code)
    line = f":{1 + code.count(chr(10), 0, found.start())}" if found else ""
    return file.replace(f"{tree.workspace()}/", "") + line


def in_plain_words(said: str) -> str:
    """`said` is the output of a make that failed."""
    if loose := LOOSE_HOOK.search(said):
        return (f"{loose[1]}.c: error: make each function static, and write each hook as "
                f"HOOK(function). Without that, the build for the host says:\n{said}")
    found = FLOATING_POINT.search(said)
    if not found:
        return said
    return (f"{place_of_floating_point(found['file'])}: error: the kernel has no floating point, "
            "so a policy has none in the simulator either. Use whole numbers: for example, write "
            "3 * n / 4 for 0.75 * n")
