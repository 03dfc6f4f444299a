"""The flags for what is in memory before the first reference. tools/reader/start.c reads it."""

from __future__ import annotations

import argparse
import atexit
import os
import shutil
import tempfile

from launcher.errors import UsageError
from launcher.host import scratch
from launcher.options import flags, source

FLAGS = {"--start": "start", "--start-file": "start_file", "--hand": "hand", "--now": "now"}


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("--start", metavar="TEXT",
                        help="what is in memory at first: pages in the order of loading, or a "
                        "table of frames. It sets the default of --frames")
    parser.add_argument("--start-file", metavar="FILE", help="the same from a file")
    parser.add_argument("--hand", metavar="FRAME",
                        help="where the hand starts (default: at the page loaded earliest)")
    parser.add_argument("--now", metavar="T", type=flags.whole_number(0),
                        help="the time at the first reference, in ticks (default: the latest time "
                        "in the table, or 0)")


def given(args: argparse.Namespace) -> list[str]:
    """Which of these flags the user typed. A command may not have them at all."""
    return [flag for flag, name in FLAGS.items() if getattr(args, name, None) is not None]


def file_words(path: str) -> list[str]:
    """The start is read more than once, so what comes from a pipe is copied."""
    if source.is_ordinary_file(path):
        return ["--start-file", path]
    with scratch.using(), tempfile.NamedTemporaryFile(prefix=scratch.PREFIX, delete=False) as copy:
        atexit.register(os.unlink, copy.name)
        shutil.copyfileobj(source.open_pipe(path), copy)
    return ["--start-file", copy.name, "--start-name", "standard input" if path == "-" else path]


def words(args: argparse.Namespace) -> list[str]:
    """For the reader. Call this once, since it may empty a pipe."""
    if not given(args):
        return []
    if args.start is not None and args.start_file is not None:
        raise UsageError("give --start or --start-file, not both")
    if args.start_file == "":
        raise UsageError("--start-file needs a file's name, or - for standard input")
    if args.start_file == "-" == args.file:
        raise UsageError("--start-file and --file cannot both read standard input")
    if args.start and source.names_a_file(args.start):
        raise UsageError(f"'{args.start}' is a file, not a starting state: give it to --start-file")
    return [*source.as_words({"--start": args.start, "--hand": args.hand, "--now": args.now}),
            *(file_words(args.start_file) if args.start_file else [])]
