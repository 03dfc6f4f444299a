"""Exercises on tables of many levels. `translate` works their answers."""

from __future__ import annotations

from typing import Any, NamedTuple

from course import draws
from launcher.options.source import Source
from launcher.output.render import Piece
from launcher.runs import translation

LEVELS_RULE = ("The page table has as many levels as it needs. Each table fills one page, but the "
               "top one has only the entries that the remaining bits need.")


class Paper(NamedTuple):
    exercise: list[Piece]
    answer: list[Piece]
    working: list[dict[str, Any]]  # parts of translate's own
    flags: list[str]  # for translate, with the addresses
    addresses: str
    told: translation.Told


def asked(flags: list[str], addresses: str) -> translation.Told:
    return translation.ask(Source([*flags, *["--text", addresses] * bool(addresses)]))


def machine(dice: draws.Dice) -> tuple[int, int, list[str]]:
    """The bits of an address and of an offset, and the flags. It has from two to four levels."""
    entry_bits = 1 + dice.below(3)
    offset_bits = 8 + dice.below(6)
    index_bits = offset_bits - entry_bits
    bits = offset_bits + index_bits + 2 + dice.below(2 * index_bits + 2)
    return bits, offset_bits, ["--address-bits", str(bits), "--page-size", str(1 << offset_bits),
                               "--entry-bytes", str(1 << entry_bits)]


def opening(told: translation.Told) -> str:
    return f"{told['title'].replace('A machine with', 'A machine has')}. {LEVELS_RULE}"


def answers(parts: list[dict[str, Any]]) -> list[Piece]:
    return [f"{part['heading']}. " + " ".join(f"{each['label']}: {each['answer']}."
                                              for each in part["questions"]) for part in parts]


def levels(seed: int) -> Paper:
    dice = draws.Dice(seed, "levels")
    bits, _, flags = machine(dice)
    addresses = " ".join(hex(dice.below(1 << bits)) for _ in range(2))
    told = asked(flags, addresses)
    parts = told["working"][:3]  # the fields, and each address
    return Paper([opening(told),
                  "How many bits do the offset and a page's number have, and how many levels are "
                  "there? Give the page, the offset and the index at each level of these "
                  "addresses:", addresses], answers(parts), parts, flags, addresses, told)


def table_size(seed: int) -> Paper:
    dice = draws.Dice(seed, "table-size")
    bits, offset_bits, flags = machine(dice)
    pages = 1 << bits - offset_bits
    code, data, stack = ((1 + dice.below(min(most, pages // 8))) << offset_bits
                         for most in (64, 4096, 16))
    ranges = {"code": (0, code), "data": (1 << bits - 1, data),
              "stack": ((1 << bits) - stack, stack)}
    flags += ["--mapped", ",".join(f"{start:#x}:{size}" for start, size in ranges.values())]
    told = asked(flags, "")
    grid = [["part", "first address", "pages"],
            *([name, hex(start), f"{size >> offset_bits:,}"]
              for name, (start, size) in ranges.items())]
    return Paper([f"{opening(told)} A process uses only these pages:", grid,
                  "How many bytes would one flat table take? How many tables does each level need, "
                  "and how many bytes do they take in all? The top table is always there."],
                 answers(told["working"][-1:]), told["working"], flags, "", told)
