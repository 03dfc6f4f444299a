"""Finds work in a handout that will not be handed in, and so will be missing when it is graded."""

from __future__ import annotations

import zlib
from pathlib import Path

from course import labs, saved_text
from course.labs import Lab
from launcher.host import tree

BUILT_FROM = ["Makefile", "linker.ld", "mk/*.mk", "labs/*/lab.ini",
              *(f"{folder}/**/*.[chS]"
                for folder in ("boot", "kernel", "mm", "drivers", "lib", "user", "tools"))]
MOST_NAMED = 8


def digests(root: Path) -> dict[str, int]:
    """Of the files that can change a test's result. Line endings make no difference."""
    return {str(path.relative_to(root)): zlib.crc32(saved_text.decode(path.read_bytes()).encode())
            for pattern in BUILT_FROM for path in sorted(root.glob(pattern))
            if path.is_file() and not tree.is_stray(path.name)}


def listed(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def warnings(lab: Lab) -> list[str]:
    """None outside a handout."""
    given = labs.read_stored(labs.HANDOUT_MARK).get("digests")
    now = digests(tree.SOURCE) if given else {}
    found: dict[str, list[str]] = {}
    for name in sorted({*now, *(given or {})} - set(lab.files())):
        if given and now.get(name) != given.get(name):
            verb = "removed" if name not in now else "changed" if name in given else "added"
            found.setdefault(verb, []).append(name)
    return [f"You have {verb} {listed(names)}. That will not be handed in, so your work will be "
            f"graded without it. Only these are taken: {', '.join(lab.files()) or 'your answers'}."
            for verb, names in found.items()]
