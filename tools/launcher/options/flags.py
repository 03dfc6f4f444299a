"""The argument parser, and the flags that several subcommands share."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable
from typing import NoReturn

from launcher.errors import UsageError, did_you_mean
from launcher.host import tree
from launcher.options import policies

STRING_FRAMES = tree.constant("tools/reader/reader.h", "USUAL_FRAMES")


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one line, and hands a program its arguments untouched."""

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message.removeprefix('argument ')}. See `{self.prog} --help`")

    def arguments(self) -> list[argparse.Action]:
        return self._actions

    def flags(self) -> list[str]:
        return [flag for action in self.arguments() for flag in action.option_strings]

    def parse(self, words: list[str]) -> argparse.Namespace:
        # argparse would take a "--" among the arguments of --run's program for its own.
        cut = words.index("--run") + 1 if "--run" in words and "--run" in self.flags() else None
        args, strays = self.parse_known_args(words[:cut])
        for stray in strays:
            if stray.startswith("-"):
                flag = stray.partition("=")[0]
                self.error(f"{flag} is not a flag here{did_you_mean(flag, self.flags())}")
        if strays:
            self.error(f"'{strays[0]}' was not expected")
        if cut:
            args.program = words[cut:]
        if getattr(args, "program", None) is not None:
            args.program = args.program[args.program[:1] == ["--"]:]
            if not args.program:
                self.error("name a PROGRAM to run")
        return args


def whole_number(least: int) -> Callable[[str], int]:
    """An argparse type."""

    def convert(text: str) -> int:
        if not text.strip().isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"needs a whole number from {least} up, not '{text}'")
        return int(text)

    return convert


def byte_size(text: str) -> int:
    """An argparse type: 4096, 4K, 4 KB and 4KiB are all the same."""
    match = re.fullmatch(r"(\d+) *(?:([kmg])i?)?b?", text.strip().lower())
    if not match:
        raise argparse.ArgumentTypeError(f"needs a size such as 4096, 4K or 2M, not '{text}'")
    return int(match[1]) << 10 * " kmg".index(match[2] or " ")


def seconds(text: str) -> float:
    """An argparse type."""
    try:
        if 0 < float(text) <= 1e6:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"needs seconds, above 0 and up to a million, not '{text}'")


def add_policy(parser: Parser) -> None:
    parser.add_argument("--policy", metavar="NAME", default=policies.default_name(),
                        help="a policy that `faultline policies` lists "
                        f"(default: {policies.default_name()})")


def add_frames(parser: Parser, default: int = STRING_FRAMES, least: int = 1) -> None:
    parser.add_argument("--frames", metavar="N", type=whole_number(least), default=default,
                        help=f"frames of memory, from {least} (default: {default})")


def add_settings(parser: Parser) -> None:
    parser.add_argument("--set", metavar="KEY=VALUE", action="append", default=[],
                        help="an option of the policy or of a mechanism; repeatable")
    parser.add_argument("--seed", metavar="N", type=whole_number(0), default=1,
                        help="seeds random choices and the schedule (default: 1)")


def without_spaces(text: str) -> str:
    """An argparse type."""
    return "".join(text.split())


def add_tlb(parser: Parser, remark: str = "") -> None:
    parser.add_argument("--tlb", metavar="N[:WAYS]", type=without_spaces,
                        help="model a TLB of N entries, in sets of WAYS (default: one set)"
                        + remark)


def add_pager(parser: Parser, frames: int = STRING_FRAMES, least_frames: int = 1) -> None:
    """--policy, --frames, --set, --seed and --tlb: what settings.configure takes."""
    add_policy(parser)
    add_frames(parser, frames, least_frames)
    add_settings(parser)
    add_tlb(parser)


def add_json(parser: Parser) -> None:
    parser.add_argument("--json", action="store_true",
                        help="print one JSON object, and nothing else, on standard output")


def add_timeout(parser: Parser) -> None:
    parser.add_argument("--timeout", metavar="SECONDS", type=seconds,
                        help="stop the guest after this long, and say where it was")


def add_reading(parser: Parser) -> None:
    """How to read an input."""
    parser.add_argument("--format", metavar="NAME",
                        help="the input's format (default: told from its content)")
    parser.add_argument("--columns", metavar="A,B",
                        help="what each column of a trace is: page, address, op, pid, count, or _ "
                        "to pass it over")
    parser.add_argument("--skip", metavar="N", type=whole_number(0),
                        help="pass over the first N lines")
    parser.add_argument("--base", metavar="2|10|16",
                        help="the base of pages, frames and addresses that have no 0x or closing h "
                        "(default: told from the numbers)")


def add_input(parser: Parser) -> None:
    """A reference string or a trace: what source.from_arguments takes."""
    parser.add_argument("string", metavar="STRING", nargs="*",
                        help='a reference string, such as "7 0 1w 2"; w marks a write, | a tick')
    parser.add_argument("--file", metavar="FILE",
                        help="a string or a trace, perhaps gzipped; - is standard input")
    add_reading(parser)
    parser.add_argument("--page-size", metavar="N",
                        help="read numbers as addresses, in pages of this many bytes, such as 4K; "
                        "or merge a program's pages into pages of this size")
    parser.add_argument("--tick", metavar="N", type=whole_number(0),
                        help="a tick follows every Nth reference; 0 for never (default: 4 for a "
                        "string, 1000 for a trace, 0 if the input marks its own)")


def add_program(parser: Parser) -> None:
    """PROGRAM [ARG...], which ends the flags. args.program is the list of those words."""
    parser.add_argument("program", metavar="PROGRAM [ARG...]", nargs=argparse.REMAINDER,
                        help="a bundled program, or the path of a static i386 ELF file")


def add_run(parser: Parser) -> None:
    """--run PROGRAM [ARG...], which ends the flags. args.program is that list, or None."""
    parser.add_argument("--run", dest="program", nargs=argparse.REMAINDER,
                        help="PROGRAM [ARG...]: take the references from a run of this program")
