"""The flags for what is in memory before the first reference. tools/reader/start.c reads it."""

from __future__ import annotations

import argparse
import atexit
import os
from typing import Any

from launcher.errors import UsageError
from launcher.host import scratch
from launcher.options import flags, source

FLAGS = ("--start", "--start-file", "--start-tlb", "--start-tlb-file", "--hand", "--now")


def add_tables(parser: flags.Parser, memory: str) -> None:
    parser.add_argument("--start", metavar="TEXT", help=memory)
    parser.add_argument("--start-file", metavar="FILE", help="the same from a file")
    parser.add_argument("--start-tlb", metavar="TEXT",
                        help="what the TLB holds: pages from the least recently used on, or a "
                        "table")
    parser.add_argument("--start-tlb-file", metavar="FILE", help="the same from a file")


def add_arguments(parser: flags.Parser) -> None:
    add_tables(parser, "what is in memory at first: pages in the order of loading, or a table of "
               "frames. It sets the default of --frames")
    parser.add_argument("--hand", metavar="FRAME",
                        help="where the hand starts (default: at the page loaded earliest)")
    parser.add_argument("--now", metavar="T", type=flags.whole_number(0),
                        help="the time at the first reference, in ticks (default: the latest time "
                        "in the table, or 0)")


def value_of(args: argparse.Namespace, flag: str) -> Any:
    """None if the user did not type it. A command may not have the flag at all."""
    return getattr(args, flag.removeprefix("--").replace("-", "_"), None)


def given(args: argparse.Namespace) -> list[str]:
    return [flag for flag in FLAGS if value_of(args, flag) is not None]


def files(args: argparse.Namespace) -> list[str | None]:
    return [value_of(args, flag) for flag in FLAGS if flag.endswith("-file")]


def file_words(flag: str, path: str) -> list[str]:
    """A table is read more than once, so what comes from a pipe is copied."""
    if source.is_ordinary_file(path):
        return [f"{flag}-file", path]
    import shutil
    import tempfile

    with scratch.using(), tempfile.NamedTemporaryFile(prefix=scratch.PREFIX, delete=False) as copy:
        atexit.register(os.unlink, copy.name)
        shutil.copyfileobj(source.open_pipe(path), copy)
    return [f"{flag}-file", copy.name, f"{flag}-name", "standard input" if path == "-" else path]


def table_words(args: argparse.Namespace, flag: str) -> list[str]:
    text, path = value_of(args, flag), value_of(args, f"{flag}-file")
    if text is not None and path is not None:
        raise UsageError(f"give {flag} or {flag}-file, not both")
    if path == "":
        raise UsageError(f"{flag}-file needs a file's name, or - for standard input")
    if text and source.names_a_file(text):
        raise UsageError(f"'{text}' is a file, not a starting state: give it to {flag}-file")
    return file_words(flag, path) if path else source.as_words({flag: text})


def words(args: argparse.Namespace) -> list[str]:
    """For the reader. Call this once, since it may empty a pipe."""
    piped = [flag for flag in ("--start-file", "--start-tlb-file", "--file")
             if value_of(args, flag) == "-"]
    if len(piped) > 1:
        raise UsageError(f"{piped[0]} and {piped[1]} cannot both read standard input")
    return [*table_words(args, "--start"), *table_words(args, "--start-tlb"),
            *source.as_words({flag: value_of(args, flag) for flag in ("--hand", "--now")})]
