"""Where a reference string or trace comes from. The reading itself is all in tools/reader/."""

from __future__ import annotations

import argparse
import os
import stat
from collections.abc import Iterator, Sequence
from io import BufferedReader
from pathlib import Path
from typing import NamedTuple

from launcher.errors import UsageError
from launcher.host import native

SMALL_BYTES = 1 << 20


class Source(NamedTuple):
    flags: list[str]  # for the host programs: --text or --file, and how to read it
    held: bytes = b""  # what has been read from a pipe so far
    rest: BufferedReader | None = None  # the pipe, if it has more: then it can be read only once
    large: bool = False

    def chunks(self) -> Iterator[bytes]:
        yield self.held
        while self.rest and (chunk := self.rest.read1()):
            yield chunk

    def repeatable(self) -> Source:
        """The same input, for reading more than once. Use it in place of this one."""
        return self._replace(held=b"".join(self.chunks()), rest=None)

    def read_with(self, program: Path, *words: str, prints: bool = False) -> list[str]:
        """The lines that a simulator, prepare or lru-curve prints for this input."""
        return native.run(program, [*words, *self.flags], self.chunks(), self.large, prints)


def from_text(text: str, *how: str) -> Source:
    """`how` is flags for the reader, such as "--tick", "2"."""
    return Source([*how, "--text", text])


def from_file(path: str, *how: str) -> Source:
    if is_ordinary_file(path):
        large = os.path.getsize(path) > SMALL_BYTES // 16  # it may be gzipped
        return Source([*how, "--file", path], large=large)
    pipe = open_pipe(path)
    held = pipe.read(SMALL_BYTES)
    large = len(held) == SMALL_BYTES
    return Source([*how, "--file", "-"], held, pipe if large else None, large)


def as_words(flags: dict[str, object]) -> list[str]:
    """The flags that have a value."""
    return [word for flag, value in flags.items() if value is not None
            for word in (flag, str(value))]


def names_a_file(text: str) -> bool:
    return text == "-" or ("." in text or "/" in text) and os.path.isfile(text)


def is_ordinary_file(path: str) -> bool:
    """Then it can be read again and again."""
    return path != "-" and stat.S_ISREG(os.stat(path).st_mode) and not path.startswith("/dev/")


def open_pipe(path: str) -> BufferedReader:
    return open(0 if path == "-" else path, "rb", closefd=path != "-")


def from_arguments(args: argparse.Namespace, how: Sequence[str] = ()) -> Source:
    """Takes the flags of flags.add_input. A string typed without quotes is several words."""
    how = [*how, *as_words({"--format": args.format, "--columns": args.columns, "--skip": args.skip,
                            "--base": args.base, "--page-size": args.page_size,
                            "--tick": args.tick})]
    text = " ".join(args.string)
    if args.file == "":
        raise UsageError("--file needs a file's name, or - for standard input")
    if args.file and args.string and all(map(os.path.isfile, args.string)):
        raise UsageError(f"--file takes one file, and was given {1 + len(args.string)}")
    if args.file and args.string:
        raise UsageError(f"give a string or --file, not both: '{text[:40]}' and '{args.file}'")
    if args.file:
        return from_file(args.file, *how)
    if not args.string:
        raise UsageError('give a reference string, such as "7 0 1 2 0 3", or --file FILE')
    if names_a_file(text):
        raise UsageError(f"'{text}' is a file, not a reference string: write --file before it")
    return from_text(text, *how)
