"""A program's functions, variables and lines, from binutils."""

from __future__ import annotations

import bisect
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from launcher.guest.images import PAGE
from launcher.host import binutils, tree

SECTION = re.compile(r"^ *\[ *\d+\] (\S+) +PROGBITS +(\w+) (\w+) (\w+) \w+ +W?AX", re.MULTILINE)
SYMBOL = re.compile(r"^ *\d+: (\w+) +(\w+) (\w+) +(\w+ +\w+) +(\w+) ?(.*)", re.MULTILINE)
FUNCTION_AND_LINE = re.compile(r"(.*)\n(.*):([\d?]+).*\n")
COMPILERS_ENDING = re.compile(r"\.(\d|cold|part|constprop|isra|lto_priv).*")  # as in main.cold

# Sources that are no part of a student's program, even if they were compiled with -g.
LIBRARY = r"^/usr/(include|lib|\w+-linux-gnu)/|/(glibc|musl|libgcc|libstdc\+\+)[^/]*/"
RUNTIME = r"/(lib|user/runtime)/(?!quicksort)[^/]*$"  # which is all that `sort` does

# All that runs before and after main is called by ENTRY, or by the functions of START_UP and of the
# sections .init and .fini. Those do not say how to find their caller, so they go by its name.
ENTRY, START_UP = "_start", "crtstuff.c"


class Symbol(NamedTuple):
    start: int
    end: int
    name: str
    source: str = ""  # a local one's C file; or in a library, its object file


class Code(NamedTuple):
    """A section that holds instructions."""

    name: str
    start: int
    offset: int  # in the file
    size: int


class Place(NamedTuple):
    file: str | None = None
    line: int | None = None
    function: str | None = None


def plain_name(name: str) -> str:
    return COMPILERS_ENDING.sub("", name)


def symbols_in(listing: str, base: int, wanted: str) -> Iterator[Symbol]:
    """Those of one type. A local symbol comes after the name of its file, unless the linker has
    made it local: then it is marked as hidden, or comes after a file with no name."""
    file = ""
    for value, size, kind, binding, section, name in SYMBOL.findall(listing):
        start, source = base + int(value, 16), file * (binding.split() == ["LOCAL", "DEFAULT"])
        if kind == "FILE":
            file = name
        elif section.isdigit() and wanted == ("FUNC" if name == ENTRY else kind):
            name = ENTRY if (kind, source) == ("FUNC", START_UP) else plain_name(name)
            if int(size, 0) or wanted == "FUNC" and name not in ("_init", "_fini"):
                yield Symbol(start, start + int(size, 0), name, source)


class Table:
    """Symbols by address. Of two names for one thing, the shorter is used. One that has no size
    lasts until the next."""

    def __init__(self, symbols: Collection[Symbol]) -> None:
        ordered = sorted(symbols, key=lambda each: (each.start, -len(each.name)))
        self.starts = [each.start for each in ordered]
        self.symbols = [each if each.end > each.start else each._replace(end=next_start)
                        for each, next_start in zip(ordered, self.starts[1:] + self.starts[-1:])]

    def name_at(self, address: int) -> str | None:
        place = bisect.bisect(self.starts, address) - 1
        is_within = place >= 0 and address < self.symbols[place].end
        return self.symbols[place].name if is_within else None

    def most_of(self, page: int) -> str | None:
        """The name of the one that fills most of the page."""
        first, end = (bisect.bisect(self.starts, page + offset) for offset in (0, PAGE - 1))
        sizes = {min(each.end, page + PAGE) - max(each.start, page): each.name
                 for each in self.symbols[max(first - 1, 0):end] if each.end > page}
        return sizes[max(sizes)] if sizes else None


class Program:
    """One with no path is not on the host, and nothing is known about it."""

    def __init__(self, name: str, path: Path | None) -> None:
        self.name, self.path = name.rpartition("/")[2] or "the program", path
        listing = self.ask("readelf", "--wide", "--file-header", "--sections", "--symbols")
        self.has_lines = " .debug_line " in listing
        is_movable = bool(re.search("Type: +DYN", listing))
        self.base = tree.constant("kernel/linux/elf.c", "MOVABLE_BASE") * is_movable
        self.code = [Code(section, self.base + int(start, 16), int(offset, 16), int(size, 16))
                     for section, start, offset, size in SECTION.findall(listing)]
        functions = list(symbols_in(listing, self.base, "FUNC"))
        self.functions = Table(functions and functions + [
            Symbol(each.start, each.start + each.size, ENTRY)
            for each in self.code if each.name in (".init", ".fini")])
        self.variables = Table(list(symbols_in(listing, self.base, "OBJECT")))
        has_runtime = any(each.name == "start_program" for each in functions)
        self.library = re.compile(f"{LIBRARY}|{RUNTIME}" if has_runtime else LIBRARY)

    def ask(self, tool: str, *options: str, feed: str = "") -> str:
        """The program's path is the last argument."""
        if not self.path:
            return ""
        return binutils.run(tool, *options, str(self.path.absolute()), feed=feed)

    def calls_at(self, addresses: Collection[int]) -> dict[int, list[Place]]:
        """For each, the innermost place and then those that it was inlined into. Needs -g."""
        found = self.ask("addr2line", "--addresses", "--functions", "--inlines", "--demangle", "-e",
                         feed="".join(f"{max(each - self.base, 0):x}\n" for each in addresses))
        return {address: [Place(file, int(line), plain_name(function))
                          for function, file, line in FUNCTION_AND_LINE.findall(answer)
                          if line.isdigit() and int(line)]
                for address, answer in zip(addresses, re.split(r"(?m)^0x\w+\n", found)[1:])}

    def is_own(self, place: Place) -> bool:
        return not self.library.search(place.file or "")

    def places_at(self, addresses: Collection[int]) -> dict[int, Place]:
        calls = self.calls_at(addresses)
        return {address: next(filter(self.is_own, calls.get(address, [])),
                              Place(function=self.functions.name_at(address)))
                for address in addresses}

    def linked_first(self) -> Iterator[Symbol]:
        """The linker puts a program's functions after those of START_UP, and before its libraries'.
        Those have reserved names, or are local to a file that is known only as an object."""
        symbols = self.functions.symbols
        first = max((place + 1 for place, each in enumerate(symbols) if each.source == START_UP),
                    default=0)
        for each in symbols[first:]:
            if first and (each.source.endswith(".o") or re.match("_(?!Z|_x86)", each.name)):
                break
            if not each.name.startswith("__"):
                yield each

    def own_functions(self) -> list[Symbol]:
        """By their source files; or without -g, by where they lie."""
        calls, first = self.calls_at(self.functions.starts), set(self.linked_first())
        return [each for each in self.functions.symbols if each.name in ("main", ENTRY) or (
            self.is_own(calls[each.start][-1]) if calls.get(each.start) else each in first)]

    def data_at(self, address: int, is_whole_page: bool) -> str:
        """Constants that have no name go by that of the file."""
        if any(0 <= address - each.start < each.size for each in self.code):
            return "code"
        variables = self.variables
        return (variables.most_of if is_whole_page else variables.name_at)(address) or self.name
