"""Reads page tables from physical memory, and decodes their entries (mm/page_table.h)."""

from __future__ import annotations

import struct
from collections.abc import Iterator

import gdb

from faultline_gdb import kernel
from faultline_gdb.kernel import KERNEL_BASE, PAGE_SIZE, page_start
from launcher.host.tree import constant

HEADER = "mm/page_table.h"
ENTRIES = constant(HEADER, "TABLE_ENTRIES")
SPAN = ENTRIES * PAGE_SIZE
ENTRY_BYTES = 4
LARGE = 0x80  # in a directory entry: it maps 4 MiB itself (Intel SDM 3A, "32-Bit Paging")
BITS = {name: constant(HEADER, f"PTE_{name}")
        for name in ("PRESENT", "WRITABLE", "USER", "ACCESSED", "DIRTY", "RESIDENT",
                     "SOFT_ACCESSED", "SOFT_DIRTY", "SWAPPED", "DROPPED")}


def has(entry: int, bit: str) -> bool:
    return bool(entry & BITS[bit])


def bit_names(entry: int) -> str:
    # In a present entry, the CPU takes these two bits for its caching rules.
    unused = ("SWAPPED", "DROPPED") if has(entry, "PRESENT") else ()
    names = [name for name in BITS if has(entry, name) and name not in unused]
    return " ".join(names if has(entry, "PRESENT") else ["not-present", *names]).lower()


def read(table: int, first: int, count: int = 1) -> tuple[int, ...]:
    """Entries of the table at a physical address."""
    at = KERNEL_BASE + page_start(table) + first * ENTRY_BYTES
    return struct.unpack(f"<{count}I", gdb.selected_inferior().read_memory(at, count * ENTRY_BYTES))


def directory_of(space: gdb.Value) -> int:
    return int(space["directory"]) - KERNEL_BASE


def entry_of(space: gdb.Value, address: int) -> int:
    """The entry for one of a program's addresses; 0 if it has no table."""
    [table] = read(directory_of(space), address // SPAN)
    return read(table, address % SPAN // PAGE_SIZE)[0] if table and address < KERNEL_BASE else 0


def used_entries(space: gdb.Value) -> Iterator[tuple[int, int]]:
    """Each page whose entry is not 0, with the entry."""
    for upper, table in enumerate(read(directory_of(space), 0, KERNEL_BASE // SPAN)):
        for lower, entry in enumerate(read(table, 0, ENTRIES) if table else ()):
            if entry:
                yield upper * SPAN + lower * PAGE_SIZE, entry


def frame_in(entry: int) -> gdb.Value | None:
    index = (entry - int(kernel.variable("frames_start"))) // PAGE_SIZE
    named = has(entry, "RESIDENT") and 0 <= index < int(kernel.variable("settings")["frames"])
    return kernel.variable("frame_table") + index if named else None


def slot_in(entry: int) -> int:
    return entry // PAGE_SIZE if has(entry, "SWAPPED") and not has(entry, "PRESENT") else 0
