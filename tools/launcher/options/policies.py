"""Which policies there are, what people call them, and what each says about itself."""

from __future__ import annotations

import contextlib
import functools
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from launcher.errors import ToolError, UsageError, closest
from launcher.host import build, native, tree


class Setting(NamedTuple):
    name: str
    group: str  # policy, common, program or boot: see mm/support/settings.h
    value: int | str | None  # None if the policy works it out as it runs
    least: int
    most: int
    words: list[str] | None
    help: str


class Policy(NamedTuple):
    """`struct policy` of mm/policy.h, with every setting that applies."""

    name: str
    summary: str
    aliases: list[str]
    value_name: str | None
    value_bits: int  # if tables show the value in binary
    value_offset: int  # that they add to it
    shows_hand: bool
    needs_future: bool
    needs_references: bool
    by_last_use: bool
    uses_ticks: bool
    beyond_textbook: bool
    most_frames: int | None
    pool_bytes: int  # of one pool, with the frames in force
    settings: dict[str, Setting]
    counters: dict[str, str]  # those that mechanisms keep for themselves, and their help


@functools.cache
def default_name() -> str:
    return tree.find_in("Makefile", r"^POLICY \?= *(\S+)")


def names() -> list[str]:
    return tree.stems_in("mm/policy", ".c")


def file_of(name: str) -> str:
    return f"mm/policy/{name}.c"


def files_of(name: str) -> list[str]:
    """Its source, and what lies beside that under its name, such as NAME-weights.h."""

    def owner(file: str) -> str:
        return max((each for each in names() if re.match(rf"{re.escape(each)}[-_./]", file)),
                   key=len, default="")

    return [file for file in tree.source_files("mm/policy")
            if owner(file.removeprefix("mm/policy/")) == name]


def source_of(name: str) -> str:
    return (tree.SOURCE / file_of(name)).read_text("utf-8", "replace")


def aliases_of(name: str) -> list[str]:
    """Read from the source, so that looking up one name need not build every policy."""
    field = re.search(r'\.aliases\s*=((?:\s*"[^"]*")+)', source_of(name))
    return "".join(field[1].split('"')[1::2]).split() if field else []


def later_names() -> list[str]:
    """Those that came after the textbook. This too is read from the source."""
    return [name for name in names()
            if re.search(r"\.beyond_textbook\s*=\s*(true|1)\b", source_of(name))]


def group(word: str) -> list[str] | None:
    """The policies that a word of a list stands for, or None if it is not a group's name."""
    word = word.strip().lower()
    if word == "all":
        return names()
    if word not in ("textbook", "later") or word in names():
        return None
    later = later_names()
    return later if word == "later" else [name for name in names() if name not in later]


def having_option(key: str, word: str = "") -> list[str]:
    """With `word`, only those whose option has that word among its values."""
    entry = re.escape(f'{{"{key}",') + (rf'[^}}]*[" ]{re.escape(word)}[" ]' if word else "")
    if not word:  # the pager supplies this one to a policy that asks
        entry += rf"|\.offers_{re.escape(key.replace('-', '_'))}\b"
    return [name for name in names() if re.search(entry, source_of(name))]


def bare(name: str) -> str:
    """Case, spaces and hyphens make no difference to a name."""
    return "".join(filter(str.isalnum, name.lower()))


def spellings() -> dict[str, str]:
    """Each policy, by its bare name and aliases. A student's copy of a policy has the original's
    aliases, and must not capture its name."""
    return {**{bare(alias): name for name in names() for alias in aliases_of(name)},
            **{bare(name): name for name in names()}}


class Absent(UsageError):
    """The policy exists, but this handout has left it out."""


def refuse_if_left_out(typed: str) -> None:
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):  # `grade` reports damage
        mark = json.loads((tree.SOURCE / tree.HANDOUT_MARK).read_bytes())
        for name, facts in mark["absent"].items():
            if bare(typed) in map(bare, [name, *facts["aliases"]]):
                raise Absent(f"this handout leaves out the policy {name}, because {facts['why']}")


def resolve(typed: str) -> str:
    """The name of the file in mm/policy/ that the user means."""
    if typed in names():
        return typed
    known = spellings()
    if bare(typed) in known:
        return known[bare(typed)]
    refuse_if_left_out(typed)
    if (tree.SOURCE / file_of(typed)).is_file() and tree.is_stray(f"{typed}.c"):
        raise UsageError(f"{file_of(typed)} is named like a stray copy, so the build passes over "
                         "it. Give it a name of letters, digits and hyphens")
    guess = closest(bare(typed), known)
    hint = f" (did you mean {known[guess]}?)" if guess else ""
    raise UsageError(f"unknown policy '{typed}'{hint}. The policies are: {', '.join(names())}")


def simulator_target(name: str) -> str:
    return f"build/sim/{name}"


def check_names(settings: list[dict[str, str]], counters: list[dict[str, str]]) -> None:
    """A new mechanism's names must be ones that a user can type, and that nothing else has."""
    keys = [each["name"] for each in settings if each["group"] != "policy"]
    for kind, listed, form, example in (
            ("setting", keys, r"[a-z][a-z0-9-]*", "read-ahead"),
            ("counter", [each["name"] for each in counters], r"[a-z][a-z0-9_]*", "zeroed_ahead")):
        for name in listed:
            if not re.fullmatch(form, name):
                raise ToolError(f"a mechanism has a {kind} named '{name}': write it like {example}")
            if listed.count(name) > 1:
                raise ToolError(f"two {kind}s are named {name}: rename one in mm/mechanism/")


def describe(name: str, assignments: Sequence[str] = ()) -> Policy:
    """Asks the policy's simulator, which applies the name=value words by the kernel's own rules."""
    [simulator] = build.make(simulator_target(name))
    return described_by(simulator, tuple(assignments))


@functools.lru_cache
def described_by(simulator: Path, assignments: tuple[str, ...] = ()) -> Policy:
    try:
        facts = json.loads("".join(native.run(simulator, ["--describe", *assignments])))
    except ToolError as error:
        if "touched address" not in str(error):
            raise
        raise ToolError("the `configure` of a mechanism crashed. It also runs on your own "
                        "computer, so it may use only `settings` and its own variables"
                        ) from None
    check_names(facts["settings"], facts["counters"])
    facts["counters"] = {each["name"]: each["help"] or each["name"] for each in facts["counters"]}
    facts["settings"] = {each["name"]: Setting(*(each[field] for field in Setting._fields))
                         for each in facts["settings"]}
    return Policy(*(facts[field] for field in Policy._fields))
