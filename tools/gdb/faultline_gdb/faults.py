"""`why`: puts a fault into words, and foresees from the tables what the pager will do about it."""

from __future__ import annotations

import re
import textwrap
from typing import NamedTuple

import gdb

from faultline_gdb import kernel, pages, tables
from faultline_gdb.command import command
from launcher.host.tree import constant

# The only functions of the pager that the extension names.
HANDLER = "fault_handle"
VICTIM_CHOSEN = "victim_chosen"

# A page fault's error code, from bit 0 up (Intel SDM 3A, "Page-Fault Exceptions").
ERROR_BITS = (("page not present", "page present"), ("read", "write"), ("kernel mode", "user mode"))
LABEL_WIDTH = 13


class Access(NamedTuple):
    space: gdb.Value
    address: int
    write: bool

    @property
    def entry(self) -> int:
        return tables.entry_of(self.space, self.address)

    def __str__(self) -> str:
        return f"{'write to' if self.write else 'read of'} page {pages.name(*self[:2])}"


def access_of(fault: gdb.Value) -> Access:
    return Access(fault["space"], int(fault["address"]), bool(fault["write"]))


def refusal(access: Access) -> str | None:
    """Why the access is not legal."""
    region = pages.region_at(access.space, access.address)
    if region is None:
        return "no region holds the address"
    if not region["protection"] or access.write and not pages.allows(region, "WRITE"):
        return "its region does not allow the access"
    if (region["object"] and kernel.enum_word(region["kind"]) != "window"
            and offset_in_file(region, access) >= int(region["object"]["size"])):
        return "the page lies past the end of its file"
    return None


def offset_in_file(region: gdb.Value, access: Access) -> int:
    return int(region["offset"]) + kernel.page_start(access.address) - int(region["start"])


def home_entry(access: Access) -> int:
    """The entry that knows where the page is: its own, or its object's. See file_place."""
    entry, region = access.entry, pages.region_at(access.space, access.address)
    if (tables.has(entry, "RESIDENT") or tables.slot_in(entry) or region is None
            or not region["object"] or not region["object"]["pages"] or region["file_end"]):
        return entry
    if region["shared"] or region["object"]["writable"] or not pages.allows(region, "WRITE"):
        return tables.entry_of(region["object"]["pages"], offset_in_file(region, access))
    return entry


def frame_holding(access: Access) -> gdb.Value | None:
    """The frame that has the page already, perhaps for another process."""
    entry = home_entry(access)
    if tables.has(entry, "RESIDENT"):
        return tables.frame_in(entry)
    if tables.slot_in(entry):
        return kernel.variable("slot_table")[tables.slot_in(entry)]["frame"] or None
    return None


def kind_of(access: Access) -> str:
    if refusal(access):
        return "Bad access"
    return "Fault" if frame_holding(access) is None else "Soft fault"


def how_to_get_a_frame(access: Access) -> str:
    victim = kernel.argument_of(VICTIM_CHOSEN)
    if victim is not None:
        fate = "written to swap first" if pages.r_and_m(victim)[1] else "dropped, being clean"
        return (f"Page {pages.pages_in(victim)[0]} is the victim, and is {fate}. "
                f"That frees frame {pages.frame_number(victim)}.")
    in_string = pages.number_in_string(access.space, access.address) is not None
    pool = (access.space["isolated"] if in_string else access.space)["pool"]
    if any(call.name() == "page_in" for call in kernel.calls()):
        return "It has a frame."
    if pool["joined"] < pool["size"]:
        return "Its pool has room, so it takes a free frame."
    return f"Its pool is full, so {kernel.target.policy.name} chooses a victim to evict."


def how_to_fill(access: Access) -> str:
    if tables.slot_in(home_entry(access)):
        return f"read from swap slot {tables.slot_in(home_entry(access))}"
    return pages.first_filling(pages.region_at(access.space, access.address))


def needs_copy(access: Access, frame: gdb.Value) -> bool:
    region = pages.region_at(access.space, access.address)
    return region is not None and not region["shared"] and (
        len(pages.mappers(frame)) > 1 or pages.kept_by(frame) is not None)


def what_happens_next(access: Access, from_user: bool) -> str:
    reason = refusal(access)
    if reason:
        end = "The process is killed" if from_user else "The system call fails with EFAULT"
        return f"{end}, because {reason}." + " A signal handler can prevent that." * from_user
    frame, entry = frame_holding(access), access.entry
    if frame is None:
        return (f"{how_to_get_a_frame(access)} Page {pages.name(*access[:2])} is then "
                f"{how_to_fill(access)} and mapped, and the instruction restarts.")
    place = f"frame {pages.frame_number(frame)}"
    if tables.has(entry, "PRESENT") and (tables.has(entry, "WRITABLE") or not access.write):
        return f"The page is now mapped to {place}, so the instruction restarts."
    if frame["reading"] or frame["claimed"]:
        return f"The disk is busy with {place}, so the process sleeps until it is done."
    if access.write and needs_copy(access, frame):
        return f"The page shares {place}, so the writer gets a copy, and the instruction restarts."
    return (f"The page is in {place}, so nothing need be read. Its entry is made to allow the "
            "access, and the instruction restarts.")


def instruction_in(call: gdb.Frame) -> str:
    try:
        text = " ".join(call.architecture().disassemble(call.pc())[0]["asm"].split())
    except gdb.MemoryError:
        text = "(not in memory)"
    line = call.find_sal()
    place = f" at {line.symtab.filename}:{line.line}" if line.symtab else ""
    return f"{call.pc():#010x}  {text}, in {call.name() or '??'}{place}"


def variable_at(address: int) -> str:
    """gdb knows the symbols of the program that is running."""
    found = re.match(r"(.+?)(?: \+ (\d+))? in section \.(?:bss|data|rodata)",
                     gdb.execute(f"info symbol {address}", to_string=True))
    return f": byte {int(found[2] or 0):,} of the variable {found[1]}" if found else ""


def trap_under_way() -> tuple[gdb.Value, gdb.Frame]:
    """The trap frame of the page fault that is being served, and the call that it interrupted."""
    calls = list(kernel.calls())
    if len(calls) > 1 and calls[-1].type() == gdb.SIGTRAMP_FRAME:
        pointer = kernel.variable("current")["frame"].type
        trap = calls[-1].read_register("esp").cast(pointer.pointer()).dereference()
        if trap["vector"] == constant("kernel/trap.h", "TRAP_PAGE_FAULT"):
            return trap, calls[-1].older()
    raise gdb.GdbError("No page fault is being served. `break-fault` stops at the next one.")


@command
def why(argument: str) -> None:
    """Explain the page fault that is being served.
    Usage: why

    Gives the address and its variable, the access, the CPU's error code, the
    instruction, and what the pager has still to do."""
    kernel.require_started()
    trap, interrupted = trap_under_way()
    error, fault = int(trap["error"]), kernel.argument_of(HANDLER)
    # CR2 is the latest fault's, which after a sleep may be another process's.
    address = kernel.register("cr2") if fault is None else int(fault["address"])
    access = Access(kernel.space_of(""), address, bool(error & 2))
    region = pages.region_at(access.space, address)
    meaning = ", ".join(words[error >> bit & 1] for bit, words in enumerate(ERROR_BITS))
    for label, text in {
        "access": f"{access}, by {kernel.process_name(access.space)}",
        "address": f"{address:#010x}, in "
                   + ("no region" if region is None else pages.region_name(region))
                   + variable_at(address),
        "error code": f"{error:#x}: {meaning}",
        "instruction": instruction_in(interrupted),
        "next": what_happens_next(access, bool(error & 4)),
    }.items():
        print(textwrap.fill(text, 80, initial_indent=label.ljust(LABEL_WIDTH),
                            subsequent_indent=" " * LABEL_WIDTH, break_on_hyphens=False))
