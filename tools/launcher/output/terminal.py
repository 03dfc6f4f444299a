"""Writing for a person: the width of the screen, colour, and the characters that it can show."""

from __future__ import annotations

import contextlib
import functools
import os
import sys
import termios
import textwrap
from collections.abc import Iterator
from typing import TextIO

from launcher.output import progress

COLOURS = {"heading": "1", "loaded": "1;32", "good": "32", "fault": "1;31", "victim": "33",
           "write": "35", "detail": "2", "empty": "2", "tick": "2", "rule": "2"}
PLAIN = str.maketrans("─│┼·┊µ", "-|+.:u")


def width() -> int:
    """What shutil.get_terminal_size gives, but that module is slow to import."""
    asked = os.environ.get("COLUMNS", "")
    columns = int(asked) if asked.isdecimal() else 0
    with contextlib.suppress(OSError):
        columns = columns or os.get_terminal_size(1).columns
    return max(columns or 80, 20)


@functools.cache
def has_colour() -> bool:
    return (sys.stdout.isatty() and not os.environ.get("NO_COLOR")
            and os.environ.get("TERM") != "dumb")


def paint(text: str, style: str) -> str:
    return f"\033[{COLOURS[style]}m{text}\033[m" if text and style and has_colour() else text


def wrap(text: str, first: str = "", later: str = "") -> str:
    """`first` goes before the first line, and `later` before the others."""
    return textwrap.fill(text, max(width(), len(later) + 20), initial_indent=first,
                         subsequent_indent=later, break_on_hyphens=False, break_long_words=False)


def suited_to(stream: TextIO, text: str) -> str:
    return text if stream.encoding.lower() == "utf-8" else text.translate(PLAIN)


def show(text: str) -> None:
    print(suited_to(sys.stdout, text))


@contextlib.contextmanager
def restoring(descriptor: int) -> Iterator[None]:
    """Puts a terminal's modes back afterwards, if this is a terminal and is still there."""
    saved = termios.tcgetattr(descriptor) if os.isatty(descriptor) else None
    try:
        yield
    finally:
        with contextlib.suppress(termios.error):
            if saved and termios.tcgetattr(descriptor) != saved:
                termios.tcsetattr(descriptor, termios.TCSANOW, saved)


def printable(text: str) -> str:
    """Control characters, and bytes that were not UTF-8, are spelt out."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def tell(text: str) -> None:
    """A line of our own, on standard error."""
    progress.give_way_to(b"\n")
    print(suited_to(sys.stderr, f"faultline: {text}"), file=sys.stderr, flush=True)


def note(text: str) -> None:
    tell(f"note: {text}")
