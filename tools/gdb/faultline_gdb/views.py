"""`frames`, `regions`, `swap` and `vmstat`: the pager's tables."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator

import gdb

from faultline_gdb import faults, kernel, pages, tables
from faultline_gdb.command import command, show_table
from launcher.host.tree import constant
from launcher.output.units import counted

FLAG_INTERRUPTS = constant("kernel/trap.h", "FLAG_INTERRUPTS")


def string_only(name: str, argument: str) -> bool:
    if argument not in ("", "all"):
        raise gdb.GdbError(f"{name} takes `all` or nothing, not '{argument}'.")
    kernel.require_started()
    return pages.replaying() and not argument


def frames_taken() -> Iterator[gdb.Value]:
    first = kernel.variable("frame_table")
    every = (first + index for index in range(int(kernel.variable("settings")["frames"])))
    return (frame for frame in every if frame["mappings"] or frame["pool"])


def policy_note(frame: gdb.Value) -> str:
    """Only the policy's code knows this. It can be run where the kernel's own C code could call it:
    a program may not, and the clock would count the time."""
    describe = kernel.variable("policy")["describe"]
    if (not describe or kernel.enum_word(frame["state"]) != "in use" or kernel.in_user_mode()
            or kernel.register("eflags") & FLAG_INTERRUPTS
            or gdb.newest_frame().name() in (None, "trap_entry", "trap_vectors", "trap_return")):
        return ""
    enabled = [each for each in gdb.breakpoints() if each.enabled]
    try:
        for each in enabled:
            each.enabled = False
        return str(describe.dereference()(frame).string(errors="replace"))
    finally:
        for each in enabled:
            each.enabled = True


def frame_row(frame: gdb.Value, victim: int) -> list[object]:
    policy, pool = kernel.target.policy, frame["pool"]
    owners = sorted({int(each["space"]["pid"]) for each in pages.mappers(frame)})
    marks = {"victim": int(frame) == victim,
             "hand": policy.shows_hand and pool and pool["hand"] == frame["number"]}
    marked = ", ".join(mark for mark, applies in marks.items() if applies)
    return [pages.frame_number(frame), ",".join(pages.pages_in(frame)) or "-",
            ",".join(map(str, owners)) or "-", *pages.r_and_m(frame),
            kernel.enum_word(frame["state"]), int(frame["slot"]) or "",
            pages.value_of(frame) if policy.value_name else "", policy_note(frame),
            marked and f"<- {marked}"]


@command
def frames(argument: str) -> None:
    """Show the frame table: page, owner, R, M, the policy's value and the hand.
    Usage: frames [all]

    In a `refs` run it shows the string's frames; `all` adds those of the program
    that replays it, which are numbered apart. The owner is a process's number.
    A page of a file or of shared memory also has the name FILE+OFFSET."""
    if string_only("frames", argument):
        pool = pages.string()["pool"]
        numbered = (pool["frames"][number] for number in range(int(pool["extent"])))
        shown, size = [frame for frame in numbered if frame], pool["size"]
    else:
        shown, size = list(frames_taken()), kernel.variable("settings")["frames"]
    victim = int(kernel.argument_of(faults.VICTIM_CHOSEN) or 0)
    show_table([["frame", "page", "owner", "R", "M", "state", "slot",
                 kernel.target.policy.value_name, "note", ""],
                *(frame_row(frame, victim) for frame in shown)])
    print(f"{kernel.target.policy.name}: {len(shown):,} of {counted(int(size), 'frame')} taken")


@command
def regions(argument: str) -> None:
    """Show a process's address space, and how much of each region is in memory.
    Usage: regions [PID]

    Without PID, it is the process that is running. The rights of a shared mapping
    end in s, and its pages count wherever they are, whoever has touched them."""
    kernel.require_started()
    space = kernel.space_of(argument)
    used = list(tables.used_entries(space))
    rows: list[list[object]] = [["start", "end", "rights", "pages", "resident", "swapped", "from"]]
    for region in kernel.regions_of(space):
        start, end = int(region["start"]), int(region["end"])
        entries = [entry for page, entry in used if start <= page < end]
        rights = "".join(letter if pages.allows(region, right) else "-"
                         for letter, right in zip("rwx", ("READ", "WRITE", "EXEC")))
        rights += "s" * bool(region["shared"])
        if region["shared"] and region["object"]["writable"] and region["object"]["pages"]:
            offset = int(region["offset"])
            entries = [entry for page, entry in tables.used_entries(region["object"]["pages"])
                       if offset <= page < offset + end - start]
        rows.append([f"{start:#010x}", f"{end:#010x}", rights, (end - start) // kernel.PAGE_SIZE,
                     *(sum(tables.has(entry, bit) for entry in entries)
                       for bit in ("RESIDENT", "SWAPPED")), pages.region_name(region)])
    show_table(rows)
    print(f"{kernel.process_name(space)}: {counted(len(rows) - 1, 'region')}")


@command
def swap(argument: str) -> None:
    """Show the swap slots that are in use, and whose pages they hold.
    Usage: swap

    A page that has been read back keeps its slot. While it stays clean, it can be
    evicted again without a write."""
    kernel.require_started()
    users = defaultdict(list)
    files = [each["pages"] for each in kernel.linked(kernel.variable("objects")) if each["pages"]]
    for space in [*kernel.spaces(), *files]:
        owner = "-" if space["object"] else int(space["pid"])
        for page, entry in tables.used_entries(space):
            frame = tables.frame_in(entry) if tables.has(entry, "RESIDENT") else None
            slot = tables.slot_in(entry) if frame is None else int(frame["slot"])
            if slot:
                users[slot].append([pages.name(space, page), owner, copy_in(frame)])
    show_table([["slot", "page", "owner", "state"],
                *([slot, *user] for slot in sorted(users) for user in users[slot])])
    print(f"{counted(len(users), 'slot')} in use")


def copy_in(frame: gdb.Value | None) -> str:
    if frame is None:
        return "on disk alone"
    how = ("being read into" if frame["reading"] else "being written from" if frame["writing"]
           else "stale: changed in" if pages.r_and_m(frame)[1] else "the same as")
    return f"{how} frame {pages.frame_number(frame)}"


def until_null(array: gdb.Value, key: str = "") -> Iterator[gdb.Value]:
    members = (array[index] for index in itertools.count())
    return itertools.takewhile(lambda member: bool(member[key] if key else member), members)


def mechanisms_counters() -> list[list[object]]:
    first = kernel.variable("mechanisms")[0].address
    return [[counter["name"].string(errors="replace"), int(counter["value"].dereference())]
            for mechanism in until_null(first)
            for counter in until_null(mechanism["counters"], "name")]


@command
def vmstat(argument: str) -> None:
    """Show the pager's counters.
    Usage: vmstat [all]

    In a `refs` run they are the string's; `all` gives the whole machine's. Those
    after soft_faults are shown once they are not 0. The machine's end with those
    that mechanisms keep for themselves."""
    mine = string_only("vmstat", argument)
    counters = pages.string()["counters"] if mine else kernel.variable("totals")
    names = [field.name for field in counters.type.fields()]
    show_table([["counter", "string" if mine else "machine"],
                *([name, int(counters[name])] for index, name in enumerate(names)
                  if index <= names.index("soft_faults") or counters[name]),
                *([] if mine else mechanisms_counters())])
