"""One line on the terminal that says how far a long command is. Other output pushes it away."""

from __future__ import annotations

import contextlib
import os
import sys

ERASE = "\033[K"  # from the cursor to the end of the line
# After a program's unfinished line, the cursor is saved and put back, and the text must not wrap.
BESIDE = "\0337\033[?7l  {}" + ERASE + "\033[?7h\0338"

task = ""  # what the command is doing, if it does several things
is_shown = False
line_is_begun = False  # by a program's output


def is_wanted() -> bool:
    return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def is_in_foreground() -> bool:
    with contextlib.suppress(OSError):  # it may not be our controlling terminal
        return os.tcgetpgrp(2) == os.getpgrp()
    return True


def show(text: str) -> None:
    global is_shown
    if is_wanted() and is_in_foreground():
        text = text[:(os.get_terminal_size(2).columns or 80) - 1]
        print(BESIDE.format(text) if line_is_begun else f"\r{ERASE}{text}\r", end="",
              file=sys.stderr, flush=True)
        is_shown = True


def erase() -> None:
    global is_shown
    if is_shown:
        is_shown = False
        with contextlib.suppress(OSError):  # the terminal may have gone
            print(ERASE, end="", file=sys.stderr, flush=True)


def begin(name: str) -> None:
    """Names the task that starts now. An empty name says that there is none."""
    global task
    task = name
    if name:
        show(f"{name}...")
    else:
        erase()


def give_way_to(output: bytes) -> None:
    """Call before writing to the terminal."""
    global line_is_begun
    erase()
    line_is_begun = not output.endswith(b"\n")
