"""An exercise on page tables that the kernel really made, for user/walk.c."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from course import draws
from course.quiz import levels
from course.quiz.exercise import Exercise, Grid, Typed
from course.quiz.search import shuffled
from launcher.errors import ToolError
from launcher.guest import images, programs
from launcher.guest.machine import Host
from launcher.host import tree
from launcher.options import policies
from launcher.output.render import Piece

ENTRIES = 1024
FREE_TABLES = range(256, 736)  # of the directory: between the program and its mappings
PRESENT, WRITABLE = (tree.constant("mm/page_table.h", f"PTE_{bit}")
                     for bit in ("PRESENT", "WRITABLE"))
RULES = ("An address has 10 bits of directory index, 10 of table index and 12 of offset. In an "
         "entry, bit 0 is P (present) and bit 1 is W (writable). If P=1, the top 20 bits are those "
         "of the physical address of a page table or a frame.")


class Tables(NamedTuple):
    cr3: int
    directory: dict[int, int]
    entries: dict[tuple[int, int], int]  # by the two indexes


class Access(NamedTuple):
    address: int
    write: bool

    def __str__(self) -> str:
        return f"{'write' if self.write else 'read'} {self.address:#010x}"


class Plan(NamedTuple):
    seed: int
    words: list[str]  # for user/walk.c
    used: list[int]  # indexes of the directory
    accesses: list[Access]


def tables_from(text: str) -> Tables:
    (cr3,), _, *rows = map(str.split, text.removeprefix("CR3 ").splitlines())
    return Tables(int(cr3, 16),
                  {int(table): int(entry, 16) for table, index, entry in rows if index == "-"},
                  {(int(table), int(index)): int(entry, 16) for table, index, entry in rows
                   if index != "-"})


def made_by_kernel(plans: Sequence[Plan]) -> list[Tables]:
    """The guest's shell runs several, since a boot for each would be slow."""
    commands = [["walk", *plan.words] for plan in plans]
    typed = io.BytesIO("".join(f"{' '.join(each)}\n" for each in commands).encode())
    done = programs.run(programs.configure(policies.default_name()),
                        programs.Job(["sh"] if plans[1:] else commands[0]),
                        Host(read_input=lambda size, _: typed.read(size)))
    printed = re.findall(r"CR3 .*\nDIRECTORY.*\n(?: .*\n)+", done.stdout.decode())
    if done.exit_status or len(printed) != len(plans):
        raise ToolError(f"walk ended with status {done.exit_status}, after {len(printed)} of "
                        f"{len(plans)} listings: {'; '.join(done.complaints)}")
    return list(map(tables_from, printed))


def target(entry: int) -> str:
    return f"{entry - entry % images.PAGE:#010x}"


def listing(tables: Tables, shown: list[int]) -> list[Piece]:
    """The tables are in the order of their addresses, so the directory is needed to find one."""
    pieces: list[Piece] = [
        f"These entries are from a run of the kernel. CR3 is {tables.cr3:#010x}. The directory "
        "there has these entries. Its others are 0, except those of the kernel's own memory:",
        [["index", "entry"], *([str(index), f"{entry:#010x}"]
                               for index, entry in tables.directory.items())]]
    for table in sorted(shown, key=tables.directory.__getitem__):
        pieces += [f"The page table at {target(tables.directory[table])} has these entries, and 0 "
                   "in its others:",
                   [["index", "entry"], *([str(index), f"{entry:#010x}"]
                                          for (own, index), entry in tables.entries.items()
                                          if own == table)]]
    return pieces


def worked(tables: Tables, access: Access, found: dict[str, Any]) -> tuple[str, str]:
    """The working, and the physical address or the word "fault"."""
    table, index = found["indexes"]
    text = f"{str(access).capitalize()}: the indexes are {table} and {index}."
    if table not in tables.directory:
        return f"{text} The directory's entry is 0, so there is no table: a fault.", "fault"
    entry = tables.entries.get((table, index), 0)
    text += f" The table is at {target(tables.directory[table])}, and its entry is {entry:#010x}."
    if found["fault"]:
        return f"{text} It has P=0: a fault.", "fault"
    if access.write and not entry & WRITABLE:
        return f"{text} It has W=0, and this is a write: a fault.", "fault"
    physical = f"{found['physical']:#010x}"
    return f"{text} The physical address is {physical}.", physical


def plan_for(seed: int) -> Plan:
    """Every plan has the same seven cases, in its own order."""
    dice = draws.Dice(seed, "walk")
    *used, unused = shuffled(dice, FREE_TABLES)[:3]
    indexes = shuffled(dice, range(ENTRIES))
    *pages, untouched = (used[place % 2] * ENTRIES + indexes[place] for place in range(6))
    words = [f"{page * images.PAGE:#x}{how}" for page, how in zip(pages, ["", "w", "o", "p", "p"])]
    writes = [dice.chance(50), True, dice.chance(50), False, True, dice.chance(50), False]
    accesses = [Access(page * images.PAGE + dice.below(images.PAGE), write) for page, write
                in zip([*pages, untouched, unused * ENTRIES + indexes[-1]], writes)]
    return Plan(seed, words, used,
                [accesses[place] for place in shuffled(dice, range(len(accesses)))])


def exercise(plan: Plan, tables: Tables) -> Exercise:
    start = "".join(f"\n{table * ENTRIES + index:#x},{entry // images.PAGE:#x}"
                    for (table, index), entry in tables.entries.items() if entry & PRESENT)
    flags = ["--machine", "i386", "--start", f"page,frame{start}"]
    addresses = " ".join(f"{access.address:#010x}" for access in plan.accesses)
    told = levels.asked(flags, addresses)
    outcomes = [worked(tables, *each) for each in zip(plan.accesses, told["addresses"])]
    answer: list[Piece] = [working for working, _ in outcomes]
    accesses = list(map(str, plan.accesses))
    headings = ["", "directory index", "table index", "address, or the cause"]
    return Exercise(
        [*listing(tables, plan.used), RULES, "Give the physical address of each access, or say why "
         "it faults. Each one meets these same tables.", "; ".join(accesses) + "."],
        [Grid("", [[headings], [[access, "", "", ""] for access in accesses]])], answer, [], [],
        {f"access {number}": text for number, text in enumerate(answer, 1)},
        Typed("for each access, the word fault or the physical address, as 0x and eight digits",
              [end for _, end in outcomes]),
        levels.json_keys(plan.seed, flags, addresses, told, answer))


def exercises(seeds: Sequence[int]) -> list[Exercise]:
    plans = list(map(plan_for, seeds))
    return list(map(exercise, plans, made_by_kernel(plans)))
