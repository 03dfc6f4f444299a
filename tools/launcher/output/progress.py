"""One line on the terminal that says how far a long command is. Other output pushes it away."""

from __future__ import annotations

import contextlib
import os
import sys
from contextvars import ContextVar

ERASE = "\033[K"  # from the cursor to the end of the line
ERASE_BELOW = "\r\033[J"  # this line, and all below it
UNWRAPPED = "\033[?7l{}\033[?7h"
# After a program's unfinished line, the cursor is saved and put back, and the text must not wrap.
BESIDE = "\0337" + UNWRAPPED.format("  {}" + ERASE) + "\0338"

task = ContextVar("task", default="")  # what this thread is doing, if there are several things
posted: dict[str, str] | None = None  # while a Board is up, each task's line goes here
eraser = ""  # for what is shown
line_is_begun = False  # by a program's output


def is_wanted() -> bool:
    return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def is_in_foreground() -> bool:
    with contextlib.suppress(OSError):  # it may not be our controlling terminal
        return os.tcgetpgrp(2) == os.getpgrp()
    return True


def show(text: str) -> None:
    global eraser
    if posted is not None:
        posted[task.get()] = text
    elif is_wanted() and is_in_foreground():
        text = text[:(os.get_terminal_size(2).columns or 80) - 1]
        print(BESIDE.format(text) if line_is_begun else f"\r{ERASE}{text}\r", end="",
              file=sys.stderr, flush=True)
        eraser = ERASE


def show_lines(lines: list[str]) -> None:
    """They must fit on the screen, since the cursor goes back up to the first."""
    global eraser
    if is_in_foreground():
        text = UNWRAPPED.format("".join(f"\r{ERASE}{line}\n" for line in lines))
        print(text + ERASE_BELOW + "\033[A" * len(lines), end="", file=sys.stderr, flush=True)
        eraser = ERASE_BELOW


def erase() -> None:
    global eraser
    text, eraser = eraser, ""
    if text:
        with contextlib.suppress(OSError):  # the terminal may have gone
            print(text, end="", file=sys.stderr, flush=True)


def withdraw() -> None:
    """Takes away this task's line, and no other."""
    if posted is None:
        erase()
    else:
        posted.pop(task.get(), None)


def begin(name: str) -> None:
    """Names the task that starts now. An empty name says that there is none."""
    withdraw()
    task.set(name)
    if name:
        show(f"{name}...")


def give_way_to(output: bytes) -> None:
    """Call before writing to the terminal."""
    global line_is_begun
    erase()
    line_is_begun = not output.endswith(b"\n")
