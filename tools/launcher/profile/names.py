"""The words for the recorder's sites and data."""

from __future__ import annotations

import collections
import functools
import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from launcher.host import packages
from launcher.profile.program import ENTRY, Place, Program
from launcher.profile.recorder import Block, Data, Site

MOST_SOURCE = 200  # characters of a line


class Line(NamedTuple):
    """Where a site is in the source, as far as that is known."""

    file: str | None
    line: int | None
    function: str | None
    remark: str | None = None  # why there is no line

    def __str__(self) -> str:
        if self.file:
            return f"{os.path.basename(self.file)}:{self.line}"
        return self.function or "no line"

    @property
    def source(self) -> str | None:
        lines = lines_of(self.file) if self.file else []
        if not (self.line and self.line <= len(lines)):
            return None
        return " ".join(lines[self.line - 1].decode("utf-8-sig", "replace").split())[:MOST_SOURCE]

    @property
    def text(self) -> str:
        """To show beside it."""
        return self.source or (f"({self.remark})" if self.remark else "")


@functools.cache
def lines_of(file: str) -> list[bytes]:
    try:
        return Path(file).read_bytes().splitlines() if os.path.isfile(file) else []
    except OSError:
        return []


def line_for(site: Site, place: Place) -> Line:
    if not site.program:
        return Line(None, None, None, "no fault waited for these page-outs")
    if not site.pc:
        return Line(None, None, None, "the kernel was loading the program")
    if not site.program.functions.symbols:
        return Line(None, None, None, f"{site.program.name} has no known names")
    if site.is_lost:
        return Line(None, None, place.function, "its caller cannot be found")
    if place.function == ENTRY:
        return Line(None, None, ENTRY, "before and after main")
    return Line(place.file and os.path.normpath(place.file), place.line, place.function)


class Names:
    def __init__(self, sites: Iterable[Site], data: Iterable[Data]) -> None:
        by_program: dict[Program | None, set[Site]] = collections.defaultdict(set)
        for site in [*sites, *(each.maker for each in data if isinstance(each, Block))]:
            by_program[site.program].add(site)
        self.lines: dict[Site, Line] = {}
        for program, own in by_program.items():
            places = program.places_at({site.pc for site in own if site.pc}) if program else {}
            self.lines.update({site: line_for(site, places.get(site.pc, Place())) for site in own})

    def of_data(self, data: Data) -> str:
        if isinstance(data, str):
            return data
        maker = self.lines[data.maker]
        if maker.remark:
            return "heap" if data.is_heap else "mapped memory"
        what = "heap grown" if data.is_heap else "block made"
        return f"{what} {'at' if maker.file else 'in'} {maker}"

    def source_of(self, data: Data) -> str | None:
        return None if isinstance(data, str) else self.lines[data.maker].source

    def notes(self) -> list[str]:
        """How to get what is missing."""
        programs = dict.fromkeys(site.program for site in self.lines if site.program)
        return [note for program in programs for note in self.notes_on(program)]

    def notes_on(self, program: Program) -> Iterable[str]:
        files = {line.file for site, line in self.lines.items()
                 if site.program is program and line.file}
        advice = f"build it like this: {packages.linux_compiler()} -static -g program.c -o program"
        if not program.path:
            yield "a program was made or changed inside the guest, so its names are not known"
        elif not program.functions.symbols:
            yield f"{program.name} has been stripped of its names. To see them, {advice}"
        elif not (files or program.has_lines):
            yield f"{program.name} was built without -g. To see its lines, {advice}"
        for file in sorted(files):
            if not lines_of(file):
                yield f"the source file {file} cannot be read, so its lines are not shown"
            elif program.path and os.path.getmtime(file) > os.path.getmtime(program.path):
                yield f"{file} is newer than {program.name}, so the lines shown may be wrong"
