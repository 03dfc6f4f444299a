"""Exercises on tables of many levels. `translate` works their answers."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from typing import Any

from course import draws
from course.quiz.exercise import Exercise, Grid, Typed, as_text, boxes
from launcher.options.source import Source
from launcher.output.render import Piece
from launcher.runs import translation

MOST_LEVELS, CLASS_LEVELS = 4, 3
LEVELS_RULE = ("The page table has as many levels as it needs. Each table fills one page, but the "
               "top one has only the entries that the remaining bits need.")


def json_keys(seed: int, flags: list[str], addresses: str, told: translation.Told,
              answer: list[Piece]) -> dict[str, Any]:
    """`flags` are for translate, with the addresses."""
    return {"seed": seed, "string": addresses, "start": None, "flags": flags,
            "page_size": told["layout"]["page_size"], "answer": as_text(answer),
            "results": [translation.as_json(told)]}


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


def figures(parts: list[dict[str, Any]]) -> dict[str, object]:
    """A question that two parts ask has both answers in its column."""
    found: dict[str, list[str]] = {}
    for each in (question for part in parts for question in part["questions"]):
        found.setdefault(each["label"], []).append(each["answer"])
    return {label: "; ".join(own) for label, own in found.items()}


def by_level(labels: list[str], *others: str) -> Grid:
    """It has room for the most levels, so as not to tell how many there are."""
    headings = [*others, *(f"level {level + 1}" for level in range(MOST_LEVELS))]
    return Grid("Leave empty any level that this machine does not have.",
                [[["", *headings]], [[label, *[""] * len(headings)] for label in labels]])


def levels(seed: int) -> Exercise:
    dice = draws.Dice(seed, "levels")
    bits, _, flags = machine(dice)
    addresses = " ".join(hex(dice.below(1 << bits)) for _ in range(2))
    told = asked(flags, addresses)
    parts = told["working"][:3]  # the fields, and each address
    indexes = [str(index) for address in told["addresses"] for index in address["indexes"]]
    return Exercise(
        [opening(told), "How many bits do the offset and a page's number have, and how many levels "
         "are there? Give the page, the offset and the index at each level of these addresses:",
         addresses],
        [boxes("offset bits", "page bits", "levels"),
         by_level(addresses.split(), "page", "offset")],
        answers(parts), [], parts, {"addresses": addresses, **figures(parts)},
        Typed("the indexes of the first address and then of the second, from the top level down, "
              "in decimal", indexes), json_keys(seed, flags, addresses, told, answers(parts)))


def table_size(seed: int) -> Exercise:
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
    cost = told["working"][-1:]
    return Exercise(
        [f"{opening(told)} A process uses only these pages:", grid,
         "How many bytes would one flat table take? How many tables does each level need, and how "
         "many bytes do they take in all? The top table is always there."],
        [by_level(["tables", "bytes"]), boxes("bytes in one flat table", "bytes in all levels")],
        answers(cost), [], told["working"], figures(cost),
        Typed("the bytes in one flat table and then the bytes in all levels, each with digits only",
              [str(told["layout"][key]) for key in ("flat_bytes", "table_bytes")]),
        json_keys(seed, flags, "", told, answers(cost)))


def for_class(kind: Callable[[int], Exercise], seeds: Iterator[int], count: int) -> list[Exercise]:
    """Different ones, with the same number of levels."""
    alike = (each for each in map(kind, seeds)
             if len(each.json_keys["results"][0]["layout"]["levels"]) == CLASS_LEVELS)
    found: dict[str, Exercise] = {}
    while len(found) < count:
        found |= {as_text(each.asked): each for each in itertools.islice(alike, count - len(found))}
    return list(found.values())
