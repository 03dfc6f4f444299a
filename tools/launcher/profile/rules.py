"""Turns a program's call-frame information into the rules of lib/profile_format.h."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from typing import NamedTuple

from launcher.host import tree
from launcher.profile.program import Program

# How the bundled runtime, and musl, make a system call that has its sixth argument in ebp.
INT_0X80_POP_EBP = b"\xcd\x80\x5d"
ENTRY_HEAD = re.compile(r"(\w+) \w+ \w+ (?:CIE|FDE cie=(\w+) pc=(\w+)\.\.(\w+))")


def kind_named(name: str) -> int:
    return tree.constant("lib/profile_format.h", f"RULE_{name}")


class Rule(NamedTuple):
    kind: int
    base_offset: int = 0
    ebp_offset: int = 0


NONE = Rule(kind_named("NONE"))
AT_ENTRY = Rule(kind_named("FROM_ESP"), 4)


def rule_from(row: dict[str, str]) -> Rule:
    """readelf calls the base CFA, and writes a place on the stack as c-8."""
    base = re.fullmatch(r"(esp|ebp)([+-]\d+)", row["CFA"])
    ebp = re.fullmatch(r"[us]|c(-\d+)", row.get("ebp", "u"))
    if not (base and ebp and row.get("ra") == "c-4"):
        return NONE
    return Rule(kind_named(f"FROM_{base[1].upper()}"), int(base[2]), int(ebp[1] or 0))


def described(program: Program) -> Iterator[tuple[int, Rule]]:
    """Where each rule starts. A later one for the same address replaces an earlier."""
    entries = [(head, entry.splitlines()[1:])
               for entry in program.ask("readelf", "--debug-dump=frames-interp").split("\n\n")
               if (head := ENTRY_HEAD.match(entry.lstrip("\n"))) and head[2]]
    yield from ((program.base + int(head[4], 16), NONE) for head, _ in entries)
    for head, lines in entries:
        yield program.base + int(head[3], 16), AT_ENTRY  # a function that pushes nothing has no row
        # A register that is kept in another is two words, such as r1 (ecx).
        table = [re.sub(r" \(\w+\)", "", line).split() for line in lines if "CFA" in lines[0]]
        for row in table[1:]:
            if int(row[0], 16) < int(head[4], 16):
                yield program.base + int(row[0], 16), rule_from(dict(zip(table[0], row)))


def lendings(program: Program) -> Iterator[int]:
    """The addresses at which a system call returns to `pop %ebp`."""
    image = program.path.read_bytes() if program.path else b""
    for code in program.code:
        for found in re.finditer(INT_0X80_POP_EBP, image[code.offset:][:code.size]):
            yield code.start + found.end() - 1


def table_for(program: Program) -> bytes:
    rules = {0: NONE, **dict(described(program))}
    for code in program.code:
        if code.name.endswith("plt"):  # it pushes nothing, and only jumps
            rules = {start: rule for start, rule in rules.items()
                     if not 0 <= start - code.start < code.size} | {code.start: AT_ENTRY}
    for each in program.functions.symbols:
        if each.name.startswith("__x86.get_pc_thunk"):  # nor does this push anything
            rules[each.start] = AT_ENTRY
    for address in lendings(program):
        rules.setdefault(address + 1, rules[max(start for start in rules if start <= address)])
        rules[address] = Rule(kind_named("POP_EBP"))

    # The kernel need not look further than the program's own functions, so they have one rule.
    own = {each.start: each.end for each in program.own_functions()}
    for start, end in own.items():
        rules.setdefault(end, NONE)
    table, last, own_end = [], None, 0
    for start in sorted({*rules, *own}):
        own_end = max(own_end, own.get(start, 0))
        rule = Rule(kind_named("OWN")) if start < own_end else rules.get(start, NONE)
        if rule != last:
            table.append(struct.pack("<IIii", start, *rule))
        last = rule
    return struct.pack("<I", len(table)) + b"".join(table)
