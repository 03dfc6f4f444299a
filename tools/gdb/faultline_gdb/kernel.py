"""Reads the stopped machine: its registers, and the kernel's variables and lists.

Memory is read through QEMU's stub, which sets no accessed bit and causes no fault.
"""

from __future__ import annotations

from collections.abc import Iterator

import gdb

from launcher.guest.debugger import Target
from launcher.host.tree import constant

PAGE_SIZE = constant("lib/address.h", "PAGE_SIZE")
KERNEL_BASE = constant("lib/address.h", "KERNEL_BASE")
CR0_PAGING = 1 << 31

target: Target  # attach.start sets it


def page_start(address: int) -> int:
    return address - address % PAGE_SIZE


def register(name: str) -> int:
    return int(gdb.newest_frame().read_register(name)) & 0xffffffff


def in_user_mode() -> bool:
    return register("cs") & 3 == 3


def variable(name: str) -> gdb.Value:
    """The kernel's, even if the program has one of the same name."""
    image = gdb.lookup_objfile(target.kernel)
    return image.lookup_global_symbol(name).value()


def has_started() -> bool:
    return bool(gdb.selected_inferior().pid and register("cr0") & CR0_PAGING
                and variable("frame_table"))


def require_started() -> None:
    if not gdb.selected_inferior().pid:
        raise gdb.GdbError("The machine is no longer running.")
    if not has_started():
        raise gdb.GdbError("The kernel has not started yet. Try `break-fault`, then `continue`.")


def linked(first: gdb.Value) -> Iterator[gdb.Value]:
    """The members of a list. A lab's bug may have bent it into a ring."""
    seen = set()
    while first and int(first) not in seen:
        seen.add(int(first))
        yield first
        first = first["next"]


def regions_of(space: gdb.Value) -> list[gdb.Value]:
    """By rising address."""
    kind = variable("region_at").type.target()
    offset = kind.target()["node"].bitpos // 8
    found: dict[int, gdb.Value] = {}
    waiting = [space["regions"]]
    while waiting:
        node = waiting.pop()
        if node and int(node) not in found:
            found[int(node)] = gdb.Value(int(node) - offset).cast(kind)
            waiting += [node["lower"], node["higher"]]
    return sorted(found.values(), key=lambda region: int(region["start"]))


def spaces() -> list[gdb.Value]:
    return list(linked(variable("spaces")))


def space_of(pid: str) -> gdb.Value:
    """The address space of the process that the user named, or else of the one that is running."""
    for space in spaces():
        if str(int(space["pid"])) == pid if pid else space == variable("active_space"):
            return space
    known = ", ".join(str(int(space["pid"])) for space in spaces()) or "none"
    problem = f"There is no process '{pid}'" if pid else "No process is running"
    raise gdb.GdbError(f"{problem}. Processes: {known}.")


def process_name(space: gdb.Value) -> str:
    names = [process["name"].string(errors="replace") for process in linked(variable("processes"))
             if process["space"] == space]
    return " ".join([f"process {int(space['pid'])}", *(f"({name})" for name in names)])


def enum_word(value: gdb.Value) -> str:
    """FRAME_IN_USE is "in use"."""
    names = {field.enumval: field.name for field in value.type.strip_typedefs().fields()}
    return str(names.get(int(value), "_invalid")).partition("_")[2].lower().replace("_", " ")


def calls() -> Iterator[gdb.Frame]:
    """The kernel's part of the backtrace, from the innermost call to the trap that led to it."""
    call = gdb.newest_frame()
    while call and call.pc() >= KERNEL_BASE:
        yield call
        call = None if call.type() == gdb.SIGTRAMP_FRAME else call.older()


def argument_of(function: str) -> gdb.Value | None:
    """The first argument of a call that is under way, whatever it is named."""
    for call in calls():
        if call.name() == function:
            block = call.block()
            while not block.function:
                block = block.superblock
            return next(symbol for symbol in block if symbol.is_argument).value(call)
    return None
