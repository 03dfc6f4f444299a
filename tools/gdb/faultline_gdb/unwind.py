"""Carries a program's backtrace on, by its saved frame pointers, where gdb's own unwinder cannot.

To see every reference, lru and its like keep resident pages non-present, and then QEMU will not
read them for gdb. And during a system call, the runtime has lent ebp to the sixth argument.
"""

from __future__ import annotations

import contextlib
from typing import NamedTuple

import gdb
import gdb.unwinder

from faultline_gdb import kernel, pages, tables
from launcher.host.tree import constant

WORD = 4
USER_START = constant("lib/address.h", "USER_START")
INT_0X80_POP_EBP = b"\xcd\x80\x5d"


class CallId(NamedTuple):
    """The same as gdb's own unwinder would give, or else stepping goes astray."""

    sp: gdb.Value
    pc: gdb.Value


def word_at(space: gdb.Value, address: int) -> int | None:
    entry = tables.entry_of(space, address)
    if not tables.has(entry, "RESIDENT"):
        return None
    return tables.read(entry, address % kernel.PAGE_SIZE // WORD)[0]


def function_at(pc: int) -> gdb.Block | None:
    block = gdb.block_for_pc(pc)
    while block and block.superblock and block.superblock.function:
        block = block.superblock
    return block if block and block.function else None


def hidden_frame_pointer(call: gdb.PendingFrame, pc: int, space: gdb.Value) -> int | None:
    """The call's frame pointer, if gdb could not follow it."""
    function = function_at(pc)
    if (function and function.function.name == "system_call"
            and bytes(gdb.selected_inferior().read_memory(pc - 2, 3)) == INT_0X80_POP_EBP):
        return word_at(space, int(call.read_register("esp")))
    base = int(call.read_register("ebp"))
    region = pages.region_at(space, base)
    in_stack = region is not None and kernel.enum_word(region["kind"]) == "stack"
    return base if in_stack and not tables.has(tables.entry_of(space, base), "PRESENT") else None


def unwind(call: gdb.PendingFrame) -> gdb.UnwindInfo | None:
    pc = int(call.read_register("eip"))
    space = USER_START <= pc < kernel.KERNEL_BASE and kernel.variable("active_space")
    base = hidden_frame_pointer(call, pc, space) if space else None
    if base is None:
        return None
    saved = {"ebp": word_at(space, base), "eip": word_at(space, base + WORD),
             "esp": base + 2 * WORD}
    if None in saved.values():
        return None

    def as_register(number: int | None) -> gdb.Value:
        return gdb.Value(number).cast(call.read_register("esp").type)

    function = function_at(pc)
    caller = call.create_unwind_info(CallId(as_register(saved["esp"]),
                                            as_register(function.start if function else pc)))
    for name, number in saved.items():
        caller.add_saved_register(name, as_register(number))
    return caller


class FramePointers(gdb.unwinder.Unwinder):  # type: ignore[misc]
    def __call__(self, call: gdb.PendingFrame) -> gdb.UnwindInfo | None:
        with contextlib.suppress(gdb.error):
            return unwind(call)
        return None
