"""Writes each student's full report into a folder. A report names no other student."""

from __future__ import annotations

import os
import re
from pathlib import Path

from course import archives, export_names, reports
from course.grader import Grade
from launcher.errors import UsageError
from launcher.output import terminal, writing

LONGEST_NAME = 200  # bytes. Most file systems allow 255.
NOT_IN_A_NAME = re.compile(r'[/\\:*?"<>|]|^[-. ]+')  # on some system, or at the start
COLOUR = re.compile(r"\033\[[\d;]*m")


def prepare(folder: Path, export: Path) -> None:
    if folder.resolve().is_relative_to(export.resolve()):
        raise UsageError(f"--feedback: {folder} is inside {export}, and would be taken for a "
                         "student's work the next time")
    folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK | os.X_OK):
        raise UsageError(f"--feedback: {folder} cannot be written to")


def write(folder: Path, grades: dict[str, list[Grade]], ids: dict[str, str]) -> None:
    taken: set[str] = set()
    for name, own in grades.items():
        title = terminal.printable(name if ids[name] in name else f"{name} ({ids[name]})")
        stem = NOT_IN_A_NAME.sub("_", title).encode()[:LONGEST_NAME].decode(errors="ignore")
        stem = archives.unused(stem, lambda each: export_names.folded(each) in taken)
        taken.add(export_names.folded(stem))
        score, points = reports.total(own)
        text = "\n".join([f"{title}\n", *map(reports.as_text, own), f"Score: {score:g}/{points}\n"])
        if (path := folder / f"{stem}.txt").is_symlink():
            path.unlink()
        with writing.replacing(str(path)) as file:
            file.write(COLOUR.sub("", text).encode())
