"""`walk`: translates an address as the MMU does, from CR3 (Intel SDM 3A, "32-Bit Paging")."""

from __future__ import annotations

import gdb

from faultline_gdb import kernel, pages, tables
from faultline_gdb.command import command
from faultline_gdb.kernel import PAGE_SIZE, page_start


def address_named(text: str) -> int:
    if not text:
        raise gdb.GdbError("walk needs an address, or in a `refs` run the name of a page.")
    number = pages.number_named(text)
    if number is not None:
        return int(pages.string()["start"]) + number * PAGE_SIZE
    if pages.replaying() and text.isdecimal() and int(text) < PAGE_SIZE:
        raise pages.no_such_page(text)
    return pages.address_in(text)


def show_entry(level: str, table: int, index: int) -> int:
    [entry] = tables.read(table, index)
    print(f"{f'{level}[{index}]':16}{entry:#010x}  {tables.bit_names(entry)}")
    return entry


def whereabouts(entry: int, address: int) -> str:
    """Of a page that the MMU cannot reach."""
    frame, space = tables.frame_in(entry), kernel.variable("active_space")
    if frame is not None:
        return f"in frame {pages.frame_number(frame)}, but hidden, so that a touch faults"
    if tables.slot_in(entry):
        return f"in swap slot {tables.slot_in(entry)}"
    region = pages.region_at(space, address) if space else None
    if region is None:
        return "in no region"
    past = "not on disk, since it left clean" if tables.has(entry, "DROPPED") else "untouched"
    return f"{past}, and would be {pages.first_filling(region)}"


@command
def walk(argument: str) -> None:
    """Translate an address, from CR3 to its frame or swap slot.
    Usage: walk ADDRESS

    ADDRESS is an expression, such as $esp or &table, or in a `refs` run the name
    of a page. The tables are those that the CPU is using now."""
    kernel.require_started()
    address, space = address_named(argument), kernel.variable("active_space")
    upper, lower = divmod(address // PAGE_SIZE, tables.ENTRIES)
    named = space and pages.number_in_string(space, address) is not None
    print(f"{f'page {pages.name(space, address)}' if named else 'address':15} {address:#010x}  "
          f"directory index {upper}, table index {lower}, offset {address % PAGE_SIZE:#x}")
    print(f"{'CR3':16}{kernel.register('cr3'):#010x}  "
          + (kernel.process_name(space) if space else "the kernel alone"))

    entry = show_entry("directory", kernel.register("cr3"), upper)
    if tables.has(entry, "PRESENT") and entry & tables.LARGE:
        physical = entry - entry % tables.SPAN + address % tables.SPAN
        print(f"{'physical':16}{physical:#010x}  in one of the kernel's 4 MiB pages")
        return
    entry = show_entry("table", entry, lower) if tables.has(entry, "PRESENT") else 0
    if tables.has(entry, "PRESENT"):
        frame = tables.frame_in(entry)
        print(f"{'physical':16}{page_start(entry) + address % PAGE_SIZE:#010x}  "
              + ("in none of the pager's frames" if frame is None else pages.frame_summary(frame)))
    else:
        print(f"The page is {whereabouts(entry, address)}.")
