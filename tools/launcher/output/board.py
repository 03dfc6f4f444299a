"""Shows a table while its figures come in, above a line for each task that is under way.

It is drawn over itself on the terminal, and is gone when the `with` ends.
"""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable

from launcher.output import progress, terminal

QUIET_SECONDS = 0.3  # a command that is done by then shows only its answer
PAUSE_SECONDS = 0.1
PAUSE_FOR_WORK = 10  # a large table takes long to make, so it is made less often
HEADING_LINES = 2


def fitted(table: list[str], tasks: list[str], height: int) -> list[str]:
    """At most `height` lines. The rows that give way are the earliest."""
    tasks = tasks[:height // 3]
    room = max(height - len(tasks), 0)
    if len(table) > room:
        latest = table[len(table) - max(room - HEADING_LINES - 1, 0):]
        table = [*table[:HEADING_LINES], "...", *latest][:room]
    return [*table, *tasks]


class Board:
    """`table` gives the lines of the table so far. Call `refresh` often, from the main thread."""

    def __init__(self, table: Callable[[], list[str]]) -> None:
        self.make_table = table
        self.table: list[str] = []
        self.drawn: list[str] = []
        self.is_stale = False  # set it when there is a new figure
        self.due = time.monotonic() + QUIET_SECONDS

    def __enter__(self) -> Board:
        progress.posted = {}
        return self

    def __exit__(self, *_: object) -> None:
        progress.posted = None
        progress.erase()

    def refresh(self) -> None:
        if time.monotonic() >= self.due:
            self.draw()

    def draw(self) -> None:
        if not progress.is_wanted():
            return
        start = time.monotonic()
        if self.is_stale and sys.stdout.isatty():  # a pipe may lead to a pager, on the same screen
            self.is_stale = False
            self.table = self.make_table()
        width, height = os.get_terminal_size(2)
        tasks = [terminal.paint(line[:width or None], "detail")
                 for line in dict(progress.posted or {}).values()]
        lines = fitted(self.table, tasks, (height or 24) - 1)
        if lines != self.drawn:  # or it would hide what the user types for a program
            self.drawn = lines
            progress.show_lines([terminal.suited_to(sys.stderr, line) for line in lines])
        self.due = start + max(PAUSE_SECONDS, PAUSE_FOR_WORK * (time.monotonic() - start))
