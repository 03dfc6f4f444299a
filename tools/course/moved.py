"""Finds the functions of a lab.ini that was written before they moved to other files."""

from __future__ import annotations

import functools

from course import cutting, saved_text
from launcher.host import project, tree

POLICIES = "mm/policy/"  # their functions have the same names, and never move
SEARCHED = ("mm/", "kernel/", "drivers/", "lib/")


@functools.cache
def functions_in(file: str) -> set[str]:
    path = tree.SOURCE / file
    return set(cutting.functions(saved_text.decode(path.read_bytes()))) if path.is_file() else set()


@functools.cache
def home_of(function: str, file: str) -> str:
    """`file`, unless that lacks the function and just one other has it."""
    if file.startswith(POLICIES) or function in functions_in(file):
        return file
    homes = [name for name in project.files()
             if name.startswith(SEARCHED) and not name.startswith(POLICIES) and name.endswith(".c")
             and function in functions_in(name)]
    return homes[0] if len(homes) == 1 else file
