"""Reads the kernel's records, and follows each process's program and memory.

It keeps counts for each instruction and each name, so its memory does not grow with the faults.
"""

from __future__ import annotations

import bisect
import collections
import functools
import io
import os
import struct
from collections.abc import Callable
from typing import NamedTuple, Union

from launcher.errors import ToolError
from launcher.guest import programs
from launcher.guest.images import PAGE
from launcher.guest.link import Stream
from launcher.guest.machine import Host
from launcher.host import binutils, tree
from launcher.profile import rules
from launcher.profile.program import Program

RECORD = struct.Struct("<BB??IIII")
FAULT, FIRST_FAULT, TLB_MISS, WRITE, WAIT, BLOCK, FORK, EXECUTE, EXIT = (
    tree.constant("lib/profile_format.h", f"RECORD_{name}") for name in
    "FAULT FIRST_FAULT TLB_MISS WRITE WAIT BLOCK FORK EXECUTE EXIT".split())
STACK, HEAP, FILE = (tree.constant("lib/profile_format.h", f"AREA_{name}")
                     for name in ("STACK", "HEAP", "FILE"))
BOOT = "profile=1"


class Site(NamedTuple):
    """An instruction."""

    program: Program | None  # None if no fault has waited for a write
    pc: int  # 0 while the kernel loads the program
    is_lost: bool  # it is a library's, and its caller was not found


class Block(NamedTuple):
    maker: Site
    is_heap: bool


Data = Union[str, Block]


class Process:
    def __init__(self, program: Program | None = None) -> None:
        self.program = program
        self.starts = [0]  # each block lasts until the next one starts
        self.blocks: list[Block | None] = [None]
        self.wanted: dict[int, str] = {}  # in each of the program's pages, by the latest fault

    def child(self) -> Process:
        child = Process(self.program)
        child.starts, child.blocks, child.wanted = self.starts[:], self.blocks[:], {**self.wanted}
        return child

    def cover(self, start: int, end: int, block: Block | None) -> None:
        first, last = bisect.bisect_left(self.starts, start), bisect.bisect(self.starts, end)
        self.blocks[first:last] = [block, self.blocks[last - 1]]
        self.starts[first:last] = [start, end]

    def data_at(self, area: int, address: int, is_whole_page: bool) -> Data:
        if area == STACK:
            return "stack"
        block = self.blocks[bisect.bisect(self.starts, address) - 1]
        if block or area == HEAP:
            return block or "heap"
        page = address // PAGE
        if self.program and not (is_whole_page and page in self.wanted):
            self.wanted[page] = self.program.data_at(address, is_whole_page)
        return self.wanted.get(page, "?")


class Recorder:
    """`on_fault` hears of each fault, in order."""

    def __init__(self, job: programs.Job,
                 on_fault: Callable[[Site, Data], object] | None = None) -> None:
        for tool in "readelf", "addr2line":
            if not binutils.find(tool):
                raise ToolError(f"{tool} is missing. It is part of binutils: run sh tools/setup")
        self.on_fault = on_fault
        self.program_named = functools.cache(
            lambda name: Program(name, programs.file_for(job, name)))
        self.processes: dict[int, Process] = {}
        self.file = ""  # the latest that the kernel has named
        self.rules: io.BytesIO | None = None
        self.by_site = collections.Counter[tuple[Site, int]]()  # and by the record's kind
        self.by_data = collections.Counter[tuple[Data, int]]()

    def host(self) -> Host:
        return Host({Stream.NAMES: self.take_names, Stream.PROFILE: self.take},
                    read_rules=self.read_rules)

    def take_names(self, names: bytes) -> None:
        self.file, self.rules = os.fsdecode(names.split(b"\0")[-2]), None

    def read_rules(self, size: int) -> bytes:
        self.rules = self.rules or io.BytesIO(rules.table_for(self.program_named(self.file)))
        return self.rules.read(size)

    def take(self, records: bytes) -> None:
        for kind, area, is_page, is_lost, pid, pc, address, end in RECORD.iter_unpack(records):
            if kind == EXECUTE:
                self.processes[pid] = Process(self.program_named(self.file))
            process = self.processes.get(pid) or Process()  # it may have begun to exit
            site = Site(process.program, pc, is_lost)
            if kind in (FAULT, FIRST_FAULT, TLB_MISS, WRITE):
                data = ((self.file or "shared memory, or a file with no name") if area == FILE
                        else process.data_at(area, address, is_page))
                self.by_data[data, kind] += 1
            if kind in (FAULT, FIRST_FAULT, TLB_MISS, WAIT):
                self.by_site[site, kind] += 1
            if kind in (FAULT, FIRST_FAULT) and self.on_fault:
                self.on_fault(site, data)
            elif kind == BLOCK:
                process.cover(address, end, Block(site, area == HEAP) if pc else None)
            elif kind == FORK:
                self.processes[address] = process.child()
            elif kind == EXIT:
                self.processes.pop(pid, None)
